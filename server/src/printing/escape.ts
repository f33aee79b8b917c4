import { type Bytes, CONTROL_LETTERS, encodeCodePoint } from "../bytes/encoding";
import type { Escapes } from "../dialects/printing/facts";
import type { Locale } from "../bytes/field";
import { GAP_MARK } from "./flat";

/** What a backslash starts. `length` counts the backslash. */
export type Escape =
  | { readonly kind: "bytes"; readonly length: number; readonly bytes: Bytes }
  | { readonly kind: "unknown"; readonly complains?: boolean }
  | { readonly kind: "cut" }
  /** It may go on into the gap that follows. */
  | { readonly kind: "open"; readonly length: number }
  | { readonly kind: "unmodelled" };

const CONTROLS: ReadonlyMap<string, Bytes> = new Map([...CONTROL_LETTERS, ["e", "\x1b"], ["E", "\x1b"]]);
/** Enough for the longest escape, \UHHHHHHHH, and the character after it. */
const LOOKAHEAD = 10;
const OCTAL_DIGITS = /^[0-7]*/;
const HEX_DIGITS = /^[\da-fA-F]*/;
const BRACED_HEX = /([\da-fA-F]*)(\}?)/y;
const UNMODELLED: Escape = { kind: "unmodelled" };

function byte(value: number, length: number): Escape {
  return { kind: "bytes", length, bytes: String.fromCharCode(value & 0xff) };
}

function digitsOf(after: string, pattern: RegExp, skip: number, most: number): { digits: string; open: boolean } {
  const digits = pattern.exec(after.slice(skip, skip + most))?.[0] ?? "";
  return { digits, open: digits.length < most && after[skip + digits.length] === GAP_MARK };
}

function octal(after: string, rules: Escapes): Escape {
  const skip = rules.octal !== "digits" && after.startsWith("0") ? 1 : 0;
  if (rules.octal === "zero" && skip === 0) return { kind: "unknown" };
  const { digits, open } = digitsOf(after, OCTAL_DIGITS, skip, 3);
  const length = 1 + skip + digits.length;
  if (open) return { kind: "open", length };
  const value = parseInt(digits || "0", 8);
  return value > 0xff && rules.octalOverflow === "stops" ? byte(value >> 3, length - 1) : byte(value, length);
}

function withoutDigits({ missingDigits }: Escapes): Escape {
  return missingDigits === "nul" ? byte(0, 2) : { kind: "unknown", complains: missingDigits === "complaint" };
}

function hex(after: string, rules: Escapes): Escape {
  const { digits, open } = digitsOf(after, HEX_DIGITS, 1, 2);
  if (open) return { kind: "open", length: 2 + digits.length };
  return digits ? byte(parseInt(digits, 16), 2 + digits.length) : withoutDigits(rules);
}

function bracedHex(chars: string, at: number): Escape {
  BRACED_HEX.lastIndex = at + 3;
  const [all = "", digits = "", brace] = BRACED_HEX.exec(chars) ?? [];
  if (!brace && chars[at + 3 + all.length] === GAP_MARK) return UNMODELLED;
  return byte(parseInt(digits.slice(-2) || "0", 16), 3 + all.length);
}

function unicode(after: string, rules: Escapes, locale: Locale): Escape {
  const { digits, open } = digitsOf(after, HEX_DIGITS, 1, after.startsWith("u") ? 4 : 8);
  const length = 2 + digits.length;
  if (open) return { kind: "open", length };
  if (!digits) return withoutDigits(rules);
  const code = parseInt(digits, 16);
  if (code < 0x80) return byte(code, length);
  const isCharacter = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) && (code & 0xfffe) !== 0xfffe;
  if (!isCharacter) return UNMODELLED;
  if (locale === "utf8") return { kind: "bytes", length, bytes: encodeCodePoint(code) };
  if (locale !== "c" || rules.unicode !== "respelled") return UNMODELLED;
  const capitals = code.toString(16).toUpperCase();
  const bytes = code > 0xffff ? `\\U${capitals.padStart(8, "0")}` : `\\u${capitals.padStart(4, "0")}`;
  return { kind: "bytes", length, bytes };
}

function control(after: string): Escape {
  const key = after[1];
  if (key === undefined) return { kind: "unknown" };
  if (key === GAP_MARK || after.startsWith(`c\\${GAP_MARK}`)) return UNMODELLED;
  // POSIX spells control-backslash \c\\.
  return byte(key === "?" ? 0x7f : key.charCodeAt(0) & 0x1f, after.startsWith("c\\\\") ? 4 : 3);
}

/** Reads the escape whose backslash is at `at`. */
export function readEscape(chars: string, at: number, rules: Escapes, locale: Locale): Escape {
  const after = chars.slice(at + 1, at + 1 + LOOKAHEAD);
  const letter = after.charAt(0);
  if (letter === GAP_MARK) return { kind: "open", length: 1 };
  if (rules.unmodelled?.test(after.replace(GAP_MARK, "0"))) return UNMODELLED;
  if (letter === "") return { kind: "unknown" };
  if (rules.letters.includes(letter)) return { kind: "bytes", length: 2, bytes: CONTROLS.get(letter) ?? letter };
  if (letter >= "0" && letter <= "7") return octal(after, rules);
  if (rules.hex === "braces" && after.startsWith("x{")) return bracedHex(chars, at);
  if (letter === "x" && rules.hex !== "none") return hex(after, rules);
  if ((letter === "u" || letter === "U") && rules.unicode !== "none") return unicode(after, rules, locale);
  if (letter === "c" && rules.c !== "none") return rules.c === "cut" ? { kind: "cut" } : control(after);
  return { kind: "unknown" };
}
