import { type Span, textOf } from "../../bytes/source";
import type { Finding } from "../../rules/finding";
import { directivesOf } from "../../syntax/directives";
import type { Script } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import { insert } from "../edits";
import type { Edit } from "../fix";
import type { Proposal } from "../fixer";
import { titledRewrite } from "../titles";
import { ancestorsOf, indentAt, lineAt, parentsAt, rowAt, startsRow } from "../writing/place";

/** The nodes whose inside is text, where `#` starts no comment. */
const TEXTS: ReadonlySet<Node["kind"]> = new Set(["word", "heredoc", "herestring", "redirect", "assignment", "broken"]);

function commentFor({ rule }: Finding): string {
  return `# shellbytes disable=${rule}`;
}

function lineEndAt({ source, start }: Span): string {
  return textOf(rowAt(source, start)).endsWith("\r") ? "\r\n" : "\n";
}

/** The commands and `case` items around an offset that are not inside any text, innermost first. */
function statementsAround(script: Script, offset: number): Span[] {
  const nodes = [...parentsAt(script, offset).keys()];
  const innermost = nodes.findLast(({ start, end }) => start <= offset && offset < end);
  const around = innermost ? [innermost, ...ancestorsOf(script, innermost)] : [];
  // A `$(…)` of several lines holds commands, unless it is itself in quotes or a here-doc.
  const isText = (node: Node): boolean =>
    node.kind === "substitution"
      ? node.backticks
      : ["heredoc", "double", "parameter", "arithmetic", "unread", "broken"].includes(node.kind);
  return around.slice(around.findLastIndex(isText) + 1).flatMap((node): Span[] => {
    if (node.kind !== "case")
      return TEXTS.has(node.kind) || /^(literal|ansi|array|substitution|process)$/.test(node.kind) ? [] : [node];
    const pattern = node.items.findLast(({ patterns }) => (patterns[0]?.start ?? Infinity) <= offset)?.patterns[0];
    const start = pattern && (node.source.text[pattern.start - 1] === "(" ? pattern.start - 1 : pattern.start);
    return start === undefined ? [node] : [{ source: node.source, start, end: node.end }, node];
  });
}

function takesCommentAbove(statement: Span): boolean {
  const { source } = statement;
  const { start } = rowAt(source, statement.start);
  const isContinued = start > 0 && /^(?![ \t]*#)[^]*\\$/.test(textOf(rowAt(source, start - 1)));
  return startsRow(statement) && !isContinued;
}

function above(script: Script, statement: Span, finding: Finding): Edit {
  const { start } = rowAt(script.source, statement.start);
  const existing = directivesOf(script).find(
    ({ tool, key, ownLine, comment, source, end }) =>
      tool === "shellbytes" &&
      key === "disable" &&
      ownLine &&
      rowAt(source, comment.start).end === start - 1 &&
      /\w/.test(source.text.charAt(end - 1)),
  );
  if (existing) return insert(existing.end, `,${finding.rule}`);
  return insert(start, indentAt(script.source, start) + commentFor(finding) + lineEndAt(statement));
}

/** At the end of the finding's line, if that is not inside a word and has no comment yet. */
function after(script: Script, finding: Finding): Edit | undefined {
  const row = rowAt(script.source, finding.span.start);
  const texts = [...parentsAt(script, finding.span.start).keys()].filter(
    ({ kind }) => kind === "word" || kind === "broken",
  );
  const onRow = texts.filter(({ start, end }) => start <= row.end && end > row.start);
  const codeEnd = onRow.reduce((last, { end }) => Math.max(last, end), row.start);
  const isTaken =
    codeEnd > row.end || /[#\\]/.test(script.source.text.slice(codeEnd, row.end)) || textOf(row).endsWith("\r");
  return isTaken || onRow.length === 0 || lineAt(script, row.end)?.recovered
    ? undefined
    : insert(row.end, ` ${commentFor(finding)}`);
}

/** Under the shebang, with a blank line after it. That line has no CR, which the shell would run. */
function inHeader({ source }: Script, finding: Finding): Edit | undefined {
  const hasShebang = /^\ufeff?#!/.test(source.text);
  const start = hasShebang ? rowAt(source, 0).end + 1 : 0;
  if (start > source.text.length || (!hasShebang && source.text.startsWith("\ufeff"))) return undefined;
  const blank = textOf(rowAt(source, start)).trim() === "" ? "" : "\n";
  return insert(start, commentFor(finding) + lineEndAt({ source, start: 0, end: 0 }) + blank);
}

/** A comment that silences a finding, as near to it as a comment may stand. */
export function disableRule(script: Script, finding: Finding): Proposal | undefined {
  const { span, rule } = finding;
  const isAboutFile = rule === "carriage-return" || (span.start === 0 && span.source.text.startsWith("\ufeff"));
  const statement = isAboutFile ? undefined : statementsAround(script, span.start).find(takesCommentAbove);
  const row = rowAt(span.source, span.start);
  const isNear =
    statement &&
    (statement === finding.command ||
      (statement.start >= row.start && rowAt(span.source, statement.end).start === row.start));
  const near =
    (isNear || isAboutFile ? undefined : after(script, finding)) ?? (statement && above(script, statement, finding));
  const edit = near ?? inHeader(script, finding);
  if (!edit) return undefined;
  const title = titledRewrite(`Disable ${rule} for this ${near ? "line" : "file"}`, true);
  return { title, keepsBytes: true, edits: [edit] };
}
