import { type Bytes, characters, codePointOf, isAscii } from "../bytes/encoding";
import type { Locale } from "../bytes/field";
import type { PrintContext } from "./printed";

const NAMED: ReadonlyMap<Bytes, string> = new Map(
  Object.entries({ "\x07": "a", "\b": "b", "\x1b": "E", "\f": "f", "\n": "n", "\r": "r", "\t": "t", "\v": "v" }),
);

/** Blocks that every C library takes for printable. Others depend on its version of Unicode. */
const PRINTABLE: readonly (readonly [number, number])[] = [
  [0xa1, 0x377],
  [0x391, 0x3a1],
  [0x3a3, 0x523],
  [0x2010, 0x2027],
  [0x2030, 0x205e],
  [0x20a0, 0x20b5],
  [0x2100, 0x214f],
  [0x2190, 0x23e7],
  [0x2500, 0x27bf],
  [0x3001, 0x303f],
  [0x3041, 0x3096],
  [0x30a0, 0x30ff],
  [0x4e00, 0x9fa5],
  [0xac00, 0xd7a3],
  [0x1f300, 0x1f64f],
  [0x1f680, 0x1f6c5],
];

function isPrintable(character: Bytes): boolean | undefined {
  const code = codePointOf(character);
  if (character.length === 1 || code < 0xa0) return code >= 0x20 && code < 0x7f;
  return PRINTABLE.some(([low, high]) => low <= code && code <= high) || undefined;
}

function escaped(character: Bytes): Bytes {
  if (isPrintable(character)) return character === "\\" || character === "'" ? `\\${character}` : character;
  const name = NAMED.get(character);
  if (name) return `\\${name}`;
  return character.replace(/[^]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
}

/** bash quotes as `$'…'` whatever has a character that is not printable, and the rest in the caller's way. */
function quoted(bytes: Bytes, locale: Locale, printable: () => Bytes): Bytes | undefined {
  if (bytes === "") return "''";
  if (locale === "unknown" && !isAscii(bytes)) return undefined;
  const parts = locale === "c" ? bytes.split("") : characters(bytes);
  const verdicts = new Set(parts.map(isPrintable));
  if (verdicts.has(undefined)) return undefined;
  return verdicts.has(false) ? `$'${parts.map(escaped).join("")}'` : printable();
}

/** What `%q` makes of a value; `undefined` where that is not modelled. */
export function quoteForReuse(bytes: Bytes, { dialect, locale }: PrintContext): Bytes | undefined {
  const facts = dialect.printing.quote;
  if (!facts || facts.unmodelled?.test(bytes)) return undefined;
  return quoted(bytes, locale, () => {
    if (facts.style === "backslashes") return bytes.replace(facts.special, "\\$&");
    return bytes.search(facts.special) < 0 ? bytes : `'${bytes}'`;
  });
}

/** What bash's `${name@Q}` makes of a value; `undefined` where that is not modelled. */
export function singleQuoted(bytes: Bytes, { locale }: PrintContext): Bytes | undefined {
  return quoted(bytes, locale, () => (bytes === "'" ? "\\'" : `'${bytes.replaceAll("'", "'\\''")}'`));
}
