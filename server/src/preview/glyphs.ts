import type { Token } from "./explanation";

// The glyphs that stand for what cannot be seen. In a script's own text each of them is shown by its code point, so
// that a glyph has one meaning even where there is no colour.

export const SPACE = "·";
export const TAB = "⇥";
export const NEWLINE = "⏎";
export const ELLIPSIS = "⋯";

const CONTROLS = (
  "NUL SOH STX ETX EOT ENQ ACK BEL BS TAB LF VT FF CR SO SI " +
  "DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US"
).split(" ");

const NAMES: ReadonlyMap<number, string> = new Map([
  [0x7f, "DEL"],
  [0xa0, "NBSP"],
  [0xad, "SHY"],
  [0x200b, "ZWSP"],
  [0x200c, "ZWNJ"],
  [0x200d, "ZWJ"],
  [0x200e, "LRM"],
  [0x200f, "RLM"],
  [0x202a, "LRE"],
  [0x202b, "RLE"],
  [0x202c, "PDF"],
  [0x202d, "LRO"],
  [0x202e, "RLO"],
  [0x2066, "LRI"],
  [0x2067, "RLI"],
  [0x2068, "FSI"],
  [0x2069, "PDI"],
  [0xfeff, "BOM"],
]);

/** A character's short name. A lone surrogate is a stray byte; see `decodeUtf8`. */
export function nameOf(character: string): string {
  const point = character.codePointAt(0) ?? 0;
  if (point >= 0xdc80 && point <= 0xdcff) return `0x${(point - 0xdc00).toString(16)}`;
  return CONTROLS[point] ?? NAMES.get(point) ?? `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Our own glyphs and brackets, and what looks like them. */
const RESERVED = /[·\u0387\u2027\u2219\u22c5\u2e31\u30fb\uff65⇥⏎↵⋯‹›⟨⟩\u2329\u232a\u3008\u3009]/u;
/** U+2800 is the blank of Braille. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Z}\p{Default_Ignorable_Code_Point}\p{Noncharacter_Code_Point}\u2800]/u;
const COMBINING = /\p{M}/u;
const PICTURE = /[\p{Extended_Pictographic}\p{Emoji_Modifier}]/u;
const EMOJI_STYLE = "\ufe0f";
const JOINER = "\u200d";

export function isReserved(character: string): boolean {
  return RESERVED.test(character);
}

/** Whether a character is shown by name. `before` is the character drawn just before it, or "" after a glyph. */
export function needsName(character: string, before: string, after: string): boolean {
  if (character > " " && character < "\x7f") return false;
  // These two are seen in the emoji that they shape.
  if (character === EMOJI_STYLE) return !PICTURE.test(before);
  if (character === JOINER) return !((before === EMOJI_STYLE || PICTURE.test(before)) && PICTURE.test(after));
  return UNSEEN.test(character) || isReserved(character) || (before === "" && COMBINING.test(character));
}

const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufeff]/gu;

/** Names the control and direction characters in script text or a file name, newlines included. Tabs stay. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `⟨${nameOf(character)}⟩`);
}

/** A token where there is no colour to tell a name from text. */
export function spelled({ role, text }: Token): string {
  const safe = printable(text).replaceAll("\t", TAB);
  return role === "control" ? `⟨${safe}⟩` : safe;
}
