import type { Bytes } from "../bytes/encoding";
import { chunksOf, countOf, filtered, joinLines } from "./filter";
import { onKnownInput } from "./options";

const USAGE = { letters: "dw:", gnuOnly: "w", long: { decode: "d", wrap: "w" } };
const LINE_LENGTH = 76;

function decode(input: Bytes): Bytes | undefined {
  const encoded = input.replaceAll("\n", "");
  if (encoded.length % 4 !== 0 || /[^A-Za-z\d+/]/.test(encoded.replace(/==?$/, ""))) return undefined;
  // Releases differ on spare bits that are not zero.
  const decoded = atob(encoded);
  return btoa(decoded) === encoded ? decoded : undefined;
}

export const base64 = onKnownInput(USAGE, ({ options, given, gnu }, input) => {
  const width = options.has("w") ? countOf(options.get("w")) : LINE_LENGTH;
  if (width === undefined || given.filter(([letter]) => letter === "w").length > 1) return undefined;
  if (options.has("d")) {
    // Older macOS spells it -D.
    const decoded = gnu ? decode(input) : undefined;
    return decoded === undefined ? undefined : filtered(decoded);
  }
  const encoded = btoa(input);
  if (width === 0) return filtered(encoded);
  const output = joinLines([...chunksOf(encoded, width)]);
  if (input === "") return filtered(output, "macOS's base64 prints a newline for empty input.");
  return filtered(output, encoded.length > width && "GNU's base64 breaks its lines; macOS's does not.");
});
