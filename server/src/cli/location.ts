import { relative } from "node:path";
import { positionAt, type Source, type Span } from "../analysis";

/** From 1, in UTF-16 units. The end is exclusive. */
export interface Region {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function regionOf({ source, start, end }: Span): Region {
  const from = positionAt(source, start);
  const to = positionAt(source, end);
  return { line: from.line + 1, column: from.character + 1, endLine: to.line + 1, endColumn: to.character + 1 };
}

/** For readers to whom a byte-order mark is no character. */
export function regionWithoutMark(span: Span): Region {
  const { line, column, endLine, endColumn } = regionOf(span);
  const markOn = (number: number, at: number): number =>
    Number(number === 1 && at > 1 && span.source.text.startsWith("\ufeff"));
  return { line, column: column - markOn(line, column), endLine, endColumn: endColumn - markOn(endLine, endColumn) };
}

/** `FILE:LINE:COLUMN`, which editors and terminals can follow. */
export function placeOf(name: string, span: Span): string {
  const { line, column } = regionOf(span);
  return `${name}:${line}:${column}`;
}

/** A span lies in the script, which the user calls `name`, or in a file that it sources. */
export function fileOf({ source }: Span, script: Source, name: string): string {
  return source === script || source.path === undefined ? name : relative(".", source.path);
}
