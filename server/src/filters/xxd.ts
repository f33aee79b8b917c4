import { type Bytes, toHex } from "../bytes/encoding";
import { digits, dotted, rowsOf } from "./dump";
import { chunksOf, collect, countOf, type Filter, filtered } from "./filter";
import { type FilterCall, onKnownInput } from "./options";

const MAX_COLUMNS = 256;
const PLAIN_SPELLINGS = new Set(["-ps", "-plain", "-postscript"]);

function reversed(input: Bytes): Bytes | undefined {
  const words = input.split(/[ \t\r\n]/);
  if (words.some((word) => word.length % 2 !== 0 || /[^\dA-Fa-f]/.test(word))) return undefined;
  return words.join("").replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16)));
}

function dump({ options }: FilterCall, input: Bytes): Bytes | undefined {
  const [plain, bits, include] = ["p", "b", "i"].map((letter) => options.has(letter));
  const columns = countOf(options.get("c") ?? (plain ? "30" : bits ? "6" : include ? "12" : "16"));
  const group = countOf(options.get("g") ?? (bits ? "1" : "2"));
  if (!columns || group === undefined || (columns > MAX_COLUMNS && !plain)) return undefined;
  const hex = (bytes: Bytes): Bytes => (options.has("u") ? toHex(bytes).toUpperCase() : toHex(bytes));
  const rows = (format: (row: Bytes, offset: number) => Bytes): Bytes => collect(rowsOf(input, columns, false, format));
  if (plain) return rows((row) => `${hex(row)}\n`);
  if (include) {
    const literal = (byte: Bytes): Bytes => (options.has("u") ? "0X" : "0x") + hex(byte);
    return rows(
      (row, offset) => `  ${Array.from(row, literal).join(", ")}${offset + columns < input.length ? "," : ""}\n`,
    );
  }
  const cell = (bytes: Bytes): Bytes =>
    bits ? bytes.replace(/[^]/g, (byte) => digits(byte.charCodeAt(0), 2, 8)) : hex(bytes);
  const cells = (row: Bytes): Bytes => Array.from(chunksOf(row, group || columns), cell).join(" ");
  const width = cells("\0".repeat(columns)).length;
  return rows((row, offset) => `${digits(offset, 16, 8)}: ${cells(row).padEnd(width)}  ${dotted(row)}\n`);
}

const run = onKnownInput({ letters: "bc:g:il:pru", ordered: true }, (call, input) => {
  const { options } = call;
  const length = options.has("l") ? countOf(options.get("l")) : Infinity;
  if (length === undefined || ["p", "b", "i"].filter((letter) => options.has(letter)).length > 1) return undefined;
  if (options.has("r") && (!options.has("p") || options.size > 2)) return undefined;
  const output = options.has("r") ? reversed(input) : dump(call, input.slice(0, length));
  return output === undefined ? undefined : { ...filtered(output), readsInput: options.has("l") ? "some" : "all" };
});

/** xxd reads one option from each argument: `-ps` is `-p`, and `-rp` is only `-r`. */
export const xxd: Filter = (args, input, context) => {
  const spelled = args.map((arg) => (PLAIN_SPELLINGS.has(arg) ? "-p" : arg));
  return spelled.every((arg) => /^(?:-[bipru]?|(?:-[cgl])?\d*)$/.test(arg)) ? run(spelled, input, context) : undefined;
};
