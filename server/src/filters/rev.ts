import { characters, isAscii, isValidUtf8 } from "../bytes/encoding";
import { filtered, lacksFinalNewline } from "./filter";
import { onKnownInput } from "./options";

export const rev = onKnownInput({ letters: "" }, ({ operands, locale }, input) => {
  if (operands.length > 0 || input.includes("\0")) return undefined;
  if (!isAscii(input) && (locale !== "utf8" || !isValidUtf8(input))) return undefined;
  const output = input.replace(/[^\n]+/g, (line) => characters(line).reverse().join(""));
  return filtered(output, lacksFinalNewline(input) && "BSD's rev adds the missing newline.");
});
