import { type Span, textOf } from "../bytes/source";
import type { Edit, Selection } from "./fix";

/** `edits` are in order, and do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let at = 0;
  for (const edit of edits) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** The text of a span, with the edits that lie in it. */
export function edited(span: Span, edits: readonly Edit[]): string {
  const inside = edits.filter(({ start, end }) => span.start <= start && end <= span.end);
  const moved = inside.map(({ start, end, text }) => ({ start: start - span.start, end: end - span.start, text }));
  return applyEdits(textOf(span), inOrder(moved));
}

export function replace({ start, end }: Selection, text: string): Edit {
  return { start, end, text };
}

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function inOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** Replaces a span, but leaves `kept` where the new text repeats them, so that other fixes can work inside them. */
export function replaceAround(span: Span, text: string, kept: readonly Span[]): Edit[] {
  const edits: Edit[] = [];
  let start = span.start;
  let from = 0;
  for (const [index, inner] of kept.entries()) {
    const typed = textOf(inner);
    const at = text.indexOf(typed, from);
    const expected = kept.slice(index).filter((other) => textOf(other) === typed).length;
    if (at < 0 || text.slice(from).split(typed).length - 1 !== expected) continue;
    edits.push({ start, end: inner.start, text: text.slice(from, at) });
    start = inner.end;
    from = at + typed.length;
  }
  edits.push({ start, end: span.end, text: text.slice(from) });
  return edits.filter((edit) => edit.text !== span.source.text.slice(edit.start, edit.end));
}
