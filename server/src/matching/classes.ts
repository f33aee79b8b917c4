import type { Truth } from "../bytes/field";

// Beyond ASCII a class depends on the C library's tables, so only characters that have long been settled are listed.
const UPPER = "À-ÖØ-ÞΑ-ΡΣ-ΩЀ-Я";
const LOWER = "ß-öø-ÿα-ωа-џ";
const LETTERS = `${UPPER}${LOWER}ぁ-んァ-ヶ一-龥가-힣`;
const SYMBOLS = "¡-©«»¿×÷‐-‧€←-⇿─-➿😀-🙏";
const UNSETTLED = new RegExp(`[^\\0-\\x7f${LETTERS}${SYMBOLS}]`, "u");

/** The members of each POSIX class, in ASCII and beyond it, as the inside of a regular expression's brackets. */
export const CLASSES: ReadonlyMap<string, readonly [ascii: string, wide?: string]> = new Map([
  ["alnum", ["0-9A-Za-z", LETTERS]],
  ["alpha", ["A-Za-z", LETTERS]],
  ["blank", ["\\x09\\x20"]],
  ["cntrl", ["\\x00-\\x1f\\x7f"]],
  ["digit", ["0-9"]],
  ["graph", ["\\x21-\\x7e", LETTERS + SYMBOLS]],
  ["lower", ["a-z", LOWER]],
  ["print", ["\\x20-\\x7e", LETTERS + SYMBOLS]],
  ["punct", ["\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e", SYMBOLS]],
  ["space", ["\\x09-\\x0d\\x20"]],
  ["upper", ["A-Z", UPPER]],
  ["xdigit", ["0-9A-Fa-f"]],
]);

const TESTS = new Map([...CLASSES].map(([name, members]) => [name, new RegExp(`[${members.join("")}]`, "u")]));

/** Whether `CLASSES` can be trusted for this class on all of a decoded text. */
export function isSettled(name: string, text: string): boolean {
  return name === "digit" || name === "xdigit" || !UNSETTLED.test(text);
}

/** Whether a code point is in the POSIX class of this name, in `C.UTF-8`. */
export function inClass(name: string, code: number): Truth {
  const character = String.fromCodePoint(code);
  return code < 0x80 || isSettled(name, character) ? TESTS.get(name)?.test(character) : undefined;
}
