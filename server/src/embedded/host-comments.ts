import type { Edit } from "../fixes/fixes";
import type { Finding } from "../rules/findings";
import { lineEndOf, lineStartOf } from "../syntax/scanning";
import type { Fragment, HostLanguage } from "./fragment";
import { outerEnd, outerStart, type Range } from "./positions";

// `shellbytes disable=…` in the comments of a host file.

type Marks = NonNullable<HostLanguage["comment"]>;

export interface HostComment extends Range {
  /** From the end of `shellbytes` to the end of its last pair. */
  readonly words: Range;
  readonly rules: readonly string[];
  readonly ownLine: boolean;
}

const PAIRS = /^shellbytes(?:[ \t]+[a-z-]+=(?:[\w-]|,[ \t]*(?![a-z-]+=))*?(?=-->|[^\w,-]|$))+/;

export function commentsIn(text: string, [open]: Marks): HostComment[] {
  const mark = open.trim();
  return [...text.matchAll(/shellbytes[ \t]/g)].flatMap(({ index }) => {
    const end = lineEndOf(text, index);
    const before = text.slice(lineStartOf(text, index), index).trimEnd();
    const pairs = PAIRS.exec(text.slice(index, end))?.[0];
    if (!before.endsWith(mark) || pairs === undefined) return [];
    const rules = /[ \t]disable=((?:[\w-]|,[ \t]*)*)/.exec(pairs)?.[1]?.split(/,\s*/) ?? [];
    const start = lineStartOf(text, index) + before.length - mark.length;
    return [
      {
        start,
        end,
        words: { start: index + "shellbytes".length, end: index + pairs.length },
        rules,
        ownLine: before.trim() === mark,
      },
    ];
  });
}

function lineAt(text: string, offset: number): string {
  return text.slice(lineStartOf(text, offset), lineEndOf(text, offset));
}

function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? "";
}

export function anchorOf({ anchor, script }: Fragment): number {
  return anchor ?? outerStart(script, 0);
}

/** The next line that is no comment, the lines that are indented under it, and the scripts that start on it. */
function statementAfter(text: string, offset: number, mark: string, fragments: readonly Fragment[]): Range {
  const isIdle = (line: string): boolean => line.trim() === "" || line.trim().startsWith(mark);
  const next = (at: number): number => lineEndOf(text, at) + 1;
  let start = next(offset);
  while (start < text.length && isIdle(lineAt(text, start))) start = next(start);
  const depth = indentOf(lineAt(text, start)).length;
  let end = next(start);
  while (end < text.length && (isIdle(lineAt(text, end)) || indentOf(lineAt(text, end)).length > depth))
    end = next(end);
  const ends = fragments
    .filter((fragment) => lineStartOf(text, anchorOf(fragment)) === start)
    .map(({ script }) => outerEnd(script, script.text.length));
  return { start, end: Math.max(end, ...ends) };
}

/** As in a script, a comment is about the whole file if only comments stand above it, and a blank line follows them. */
function isInHeader(text: string, { start }: HostComment, mark: string): boolean {
  let at = text.startsWith("\ufeff") ? 1 : 0;
  while (text.startsWith(mark, at) || /^---\r?$/.test(lineAt(text, at))) at = lineEndOf(text, at) + 1;
  return start < at && lineAt(text, at).trim() === "";
}

export function withoutDisabled(
  text: string,
  marks: Marks,
  fragments: readonly Fragment[],
  findings: Finding[],
): Finding[] {
  const mark = marks[0].trim();
  function scopeOf(comment: HostComment): Range {
    if (!comment.ownLine) return { start: lineStartOf(text, comment.start), end: comment.end };
    return isInHeader(text, comment, mark)
      ? { start: 0, end: Infinity }
      : statementAfter(text, comment.start, mark, fragments);
  }
  const scopes = commentsIn(text, marks).map((comment) => ({ ...scopeOf(comment), rules: comment.rules }));
  return findings.filter(
    ({ rule, span }) =>
      !scopes.some(
        ({ start, end, rules }) =>
          start <= span.start && span.start < end && (rules.includes(rule) || rules.includes("all")),
      ),
  );
}

/** The ways to put a comment above the line of an offset, the best first. */
export function commentEdits(text: string, marks: Marks, offset: number, rule: string): Edit[] {
  const start = Math.max(lineStartOf(text, offset), text.startsWith("\ufeff") ? 1 : 0);
  const above = commentsIn(text, marks).find(
    ({ end, ownLine, rules }) => ownLine && end === start - 1 && rules.length > 0,
  );
  if (above && /disable=[^=]*$/.test(text.slice(above.words.start, above.words.end)))
    return [{ start: above.words.end, end: above.words.end, text: `,${rule}` }];
  const line = lineAt(text, offset);
  const comment = `${marks[0]}shellbytes disable=${rule}${marks[1]}${line.endsWith("\r") ? "\r\n" : "\n"}`;
  // After a tab, make would take the comment for a command and print it.
  const indents = line.startsWith("\t") ? ["", indentOf(line)] : [indentOf(line)];
  return indents.map((indent) => ({ start, end: start, text: indent + comment }));
}
