import { type Bytes, isAscii, isValidUtf8 } from "../bytes/encoding";
import { filtered, joinLines, linesOf } from "./filter";
import { onKnownInput, repeatsOption } from "./options";

const USAGE = { letters: "fk:nrst:u", long: { "numeric-sort": "n", reverse: "r", unique: "u", "ignore-case": "f" } };
/** One key of whole fields, which may have its own order: `2,2nr`. */
const KEY = /^([1-9]\d?)([fnr]*)(?:,([1-9]\d?)([fnr]*))?$/;
/** A double tells apart any two numbers of this many digits. */
const MAX_DIGITS = 15;

function compare(a: Bytes | number, b: Bytes | number): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Without a separator, a field includes the blanks before it. */
function fieldsOf(line: Bytes, separator: Bytes | undefined, first: number, last: number): Bytes {
  const fields = line.split(separator ?? /(?<=[^ \t])(?=[ \t])/);
  return fields.slice(first - 1, last).join(separator ?? "");
}

function numberOf(key: Bytes): number {
  const digits = /^[ \t]*(-?\d*\.?\d*)/.exec(key)?.[1] ?? "";
  return digits.length > MAX_DIGITS ? NaN : Number(digits) || 0;
}

export const sort = onKnownInput(USAGE, (call, input) => {
  const { options, locale, gnu } = call;
  const separator = options.get("t");
  const [typed, first = "1", early = "", last = "Infinity", late = ""] = KEY.exec(options.get("k") ?? "1") ?? [];
  if (typed === undefined || repeatsOption(call) || (separator ?? " ").length !== 1) return undefined;
  // A locale's order is the bytes' order only in `C` and `C.UTF-8`, and macOS may lack the latter.
  if (locale === "unknown" || input.includes("\0") || (locale === "utf8" && !isValidUtf8(input))) return undefined;
  if (!gnu && (!isAscii(input) || options.has("k") || (options.has("u") && options.size > 1))) return undefined;
  const flags = early + late || [...options.keys()].join("");
  const keyOf = (line: Bytes): Bytes | number => {
    const key = options.has("k") ? fieldsOf(line, separator, +first, +last) : line;
    if (flags.includes("n")) return numberOf(key);
    return flags.includes("f") ? key.replace(/[a-z]+/g, (letters) => letters.toUpperCase()) : key;
  };
  const rows = linesOf(input).map((line) => ({ line, key: keyOf(line) }));
  if (rows.some(({ key }) => Number.isNaN(key))) return undefined;
  const direction = flags.includes("r") ? -1 : 1;
  const lastResort = options.has("u") || options.has("s") ? 0 : options.has("r") ? -1 : 1;
  rows.sort((a, b) => direction * compare(a.key, b.key) || lastResort * compare(a.line, b.line));
  const kept = options.has("u") ? rows.filter(({ key }, index) => key !== rows[index - 1]?.key) : rows;
  return filtered(joinLines(kept.map(({ line }) => line)));
});
