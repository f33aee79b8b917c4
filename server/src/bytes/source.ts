import { type Bytes, isAscii } from "./encoding";

/** A script's text: the file under analysis, a sourced file, or the argument of `eval`. */
export interface Source {
  readonly text: string;
  /** A path or URI with forward slashes, by which the reader finds sourced files. */
  readonly path?: string | undefined;
  /** How the text is saved, if not as UTF-8. `undefined` is the answer for text that it cannot encode. */
  readonly encode?: ((text: string) => Bytes | undefined) | undefined;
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

/** The index of the last of the ascending `starts` that is not past `offset`. */
export function indexAt(starts: readonly number[], offset: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  const line = indexAt(starts, offset);
  return { line, character: offset - (starts[line] ?? 0) };
}

/** The one-based line on which a span starts. */
export function lineOf(span: Span): number {
  return positionAt(span.source, span.start).line + 1;
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

/** A span's text on one short line, to name a gap. */
export function labelOf(span: Span): string {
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
