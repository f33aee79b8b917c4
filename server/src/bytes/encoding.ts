/** A byte string: one character, 0 to 255, for each byte. Never text for a person; see `decodeUtf8`. */
export type Bytes = string;

const HEX_DIGITS = "0123456789abcdef";
const ASCII = new TextDecoder();
const NOT_ASCII = /[\u0080-\uffff]/;
/** A byte that is not valid UTF-8 travels through text as a lone surrogate, U+DC80 to U+DCFF. */
const STRAY_BYTE_BASE = 0xdc00;
const WIDE_CHARACTER =
  "[\\xc2-\\xdf][\\x80-\\xbf]|\\xe0[\\xa0-\\xbf][\\x80-\\xbf]|[\\xe1-\\xec\\xee\\xef][\\x80-\\xbf]{2}|" +
  "\\xed[\\x80-\\x9f][\\x80-\\xbf]|\\xf0[\\x90-\\xbf][\\x80-\\xbf]{2}|[\\xf1-\\xf3][\\x80-\\xbf]{3}|" +
  "\\xf4[\\x80-\\x8f][\\x80-\\xbf]{2}";
const CHARACTER = new RegExp(`${WIDE_CHARACTER}|[^]`, "g");
const HIGH_CHARACTER = new RegExp(`${WIDE_CHARACTER}|[\\x80-\\xff]`, "g");

/** The bytes that C's escapes stand for, by their letters. */
export const CONTROL_LETTERS: ReadonlyMap<string, Bytes> = new Map(
  Object.entries({ a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" }),
);

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

/** Whether the byte at an offset goes on with a UTF-8 character. */
export function isContinuation(bytes: Bytes, at: number): boolean {
  return (bytes.charCodeAt(at) & 0xc0) === 0x80;
}

export function encodeCodePoint(code: number): Bytes {
  if (code < 0x80) return String.fromCharCode(code);
  const tail = (shift: number): number => 0x80 | ((code >> shift) & 0x3f);
  if (code < 0x800) return String.fromCharCode(0xc0 | (code >> 6), tail(0));
  if (code < 0x10000) return String.fromCharCode(0xe0 | (code >> 12), tail(6), tail(0));
  return String.fromCharCode(0xf0 | (code >> 18), tail(12), tail(6), tail(0));
}

/** The code point of one element of `characters`; a stray byte gives its own value. */
export function codePointOf(character: Bytes): number {
  const lead = character.charCodeAt(0);
  if (character.length === 1) return lead;
  let code = lead & (0x7f >> character.length);
  for (let at = 1; at < character.length; at++) code = (code << 6) | (character.charCodeAt(at) & 0x3f);
  return code;
}

/** The inverse of `decodeUtf8`, stray bytes included. */
export function encodeUtf8(text: string): Bytes {
  if (isAscii(text)) return text;
  return text.replace(/[\u0080-\u{10ffff}]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return code >= 0xdc80 && code <= 0xdcff ? String.fromCharCode(code - STRAY_BYTE_BASE) : encodeCodePoint(code);
  });
}

/** Loses nothing: a byte-order mark stays, and an invalid byte becomes a lone surrogate. */
export function decodeUtf8(bytes: Bytes): string {
  return bytes.replace(HIGH_CHARACTER, (character) =>
    String.fromCodePoint(character.length === 1 ? STRAY_BYTE_BASE + character.charCodeAt(0) : codePointOf(character)),
  );
}

/** Splits into UTF-8 characters; each invalid byte stands alone. */
export function characters(bytes: Bytes): Bytes[] {
  return isAscii(bytes) ? bytes.split("") : (bytes.match(CHARACTER) ?? []);
}

export function isValidUtf8(bytes: Bytes): boolean {
  return isAscii(bytes) || (bytes.match(HIGH_CHARACTER) ?? []).every((character) => character.length > 1);
}

export function toHex(bytes: Bytes): string {
  const digits = new Uint8Array(2 * bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    digits[2 * at] = HEX_DIGITS.charCodeAt(bytes.charCodeAt(at) >> 4);
    digits[2 * at + 1] = HEX_DIGITS.charCodeAt(bytes.charCodeAt(at) & 15);
  }
  return ASCII.decode(digits);
}

export function toArray(bytes: Bytes): Uint8Array {
  const array = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) array[at] = bytes.charCodeAt(at);
  return array;
}

export function fromArray(array: Uint8Array): Bytes {
  const block = 8192;
  let bytes = "";
  for (let at = 0; at < array.length; at += block) bytes += String.fromCharCode(...array.subarray(at, at + block));
  return bytes;
}
