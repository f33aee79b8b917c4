import { type Bytes, isAscii } from "../bytes/encoding";
import { asCharacter, digits, dotted, rowsOf, wordOf } from "./dump";
import { chunksOf, collect, countOf, filtered } from "./filter";
import { type FilterCall, onKnownInput } from "./options";

const WIDTH = 16;

interface Layout {
  readonly addressWidth: number;
  readonly format: (row: Bytes) => Bytes;
}

/** A short last row is filled out with blanks. */
function cells(row: Bytes, size: number, width: number, format: (bytes: Bytes) => Bytes): Bytes {
  const line = Array.from(chunksOf(row, size), (bytes) => format(bytes).padStart(width)).join("");
  return line.padEnd((WIDTH / size) * width);
}

function numbers(size: number, width: number, base: number, places: number): Layout {
  return { addressWidth: 7, format: (row) => cells(row, size, width, (bytes) => digits(wordOf(bytes), base, places)) };
}

function canonical(row: Bytes): Bytes {
  const hex = cells(row, 1, 3, (byte) => digits(wordOf(byte), 16, 2));
  return ` ${hex.slice(0, 24)} ${hex.slice(24)}  |${dotted(row)}|`;
}

const LAYOUTS = new Map<string, Layout>([
  ["", numbers(2, 5, 16, 4)],
  ["b", numbers(1, 4, 8, 3)],
  ["d", numbers(2, 8, 10, 5)],
  ["o", numbers(2, 8, 8, 6)],
  ["x", numbers(2, 8, 16, 4)],
  ["c", { addressWidth: 7, format: (row) => cells(row, 1, 4, asCharacter) }],
  ["C", { addressWidth: 8, format: canonical }],
]);

/** The one common use of `-e`, a conversion for each byte: `1/1 "%02x "`. */
function byteByByte({ options }: FilterCall, format: Bytes, input: Bytes): Bytes | undefined {
  const [, before, letter, after] = /^1?\/1 +"([\w :,-]*)%(?:02|\.2)([xX])((?:[\w :,-]|\\n)*)"$/.exec(format) ?? [];
  if (before === undefined || after === undefined) return undefined;
  return collect(
    rowsOf(input, 1, !options.has("v"), (byte) => {
      const hex = digits(wordOf(byte), 16, 2);
      return before + (letter === "X" ? hex.toUpperCase() : hex) + after.replaceAll("\\n", "\n");
    }),
  );
}

function laidOut({ options, locale }: FilterCall, letter: string, input: Bytes): Bytes | undefined {
  const layout = LAYOUTS.get(letter);
  if (!layout || (!isAscii(input) && (locale === "unknown" || letter === "c"))) return undefined;
  const address = (offset: number): Bytes => digits(offset, 16, layout.addressWidth);
  const rows = rowsOf(input, WIDTH, !options.has("v"), (row, offset) => `${address(offset)}${layout.format(row)}\n`);
  return input === "" ? "" : `${collect(rows)}${address(input.length)}\n`;
}

export const hexdump = onKnownInput({ letters: "bcCde:n:ovx" }, (call, input) => {
  const { given, options, operands } = call;
  const [[letter, format] = ["", ""], another] = given.filter(([option]) => !"nv".includes(option));
  const length = options.has("n") ? countOf(options.get("n")) : Infinity;
  if (another || operands.length > 0 || !length) return undefined;
  const bytes = input.slice(0, length);
  const output = letter === "e" ? byteByByte(call, format, bytes) : laidOut(call, letter, bytes);
  if (output === undefined) return undefined;
  const alike = "Ce".includes(letter || "?") && (options.has("v") || bytes.length <= (letter === "C" ? WIDTH : 1));
  if (!call.gnu && !(alike && isAscii(bytes))) return undefined;
  const result = filtered(output, letter === "" && "macOS's hexdump shows single bytes, not pairs.");
  return { ...result, readsInput: options.has("n") ? "some" : "all" };
});
