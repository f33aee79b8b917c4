import type * as Bash from "unbash";
import { parse } from "unbash";
import { cutFrame, endOf, type TextFrame, startOf } from "./frame";
import { isBalanced } from "./lookalikes";
import type { ReadWord } from "./parameters";
import { QUOTING, type Quoting } from "./quoting";
import { broken, deferred, fault, isTooDeep, type Reading, TOO_DEEP, unread } from "./reading";
import type { List, Part, Word } from "./tree";

function lowerBody(reading: Reading, frame: TextFrame, script: Bash.ParsedScript): List {
  reading.substitutions++;
  const body = reading.nested(reading, frame, script);
  reading.substitutions--;
  return body;
}

/** The backslashes that backticks take out of their text before it is parsed. */
function escapesIn(reading: Reading, text: string, quoting: Quoting): [number, number][] {
  const removed: [number, number][] = [];
  if (!text.includes("\\")) return removed;
  for (const { 0: escape, index } of text.matchAll(/\\[$`\\"\n]/g)) {
    if (escape === "\\\n") removed.push([index, index + 2]);
    else if (escape !== '\\"' || quoting === QUOTING.double) removed.push([index, index + 1]);
    else if (quoting !== QUOTING.word) reading.features.add("quote-in-backticks");
  }
  return removed;
}

export function lowerBackticks(reading: Reading, frame: TextFrame, from: number, to: number, quoting: Quoting): Part {
  if (isTooDeep(reading, frame, from)) return unread(reading, frame, from, to, TOO_DEEP);
  const removed = escapesIn(reading, frame.text.slice(from + 1, to - 1), quoting);
  const inner = cutFrame(frame, from + 1, to - 1, removed, true);
  reading.depth++;
  reading.backticks++;
  const result = deferred(reading, () => lowerBody(reading, inner, parse(inner.text)));
  reading.backticks--;
  reading.depth--;
  const body = typeof result === "string" ? [broken(reading, frame, from + 1, to - 1, result)] : result;
  const { source } = reading;
  return { kind: "substitution", source, start: startOf(frame, from), end: endOf(frame, to), backticks: true, body };
}

function noteSubstitution({ features }: Reading, text: string): void {
  if (text[2] === "(") features.add("subshell-like-arithmetic");
  // To bash 3.2, in search of braces to expand, the inner quotes of `"$(a "{b,c}")"` end the outer ones.
  if (text.includes('"') && /(?<!\$)\{[^\s{}]{0,200}(?:,|\.\.)/.test(text)) features.add("unbalanced-substitution");
  if (!/case|<<|#/.test(text)) return;
  // Bash 3.2 also joins continued lines before it knows that they are in a here-doc.
  const joins = /<<-?\s*['"\\]/.test(text) && text.includes("\\\n");
  if (joins || !isBalanced(text, false) || !isBalanced(text, true)) features.add("unbalanced-substitution");
}

export function lowerSubstitution(
  reading: Reading,
  frame: TextFrame,
  part: Bash.CommandExpansionPart | Bash.ProcessSubstitutionPart,
): Part {
  const { pos, end, script, text } = part;
  if (!script || text[1] === "{") {
    reading.features.add("misread");
    return unread(reading, frame, pos, end, "a ${ …; } substitution, which bash 5.2 does not have");
  }
  if (script.end === end) fault(reading, frame, pos, "unterminated command substitution");
  noteSubstitution(reading, text);
  const body = lowerBody(reading, frame, script);
  const { source } = reading;
  const start = startOf(frame, pos);
  if (part.type === "CommandExpansion") {
    return { kind: "substitution", source, start, end: endOf(frame, end), backticks: false, body };
  }
  reading.features.add("process-substitution");
  return { kind: "process", source, start, end: endOf(frame, end), direction: part.operator, body };
}

export function readArithmetic(reading: Reading, frame: TextFrame, from: number, to: number, readWord: ReadWord): Word {
  const word = readWord(reading, frame, from, to, QUOTING.arithmetic);
  let open = 0;
  for (const part of word.parts) {
    if (part.kind === "double") reading.features.add("quoted-arithmetic");
    if (part.kind !== "literal") continue;
    if (/['#\\]/.test(part.bytes.replace(/\d#/g, "")) || part.made === "backslashed")
      reading.features.add("deferred-error");
    for (const byte of part.bytes) open += byte === "(" ? 1 : byte === ")" ? -1 : 0;
  }
  if (open !== 0) fault(reading, frame, from, "unbalanced parentheses in arithmetic");
  return word;
}

export function lowerArithmetic(
  reading: Reading,
  frame: TextFrame,
  { pos, end, text }: Bash.ArithmeticExpansionPart,
  readWord: ReadWord,
): Part {
  const brackets = text[1] === "[" ? 1 : 2;
  if (brackets === 1) reading.features.add("bracket-arithmetic");
  else if (text.length < 5 || !text.endsWith("))")) {
    fault(reading, frame, pos, "unterminated arithmetic expansion");
    return unread(reading, frame, pos, end, "an unterminated $((");
  }
  const expression = readArithmetic(reading, frame, pos + 1 + brackets, end - brackets, readWord);
  return { kind: "arithmetic", source: reading.source, start: startOf(frame, pos), end: endOf(frame, end), expression };
}
