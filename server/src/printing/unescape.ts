import { decodeUtf8 } from "../bytes/encoding";
import { type Gap, known, type Text } from "../bytes/text";
import type { Escapes } from "../dialects/printing/facts";
import type { Locale } from "../bytes/field";
import { assuming, type Draft, gapFrom, type Log, mayHold, note, write } from "./draft";
import { readEscape } from "./escape";
import { type Flat, flatten, GAP_MARK, gapAt, originOver, sliceFlat } from "./flat";
import type { EscapeContext } from "./printed";

export interface Reading {
  readonly rules: Escapes;
  readonly context: EscapeContext;
  readonly locale: Locale;
  readonly log: Log;
}

/** Why reading stopped. After `lost`, a gap has been written, and nothing more can be known. */
export type Stop = "end" | "cut" | "lost";

const BACKSLASH = /\\/;
const BACKSLASH_OR_PERCENT = /[\\%]/;
const NEXT_IN_TEXT = new RegExp(`[\\\\${GAP_MARK}]`, "g");
const NEXT_IN_FORMAT = new RegExp(`[\\\\%${GAP_MARK}]`, "g");
const CONTINUES_ESCAPE = new RegExp(`[\\da-fA-F{}${GAP_MARK}]`);

/** What a gap must be like, for the text after it to be read as it is. */
function assumptionOf({ name }: Gap, next: string | undefined, { rules, context }: Reading): string {
  const inFormat = context === "format";
  // Where a shell has corners of its own, an escape can do more than make a byte.
  if (inFormat && rules.unmodelled) return `${name} has no % or backslash`;
  if (context === "$'" || rules.strict) return `${name} has no backslash`;
  const banned = [...(inFormat ? ["%"] : []), ...(rules.c === "cut" ? ["\\c"] : [])].join(" or ");
  const ending = rules.unmodelled || CONTINUES_ESCAPE.test(next ?? "") ? "part of an escape" : "a backslash";
  return next === undefined ? `${name} has no ${banned}` : `${name} has no ${banned} and does not end in ${ending}`;
}

function unescapeGap(flat: Flat, at: number, reading: Reading, afterEscape: boolean): Gap[] {
  const piece = gapAt(flat, at);
  if (!piece) return [];
  const { context, rules, log } = reading;
  if (!afterEscape && !mayHold([piece], context === "format" ? BACKSLASH_OR_PERCENT : BACKSLASH)) return [piece];
  note(log, { kind: "gap-unescaped", context, gap: piece });
  if (rules.missingDigits === "complaint" || rules.unmodelled) log.complains = true;
  const result = assuming(piece, assumptionOf(piece, flat.chars[at + 1], reading));
  return [afterEscape ? assuming(result, `the escape before ${piece.name} ends within it, and is not \\c`) : result];
}

/** Writes what the backslash at `at` starts. Gives the offset after it, or why nothing follows. */
function unescapeOne(flat: Flat, at: number, reading: Reading, draft: Draft): number | Stop {
  const { rules, context, log } = reading;
  const escape = readEscape(flat.chars, at, rules, reading.locale);
  const typed = sliceFlat(flat, at, at + ("length" in escape ? escape.length : 2));
  switch (escape.kind) {
    case "bytes":
      note(log, { kind: "escape", context, typed, bytes: escape.bytes });
      write(draft, known(escape.bytes, originOver(typed, "escape"), typed[0]?.via));
      return at + escape.length;
    case "unknown": {
      const isLast = at + 1 === flat.chars.length;
      if (!isLast) note(log, { kind: "escape-unknown", context, typed });
      if (escape.complains) log.complains = true;
      if (rules.unknown === "kept" || isLast) write(draft, sliceFlat(flat, at, at + 1));
      return at + 1;
    }
    case "cut":
      note(log, { kind: "cut", context, typed });
      return "cut";
    case "open":
      write(draft, unescapeGap(flat, at + escape.length, reading, true));
      return at + escape.length + 1;
    case "unmodelled":
      log.complains = true;
      write(draft, [gapFrom(typed, `the text from ${decodeUtf8(flat.chars.slice(at, at + 2))} on`)]);
      return "lost";
  }
}

/** Writes from `from` on with escapes expanded. In a format it stops at the next `%`, and gives that offset. */
export function unescapeFrom(flat: Flat, from: number, reading: Reading, draft: Draft): number | Stop {
  const { chars } = flat;
  const special = reading.context === "format" ? NEXT_IN_FORMAT : NEXT_IN_TEXT;
  for (let at = from; ;) {
    special.lastIndex = at;
    const found = special.exec(chars)?.index ?? chars.length;
    write(draft, sliceFlat(flat, at, found));
    if (found === chars.length) return "end";
    if (chars[found] === "%") return found;
    if (chars[found] === GAP_MARK) {
      write(draft, unescapeGap(flat, found, reading, false));
      at = found + 1;
      continue;
    }
    const next = unescapeOne(flat, found, reading, draft);
    if (typeof next !== "number") return next;
    at = next;
  }
}

/** Writes a text that is not a format, with its escapes expanded. */
export function unescape(text: Text, reading: Reading, draft: Draft): Stop {
  if (!mayHold(text, BACKSLASH)) {
    write(draft, text);
    return "end";
  }
  const stop = unescapeFrom(flatten(text), 0, reading, draft);
  return typeof stop === "number" ? "end" : stop;
}
