import type * as Bash from "unbash";
import { type Expansion, type Expansions, expansionsIn, type Parted, rereadExpansions } from "./expansions";
import { endOf, type TextFrame, startOf } from "./frame";
import { addVerbatim, bareWord, literal, wordOf } from "./literals";
import { noteBrackets, noteDollar, noteQuotes, noteShellWord } from "./lookalikes";
import { lowerParameter } from "./parameters";
import { QUOTING, type Quoting } from "./quoting";
import { fault, isTooDeep, type Reading, TOO_DEEP, trimmed, unread } from "./reading";
import { matchesAt } from "./scanning";
import { lowerArithmetic, lowerBackticks, lowerSubstitution } from "./substitutions";
import type { Part, Word } from "./tree";

// unbash says where each word and each bracketed expansion ends. The text between is read here, by its context.

interface Scan {
  readonly reading: Reading;
  readonly frame: TextFrame;
  readonly start: number;
  readonly end: number;
  /** The frame's text from `start` to `end`, so that no search runs on past the word. */
  readonly text: string;
  readonly parted: Parted | undefined;
  expansions: Expansions | undefined;
  at: number;
}

const ORDINARY = /[^\\'"`$<>]*/y;
const BARE_NAME = /[A-Za-z_]\w*|[\d@*#?$!-]/y;
const BRACED_NAME = /\{[A-Za-z_]\w*\}/y;
const NAME_GOES_ON = /(?:\\\n)+\w/y;
const DOLLAR_GOES_ON = /(?:\\\n)+[\w@*#?$!{(['"-]/y;

function giveUp(scan: Scan, reason: string): Part {
  const part = unread(scan.reading, scan.frame, scan.at, scan.end, reason);
  scan.at = scan.end;
  return part;
}

function unterminated(scan: Scan, what: string): Part {
  fault(scan.reading, scan.frame, scan.at, `unterminated ${what}`);
  return giveUp(scan, `an unterminated ${what}`);
}

/** The offset of the closing `quote`, or -1. */
function closing({ text, start }: Scan, from: number, quote: string, escapes: boolean): number {
  for (let at = text.indexOf(quote, from - start); at >= 0; at = text.indexOf(quote, at + 1)) {
    let backslashes = 0;
    while (escapes && text[at - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return start + at;
  }
  return -1;
}

function addBackslashed(scan: Scan, quoting: Quoting, parts: Part[]): void {
  const { reading, frame, at } = scan;
  if (at + 1 >= scan.end) return void parts.push(giveUp(scan, "a backslash at the end of the input"));
  const character = String.fromCodePoint(frame.text.codePointAt(at + 1) ?? 0);
  scan.at += 1 + character.length;
  if (character === "\n") return;
  if (quoting === QUOTING.requoted && !'$`"\\'.includes(character)) reading.features.add("quote-in-quoted-operand");
  parts.push(literal(reading, startOf(frame, at), endOf(frame, scan.at), "backslashed", character));
}

function addSingleQuoted(scan: Scan, parts: Part[]): void {
  const { reading, frame, at } = scan;
  const close = closing(scan, at + 1, "'", false);
  if (close < 0) return void parts.push(unterminated(scan, "single quote"));
  if (close > at + 1) addVerbatim(reading, frame, at + 1, close, "single-quoted", parts);
  else parts.push(literal(reading, endOf(frame, close), endOf(frame, close), "single-quoted", ""));
  noteQuotes(reading, frame, at, close + 1);
  scan.at = close + 1;
}

function readAnsi(scan: Scan): Part {
  const { reading, frame, at } = scan;
  const close = closing(scan, at + 2, "'", true);
  if (close < 0) return unterminated(scan, "$' quote");
  scan.at = close + 1;
  const text = frame.text.slice(at + 2, close);
  if (text.includes("'")) reading.features.add("ansi-quote");
  noteQuotes(reading, frame, at, scan.at);
  const body = literal(reading, endOf(frame, at + 2), endOf(frame, close), "single-quoted", text);
  if (body.kind !== "literal") return body;
  return { kind: "ansi", source: reading.source, start: startOf(frame, at), end: endOf(frame, scan.at), body };
}

function readDoubleQuoted(scan: Scan, quoting: Quoting, localised: boolean): Part {
  const { reading, frame, at } = scan;
  scan.at += localised ? 2 : 1;
  const parts = readParts(scan, quoting);
  if (scan.at >= scan.end) {
    fault(reading, frame, at, "unterminated double quote");
    return unread(reading, frame, at, scan.end, "an unterminated double quote", parts);
  }
  noteQuotes(reading, frame, at, ++scan.at);
  const { source } = reading;
  return { kind: "double", source, start: startOf(frame, at), end: endOf(frame, scan.at), localised, parts };
}

function readBackticks(scan: Scan, quoting: Quoting): Part {
  const { reading, frame, at } = scan;
  const close = closing(scan, at + 1, "`", true);
  if (close < 0) return unterminated(scan, "backtick");
  scan.at = close + 1;
  noteQuotes(reading, frame, at, scan.at);
  return lowerBackticks(reading, frame, at, scan.at, quoting);
}

function lowerExpansion(reading: Reading, frame: TextFrame, part: Expansion, quoting: Quoting): Part {
  if (part.type === "ParameterExpansion") return lowerParameter(reading, frame, part, quoting, readWord);
  if (part.type === "ArithmeticExpansion") return lowerArithmetic(reading, frame, part, readWord);
  return lowerSubstitution(reading, frame, part);
}

function readBracketed(scan: Scan, quoting: Quoting): Part {
  const { reading, at } = scan;
  if (isTooDeep(reading, scan.frame, at)) return giveUp(scan, TOO_DEEP);
  scan.expansions ??= expansionsIn(scan.frame, scan.parted);
  if (!scan.expansions.byStart.has(at)) scan.expansions = rereadExpansions(scan.frame, at, scan.end);
  const { frame, shift, byStart } = scan.expansions;
  const part = byStart.get(at);
  if (!part || part.end + shift > scan.end) return unterminated(scan, "expansion");
  scan.at = part.end + shift;
  const faults = reading.faults.length;
  reading.depth++;
  const lowered = lowerExpansion(reading, frame, part, quoting);
  reading.depth--;
  noteBrackets(reading, scan.frame, at, scan.at, reading.faults.length > faults);
  return lowered;
}

function plainParameter(scan: Scan, to: number, braced: boolean): Part {
  const { reading, frame, at } = scan;
  scan.at = to;
  return {
    kind: "parameter",
    source: reading.source,
    start: startOf(frame, at),
    end: endOf(frame, to),
    name: braced ? frame.text.slice(at + 2, to - 1) : frame.text.slice(at + 1, to),
    braced,
    prefix: undefined,
    index: undefined,
    operation: undefined,
  };
}

/** Gives nothing if the `$` stands for itself. */
function readDollar(scan: Scan, quoting: Quoting): Part | undefined {
  const { reading, frame, at, end } = scan;
  const { text } = frame;
  if (at + 1 >= end) return undefined;
  const next = text[at + 1];
  if (next === "{" && matchesAt(BRACED_NAME, text, at + 1) && BRACED_NAME.lastIndex <= end) {
    return plainParameter(scan, BRACED_NAME.lastIndex, true);
  }
  if (next === "{" || next === "(" || next === "[") return readBracketed(scan, quoting);
  if (quoting.singleQuotes && next === "'") return readAnsi(scan);
  if (quoting.singleQuotes && next === '"') return readDoubleQuoted(scan, QUOTING.double, true);
  const named = matchesAt(BARE_NAME, text, at + 1);
  const to = named ? Math.min(BARE_NAME.lastIndex, end) : at + 1;
  if (text[to] === "\\" && matchesAt(named ? NAME_GOES_ON : DOLLAR_GOES_ON, text, to)) {
    return giveUp(scan, "a backslash-newline inside an expansion");
  }
  if (to < end) noteDollar(reading, text, at, to);
  return named ? plainParameter(scan, to, false) : undefined;
}

/** Whether the special character at `at` is ordinary text in this context. */
function isText({ frame: { text }, end }: Scan, at: number, quoting: Quoting): boolean {
  switch (text[at]) {
    case "\\": {
      const next = at + 1 < end ? text.charAt(at + 1) : "\n";
      return quoting.escapable !== undefined && next !== "\n" && !quoting.escapable.includes(next);
    }
    case "'":
      return !quoting.singleQuotes;
    case '"':
      return !quoting.inner && !quoting.endsAtQuote;
    case "<":
    case ">":
      return !quoting.processes || at + 1 >= end || text[at + 1] !== "(";
    default:
      return false;
  }
}

function nextSpecial({ text, start, end }: Scan, from: number): number {
  return from < end && matchesAt(ORDINARY, text, from - start) ? start + ORDINARY.lastIndex : end;
}

/** Reads to the end of the scan, or up to the `"` that ends this context. */
function readParts(scan: Scan, quoting: Quoting): readonly Part[] {
  const { reading, frame, end } = scan;
  const { text } = frame;
  const parts: Part[] = [];
  let run = scan.at;
  for (let at = nextSpecial(scan, run); at < end; at = nextSpecial(scan, at)) {
    if (isText(scan, at, quoting)) {
      at++;
      continue;
    }
    const character = text[at];
    scan.at = at;
    const dollar = character === "$" ? readDollar(scan, quoting) : undefined;
    if (character === "$" && !dollar) {
      at++;
      continue;
    }
    addVerbatim(reading, frame, run, at, quoting.made, parts);
    if (dollar) parts.push(dollar);
    else if (character === "\\") addBackslashed(scan, quoting, parts);
    else if (character === "'") addSingleQuoted(scan, parts);
    else if (character === "`") parts.push(readBackticks(scan, quoting));
    else if (character !== '"') parts.push(readBracketed(scan, quoting));
    else if (quoting.inner) parts.push(readDoubleQuoted(scan, quoting.inner, false));
    else return trimmed(parts);
    run = at = scan.at;
  }
  addVerbatim(reading, frame, run, end, quoting.made, parts);
  scan.at = end;
  return trimmed(parts);
}

/** `parted` is unbash's node for this text or for more, if there is one. */
export function readWord(
  reading: Reading,
  frame: TextFrame,
  from: number,
  to: number,
  quoting: Quoting,
  parted?: Parted,
): Word {
  const text = frame.text.slice(from, to);
  const scan: Scan = { reading, frame, start: from, end: to, text, parted, expansions: undefined, at: from };
  return wordOf(reading, frame, from, to, readParts(scan, quoting));
}

/** A word of a command, as opposed to an operand or a word of `[[ … ]]`. */
export function lowerWord(reading: Reading, frame: TextFrame, word: Pick<Bash.Word, "pos" | "end" | "parts">): Word {
  const bare = bareWord(reading, frame, word.pos, word.end);
  if (bare) return bare;
  const lowered = readWord(reading, frame, word.pos, word.end, QUOTING.word, word);
  noteShellWord(reading, lowered);
  return lowered;
}
