import { columnsOf, lineOf, lineStarts, printable, type Source, type Span } from "../analysis";
import { paint, type Style } from "./terminal";

/** How much of a long line is shown around the span, and of a long span. */
const CONTEXT = 60;
const MAX_MARKED = 100;
const CUT = "…";

/** Script text for one line of a terminal. A tab has a fixed width, so that a mark below it lines up. */
export function sourceText(text: string): string {
  return printable(text).replaceAll("\t", "    ");
}

export function clipped(text: string, length: number = CONTEXT + MAX_MARKED): string {
  return text.length > length ? text.slice(0, length).replace(/[\ud800-\udbff]$/, "") + CUT : text;
}

function widthOf(text: string): number {
  return [...text].reduce((width, character) => width + columnsOf(character), 0);
}

/** A line, counted from 1, without its newline. */
export function lineSpan(source: Source, line: number): Span {
  const starts = lineStarts(source);
  const length = source.text.length;
  return { source, start: starts[line - 1] ?? length, end: (starts[line] ?? length + 1) - 1 };
}

function partsOfLine({ source, start, end }: Span, line: Span): [before: string, marked: string, after: string] {
  const markEnd = Math.min(end, line.end);
  let from = Math.max(line.start, start - CONTEXT);
  if ((source.text.codePointAt(from - 1) ?? 0) > 0xffff) from--;
  return [
    (from > line.start ? CUT : "") + sourceText(source.text.slice(from, start)),
    sourceText(clipped(source.text.slice(start, markEnd), MAX_MARKED)),
    sourceText(clipped(source.text.slice(markEnd, line.end), CONTEXT)),
  ];
}

/** The first line of a span, as it is written. */
export function sourceLine(span: Span): string {
  return partsOfLine(span, lineSpan(span.source, lineOf(span))).join("");
}

export function gutter(label: string | number): string {
  return paint("faint", `${String(label).padStart(6)} |`);
}

/** The first line of a span, and a mark under the span. */
export function codeFrame(span: Span, style: Style): string[] {
  const line = lineOf(span);
  const [before, marked, after] = partsOfLine(span, lineSpan(span.source, line));
  const mark = " ".repeat(widthOf(before)) + paint(style, "^".repeat(Math.max(widthOf(marked), 1)));
  return [`${gutter(line)} ${before}${marked}${after}`, `${gutter("")} ${mark}`];
}
