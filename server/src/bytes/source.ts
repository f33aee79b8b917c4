import { type Bytes, isAscii } from "./encoding";

/** A script's text: the file under analysis, a sourced file, or the argument of `eval`. */
export interface Source {
  readonly text: string;
  /** A path or URI with forward slashes, by which the reader finds sourced files. */
  readonly path?: string | undefined;
  /** How the text is saved, if not as UTF-8. `undefined` is the answer for text that it cannot encode. */
  readonly encode?: ((text: string) => Bytes | undefined) | undefined;
  /** Present if the text was taken out of another: a Dockerfile, or the string of `sh -c`. */
  readonly within?: Within | undefined;
}

/** What a person sees of a text that was taken out of another. */
export interface Within {
  /** The one-based line of the outer file. */
  readonly lineAt: (offset: number) => number;
  /** Puts what was typed in place of each character that stands for an unknown value. */
  readonly spell: (text: string) => string;
}

/** A half-open range of UTF-16 offsets. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A zero-based line, and a column in UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

const lineStartsBySource = new WeakMap<Source, number[]>();

export function lineStarts(source: Source): readonly number[] {
  let starts = lineStartsBySource.get(source);
  if (starts) return starts;
  starts = [0];
  for (let at = source.text.indexOf("\n"); at >= 0; at = source.text.indexOf("\n", at + 1)) starts.push(at + 1);
  lineStartsBySource.set(source, starts);
  return starts;
}

/** Gives a source the text of its next version. The spans before the first change still hold; the others must be moved or dropped. */
export function revise(source: Source, text: string): void {
  (source as { text: string }).text = text;
  lineStartsBySource.delete(source);
}

/** How many of the items come before a point. `isBefore` must hold for those, and for none after them. */
export function countBefore<Item>(items: ArrayLike<Item>, isBefore: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the last of the ascending `starts` that is not past `offset`; 0 if there is none. */
export function indexAt(starts: readonly number[], offset: number): number {
  return Math.max(0, countBefore(starts, (start) => start <= offset) - 1);
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  const line = indexAt(starts, offset);
  return { line, character: offset - (starts[line] ?? 0) };
}

/** The one-based line on which a span starts, in the file that a person has open. */
export function lineOf({ source, start }: Span): number {
  return source.within ? source.within.lineAt(start) : positionAt(source, start).line + 1;
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

/** A span's text, to quote to a person. */
export function shownText(span: Span): string {
  return span.source.within?.spell(textOf(span)) ?? textOf(span);
}

/** A span's text on one short line, to name a gap. */
export function labelOf(span: Span): string {
  if (span.source.within) {
    const text = shownText(span);
    return labelOf({ source: { text }, start: 0, end: text.length });
  }
  const limit = 40;
  const text = span.source.text.slice(span.start, Math.min(span.end, span.start + 2 * limit));
  const line = /[\n\t]/.test(text) ? text.replace(/\\?\n|\t/g, " ").replace(/ +/g, " ") : text;
  if (line.length <= limit && span.end - span.start <= 2 * limit) return line;
  const last = span.source.text.charAt(span.end - 1);
  const start = isAscii(line) ? line.slice(0, limit - 2) : [...line].slice(0, limit - 2).join("");
  return `${start}…${/[)}`"]/.test(last) ? last : ""}`;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;
}
