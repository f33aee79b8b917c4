import { indexAt, lineStarts, positionAt, type Source, type Span, textOf } from "../../bytes/source";
import type { Command, Line, Script } from "../../syntax/tree";
import { forEachChild, type Node } from "../../syntax/walk";

const startsByScript = new WeakMap<Script, readonly number[]>();
const parentsByLine = new WeakMap<Line, Map<Node, Node | undefined>>();

/** The last line that starts at or before an offset, which also owns the here-doc bodies that follow it. */
export function lineAt(script: Script, offset: number): Line | undefined {
  const starts = startsByScript.get(script) ?? script.lines.map(({ start }) => start);
  startsByScript.set(script, starts);
  const line = script.lines[indexAt(starts, offset)];
  return line && line.start <= offset ? line : undefined;
}

/** Every node of the top-level commands at an offset, with its parent. Parents come first. */
export function parentsAt(script: Script, offset: number): ReadonlyMap<Node, Node | undefined> {
  const line = lineAt(script, offset);
  if (!line) return new Map();
  const known = parentsByLine.get(line);
  if (known) return known;
  const parents = new Map<Node, Node | undefined>(line.commands.map((command) => [command, undefined]));
  // A Map's iterator also visits the entries that are added on the way.
  for (const node of parents.keys()) forEachChild(node, (child) => void parents.set(child, node));
  parentsByLine.set(line, parents);
  return parents;
}

/** Innermost first. */
export function ancestorsOf(script: Script, node: Node): Node[] {
  const parents = parentsAt(script, node.start);
  const ancestors: Node[] = [];
  for (let parent = parents.get(node); parent; parent = parents.get(parent)) ancestors.push(parent);
  return ancestors;
}

/** The physical line around an offset, without its newline. */
export function rowAt(source: Source, offset: number): Span {
  const starts = lineStarts(source);
  const { line } = positionAt(source, offset);
  return { source, start: starts[line] ?? 0, end: (starts[line + 1] ?? source.text.length + 1) - 1 };
}

export function indentAt(source: Source, offset: number): string {
  const blanks = /[ \t]*/y;
  blanks.lastIndex = rowAt(source, offset).start;
  return blanks.exec(source.text)?.[0] ?? "";
}

export function startsRow({ source, start }: Span): boolean {
  return rowAt(source, start).start + indentAt(source, start).length === start;
}

export function isBlankAfter({ source, end }: Span): boolean {
  const rest = /[ \t]*(?:\n|$)/y;
  rest.lastIndex = end;
  return rest.test(source.text);
}

/** Where a node stands, as far as that changes how its text is read. */
export interface Nesting {
  /** Innermost first. */
  readonly ancestors: readonly Node[];
  readonly inBackticks: boolean;
  readonly inDocument: boolean;
  /** From the text as typed to the text as the shell reads it. */
  readonly read: (typed: Span | string) => string;
  /** The inverse of `read`. */
  readonly write: (text: string) => string;
}

/** One pair of backticks. Directly inside double quotes, it also takes the backslash off `\"`. */
interface Backticks {
  readonly inQuotes: boolean;
}

export function readBackticks(typed: string, inQuotes: boolean): string {
  return typed.replace(inQuotes ? /\\([$`\\"])/g : /\\([$`\\])/g, "$1");
}

function writeBackticks(text: string, { inQuotes }: Backticks): string {
  return text.replace(inQuotes ? /\\(?=[$`\\"\n]|$)|[`"]/g : /\\(?=[$`\\"\n]|$)|`/g, "\\$&");
}

/** `undefined` where the shells disagree on how the text there is read. */
export function placeOf(script: Script, node: Node, extent: Span = node): Nesting | undefined {
  const ancestors = ancestorsOf(script, node);
  const typed = textOf(extent);
  const levels: Backticks[] = [];
  for (const [index, ancestor] of ancestors.entries()) {
    if (ancestor.kind === "unread") return undefined;
    if (ancestor.kind === "heredoc" && ancestor.stripsTabs && typed.includes("\n")) return undefined;
    if (ancestor.kind !== "substitution" || !ancestor.backticks) continue;
    const [parent, owner] = [ancestors[index + 1], ancestors[index + 2]];
    const isContested = owner?.kind === "heredoc" || owner?.kind === "parameter" || owner?.kind === "arithmetic";
    if (isContested && parent?.kind !== "double" && typed.includes('\\"')) return undefined;
    levels.push({ inQuotes: parent?.kind === "double" });
  }
  return {
    ancestors,
    inBackticks: levels.length > 0,
    inDocument: ancestors.some((ancestor) => ancestor.kind === "heredoc"),
    read: (from: Span | string): string =>
      levels.reduceRight(
        (text, { inQuotes }) => readBackticks(text, inQuotes),
        typeof from === "string" ? from : textOf(from),
      ),
    write: (text: string): string => levels.reduce(writeBackticks, text),
  };
}

/** It is one of a list of commands, and nothing tests its status, so that another may follow it. */
export function isStatement(script: Script, command: Command): boolean {
  const [parent] = ancestorsOf(script, command);
  if (parent?.kind === "if") return parent.branches.every(({ condition }) => !condition.includes(command));
  if (parent?.kind === "while") return !parent.condition.includes(command);
  return !parent || parent.kind === "case" || ("body" in parent && Array.isArray(parent.body));
}
