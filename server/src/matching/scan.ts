import { type Bytes, codePointOf, isContinuation } from "../bytes/encoding";
import { inClass } from "./classes";
import type { Atom, Bracket } from "./pattern-syntax";

/** One pattern at work on one subject. Offsets are in bytes, and -1 is "no match". */
export interface Scan {
  readonly subject: Bytes;
  /** The subject is valid UTF-8, and is read as such. */
  readonly wide: boolean;
  readonly ignoreCase: boolean;
  /** Below zero, the answer is void: the work ran out, or a character's class is not known. */
  steps: number;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Matcher {
  /** The most work for one answer, however long the subject. */
  readonly maxSteps: number;
  matches(scan: Scan): boolean;
  /** Where a match that begins at `start` ends. */
  endFrom(scan: Scan, start: number, longest: boolean): number;
  /** Where a match that ends with the subject begins. */
  suffixStart(scan: Scan, longest: boolean): number;
  find(scan: Scan, from: number): Range | null;
}

export function after({ subject, wide }: Scan, at: number): number {
  let next = at + 1;
  while (wide && isContinuation(subject, next)) next++;
  return next;
}

export function before({ subject, wide }: Scan, at: number): number {
  let previous = at - 1;
  while (wide && isContinuation(subject, previous)) previous--;
  return previous;
}

function folded(code: number): number {
  return code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
}

function inBracket(scan: Scan, { ranges, classes }: Bracket, code: number): boolean {
  scan.steps -= (ranges.length + classes.length) >> 3;
  for (const [low, high] of ranges) {
    if (scan.ignoreCase ? folded(low) <= folded(code) && folded(code) <= folded(high) : low <= code && code <= high) {
      return true;
    }
  }
  if (code >= 0x80 && !scan.wide) return false;
  for (const name of classes) {
    const member = inClass(name, code);
    if (member === undefined) scan.steps = -1;
    if (member) return true;
  }
  return false;
}

function hasLiteral(scan: Scan, bytes: Bytes, at: number): boolean {
  scan.steps -= bytes.length >> 4;
  if (!scan.ignoreCase) return scan.subject.startsWith(bytes, at);
  return scan.subject.slice(at, at + bytes.length).toLowerCase() === bytes.toLowerCase();
}

export function atomEnd(scan: Scan, atom: Atom, at: number): number {
  if (--scan.steps < 0 || at >= scan.subject.length) return -1;
  if (atom.kind === "literal") return hasLiteral(scan, atom.bytes, at) ? at + atom.bytes.length : -1;
  const end = after(scan, at);
  if (atom.kind === "any") return end;
  return inBracket(scan, atom, codePointOf(scan.subject.slice(at, end))) === atom.negated ? -1 : end;
}

export function atomStart(scan: Scan, atom: Atom, end: number): number {
  const start = atom.kind === "literal" ? end - atom.bytes.length : before(scan, end);
  return start >= 0 && atomEnd(scan, atom, start) === end ? start : -1;
}
