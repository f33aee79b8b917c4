import { type Span, textOf } from "../bytes/source";
import { countBelow } from "./frame";
import { lineEndOf, lineStartOf, skipBlankLines } from "./scanning";
import type { Command, Script } from "./tree";
import { type Node, walk } from "./walk";

/** One `key=value`. The span is that pair. */
export interface Pair extends Span {
  readonly key: string;
  /** Without its quotes. */
  readonly value: string;
}

/** A comment that starts with `shellbytes` or `shellcheck`. */
export interface ToolComment {
  readonly tool: "shellbytes" | "shellcheck";
  readonly comment: Span;
  /** What follows the tool's name. */
  readonly words: Span;
  /** The comment has its line to itself. */
  readonly ownLine: boolean;
  /** It stands before the script's first command. */
  readonly leading: boolean;
  /** The outermost command that starts right after the comment, with only comments and blank lines between. */
  readonly next: Command | undefined;
  /** What it applies to as ShellCheck sees it: `next` with its here-docs, or the `case` item that comes next. */
  readonly covers: Span | undefined;
}

export interface Directive extends Pair, ToolComment {}

const MENTION = /#[ \t]*shell(?:bytes|check)[ \t:-]/g;
const OPENING = /^#[ \t]*(shellbytes|shellcheck)(?=[ \t:-])/;
const PAIR = /[ \t]+([a-z-]+)=(?:"([^"]*)"|'([^']*)'|((?:[^\s,#]|,[ \t]*(?![a-z-]+=))*))/y;

interface Candidate {
  /** The line that mentions a tool. */
  readonly from: number;
  readonly to: number;
  /** Where the next token after that line starts. */
  readonly following: number;
  /** The first offset on the line after all that is code. */
  codeEnd: number;
  next: Command | undefined;
  covers: Span | undefined;
}

function candidatesIn(text: string): Candidate[] {
  const candidates: Candidate[] = [];
  for (const { index } of text.matchAll(MENTION)) {
    const last = candidates.at(-1);
    if (last && index < last.to) continue;
    const from = lineStartOf(text, index);
    const to = lineEndOf(text, index);
    const following = last && last.following > to ? last.following : skipBlankLines(text, to);
    candidates.push({ from, to, following, codeEnd: from, next: undefined, covers: undefined });
  }
  return candidates;
}

const NOT_COMMANDS: ReadonlySet<Node["kind"]> = new Set([
  ...(["word", "literal", "ansi", "double", "parameter", "substitution", "arithmetic", "process", "unread"] as const),
  ...(["assignment", "array", "redirect", "herestring", "heredoc"] as const),
]);

function isCommand(node: Node): node is Command {
  return !NOT_COMMANDS.has(node.kind);
}

function withDocuments({ source, start, end }: Span, nodes: Node | readonly Node[]): Span {
  let last = end;
  walk(nodes, (node) => {
    if (node.kind === "heredoc") last = Math.max(last, (node.terminator ?? node.body).end);
  });
  return { source, start, end: last };
}

/** Finds, for each candidate, the code on its line and the command after it. */
function place(script: Script, candidates: readonly Candidate[]): void {
  const ends = candidates.map(({ to }) => to);
  const followings = candidates.map(({ following }) => following);
  const markCode = ({ start, end }: Span): void => {
    for (let at = countBelow(ends, start), line = candidates[at]; line && line.from < end; line = candidates[++at]) {
      line.codeEnd = Math.max(line.codeEnd, end);
    }
  };
  const attach = (start: number, next: Command | undefined, covers: () => Span): void => {
    let span: Span | undefined;
    for (
      let at = countBelow(followings, start), line = candidates[at];
      line?.following === start;
      line = candidates[++at]
    ) {
      if (line.covers) return;
      line.next = next;
      line.covers = span ??= covers();
    }
  };
  const visit = (node: Node): void => {
    if (node.kind === "literal" || (node.kind === "parameter" && !node.operation)) markCode(node);
    else if (node.kind === "unread") markCode(node);
    else if (node.kind === "heredoc") markCode(node.delimiter);
    else if (isCommand(node) && node.end > node.start) attach(node.start, node, () => withDocuments(node, node));
    if (node.kind !== "case") return;
    for (const { patterns, body } of node.items) {
      const [first] = patterns;
      if (!first) continue;
      const start = script.source.text[first.start - 1] === "(" ? first.start - 1 : first.start;
      attach(start, undefined, () => withDocuments({ ...first, end: (body.at(-1) ?? first).end }, body));
    }
  };
  for (const { start, end, commands } of script.lines) {
    if ((candidates[countBelow(followings, start)]?.from ?? Infinity) <= end) walk(commands, visit);
  }
}

function commentOn(script: Script, { from, to, codeEnd, next, covers }: Candidate): ToolComment[] {
  const { source, lines } = script;
  const hash = codeEnd < to ? source.text.slice(codeEnd, to).indexOf("#") : -1;
  if (hash < 0) return [];
  const start = codeEnd + hash;
  const text = source.text.slice(start, to).replace(/\r$/, "");
  const opening = OPENING.exec(text);
  if (!opening) return [];
  const tool = opening[1] === "shellbytes" ? "shellbytes" : "shellcheck";
  const comment = { source, start, end: start + text.length };
  const ownLine = source.text.slice(from, start).trim() === "";
  // With CRLF, an empty line is a command to the shell, but not to the author.
  const leading = start < (lines.find((line) => source.text[line.start] !== "\r")?.start ?? Infinity);
  return [{ tool, comment, words: { ...comment, start: start + opening[0].length }, ownLine, leading, next, covers }];
}

/** The pairs that the words of a comment start with. */
export function pairsIn(words: Span): Pair[] {
  const { source, start } = words;
  const text = textOf(words);
  const pairs: Pair[] = [];
  PAIR.lastIndex = 0;
  for (let pair = PAIR.exec(text); pair; pair = PAIR.exec(text)) {
    const key = pair[1] ?? "";
    const value = pair[2] ?? pair[3] ?? (pair[4] ?? "").replace(/[ \t]/g, "");
    pairs.push({ source, start: start + pair.index + pair[0].indexOf(key), end: start + PAIR.lastIndex, key, value });
  }
  return pairs;
}

interface Found {
  readonly comments: readonly ToolComment[];
  readonly directives: readonly Directive[];
}

const foundByScript = new WeakMap<Script, Found>();

function foundIn(script: Script): Found {
  let found = foundByScript.get(script);
  if (found) return found;
  const candidates = candidatesIn(script.source.text);
  if (candidates.length > 0) place(script, candidates);
  const comments = candidates.flatMap((candidate) => commentOn(script, candidate));
  const directives = comments.flatMap((comment) => pairsIn(comment.words).map((pair) => ({ ...pair, ...comment })));
  found = { comments, directives };
  foundByScript.set(script, found);
  return found;
}

/** In source order. Text in a string or a here-doc is never a comment. */
export function toolCommentsOf(script: Script): readonly ToolComment[] {
  return foundIn(script).comments;
}

export function directivesOf(script: Script): readonly Directive[] {
  return foundIn(script).directives;
}

/** The path that the nearest `# shellcheck source=` over a command gives. */
export function sourceDirective(script: Script, command: Span): string | undefined {
  return directivesOf(script).findLast(
    ({ key, ownLine, covers }) =>
      key === "source" && ownLine && covers !== undefined && covers.start <= command.start && command.end <= covers.end,
  )?.value;
}
