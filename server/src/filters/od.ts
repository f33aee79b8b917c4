import { type Bytes, isAscii } from "../bytes/encoding";
import { asCharacter, digits, dotted, rowsOf, wordOf } from "./dump";
import { chunksOf, collect, countOf, type Filter, filtered } from "./filter";
import { onKnownInput } from "./options";

interface Type {
  readonly size: number;
  readonly width: number;
  readonly format: (bytes: Bytes) => Bytes;
  /** The `z` of `x1z`. */
  readonly trailer?: boolean;
}

const USAGE = { letters: "A:abcdj:N:ot:vw:x", long: { "address-radix": "A", format: "t", "output-duplicates": "v" } };
const MAX_TYPES = 8;
const MAX_WIDTH = 4096;
const SHORTHANDS = new Map(Object.entries({ a: "a", b: "o1", c: "c", d: "u2", o: "o2", x: "x2" }));
const RADIXES = new Map(Object.entries({ o: [8, 7], d: [10, 7], x: [16, 6], n: [10, 0] } as const));
const NAMES =
  "nul soh stx etx eot enq ack bel bs ht nl vt ff cr so si dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fs gs rs us sp".split(
    " ",
  );

function named(byte: Bytes): Bytes {
  const code = byte.charCodeAt(0) & 0x7f;
  return NAMES[code] ?? (code === 0x7f ? "del" : String.fromCharCode(code));
}

function numeric(letter: string, size: number): Type {
  const range = 256 ** size;
  if (letter === "u") return { size, width: String(range).length, format: (bytes) => String(wordOf(bytes)) };
  if (letter === "d") {
    const format = (bytes: Bytes): Bytes => String(((wordOf(bytes) + range / 2) % range) - range / 2);
    return { size, width: String(-range / 2).length, format };
  }
  const base = letter === "x" ? 16 : 8;
  const width = (range - 1).toString(base).length;
  return { size, width, format: (bytes) => digits(wordOf(bytes), base, width) };
}

function parseTypes(typed: Bytes): Type[] | undefined {
  if (typed.length > 3 * MAX_TYPES || !/^(?:(?:[ac]|[doux][124C]?)z?)+$/.test(typed)) return undefined;
  return Array.from(typed.matchAll(/(.)([124C]?)(z?)/g), ([, letter = "", size, z]) => ({
    ...("ac".includes(letter)
      ? { size: 1, width: 3, format: letter === "a" ? named : asCharacter }
      : numeric(letter, size === "C" ? 1 : Number(size) || 4)),
    trailer: z === "z",
  }));
}

/** The lines of all types are `total` wide, so od spreads spare blanks over the fields of the narrower. */
function lineOf(row: Bytes, type: Type, fields: number, total: number): Bytes {
  const spare = total - type.width * fields;
  const spareAfter = (index: number): number => Math.floor((spare * (fields - index)) / fields);
  const cells = Array.from(chunksOf(row, type.size), (bytes, index) =>
    type.format(bytes).padStart(type.width + spareAfter(index) - spareAfter(index + 1)),
  ).join("");
  return type.trailer ? `${cells.padEnd(total)}  >${dotted(row)}<\n` : `${cells}\n`;
}

const run = onKnownInput(USAGE, ({ given, options, locale }, input) => {
  const typed = given.flatMap(([letter, value]) => (letter === "t" ? value || "?" : (SHORTHANDS.get(letter) ?? [])));
  const types = typed.every(parseTypes) ? parseTypes(typed.join("") || "o2") : undefined;
  const radix = RADIXES.get(options.get("A") ?? "o");
  const width = countOf(options.get("w") ?? "16");
  const skip = countOf(options.get("j") ?? "0");
  const length = options.has("N") ? countOf(options.get("N")) : Infinity;
  if (!types || !radix || !width || width > MAX_WIDTH || skip === undefined || length === undefined) return undefined;
  if (skip > input.length || types.some(({ size }) => width % size !== 0)) return undefined;
  if ((locale === "unknown" && !isAscii(input)) || (types.length > 1 && types.some((type) => type.trailer)))
    return undefined;
  const [base, places] = radix;
  const address = (offset: number): Bytes => (places > 0 ? digits(skip + offset, base, places) : "");
  const total = Math.max(...types.map((type) => ((type.width + 1) * width) / type.size));
  const bytes = input.slice(skip, skip + length);
  const rows = rowsOf(bytes, width, !options.has("v"), (row, offset) => {
    return address(offset) + types.map((type) => lineOf(row, type, width / type.size, total)).join(" ".repeat(places));
  });
  const output = collect(rows) + (places > 0 ? `${address(bytes.length)}\n` : "");
  return {
    ...filtered(output, "BSD's od spaces its columns in another way."),
    readsInput: options.has("N") ? "some" : "all",
  };
});

/** The value of `-w` is optional, so it is never the next argument. */
export const od: Filter = (args, input, context) =>
  args.some((arg) => /^-\w*w$/.test(arg)) ? undefined : run(args, input, context);
