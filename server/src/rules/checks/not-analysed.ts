import { type Span, textOf } from "../../bytes/source";
import { excerpt } from "../../preview/visible";
import { endsScript } from "../../syntax/ending";
import { lineEndOf } from "../../syntax/scanning";
import { aroundSpan } from "../evidence/flat";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

const MAX_CAUSE = 160;
/** In a document, `<name>` and `...` stand for what the reader fills in. */
const PLACEHOLDER = /<[^\s<>][^<>]*>|\.\.\.|\u2026/;

/** What closes a statement that could not be read, and holds nothing to check. */
const LOOSE_END = /^\s*(?:[\w*|"-]*\)"?|[{}]|;;|fi|do(?:ne)?|then|else|esac)\s*$/;

function firstLineOf({ source, start, end }: Span): Span {
  return { source, start, end: Math.min(end, lineEndOf(source.text, start)) };
}

function sentence(cause: string): string {
  return `${excerpt(cause, MAX_CAUSE).replace(/\.$/, "")}.`;
}

function isSketch(span: Span): boolean {
  const { before, after } = aroundSpan({ ...span, end: span.start });
  return span.source.within !== undefined && PLACEHOLDER.test(before + after);
}

function* check({ script, views }: Review): Iterable<Report> {
  // The shell never reads what follows.
  const end = script.lines.find(({ commands }) => commands.some(endsScript))?.end ?? Infinity;
  for (const [index, problem] of script.problems.entries()) {
    if (problem.start >= end || isSketch(problem) || (index > 0 && LOOSE_END.test(textOf(firstLineOf(problem)))))
      continue;
    yield {
      span: firstLineOf(problem),
      message: () => `This could not be read, so it is not checked: ${sentence(problem.message)}`,
    };
  }
  for (const { shell, trace } of views) {
    for (const { at, cause } of trace.skipped) {
      yield { span: firstLineOf(at), shells: [shell], message: () => `This is not checked: ${sentence(cause)}` };
    }
  }
}

export const notAnalysed = {
  id: "not-analysed",
  summary: "Some text was not analysed; the message gives the cause.",
  level: "info",
  preset: "default",
  shellcheck: [],
  yieldsInFileTo: ["carriage-return", "heredoc-unterminated", "invisible-character"],
  check,
} as const satisfies Rule;
