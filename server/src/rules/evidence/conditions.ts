import { type Span, textOf } from "../../bytes/source";
import type { Text } from "../../bytes/text";
import type { Node } from "../../syntax/walk";
import type { SiteRun, View } from "../review";

const MAX_QUESTION = 300;
const MAX_BRANCHES = 8;

/** The commands and words that decide whether a node's children run. */
export function questionsOf(node: Node): readonly Span[] {
  if (node.kind === "if") return node.branches.slice(0, MAX_BRANCHES).flatMap(({ condition }) => condition.slice(0, 1));
  if (node.kind === "and-or") return node.commands.slice(0, Math.min(node.commands.length - 1, MAX_BRANCHES));
  return node.kind === "case" ? [node.word] : [];
}

/** The source text of the conditions around a command. */
export function conditionsAround(command: Span, { outline }: View): string[] {
  return outline
    .ancestorsOf(command)
    .flatMap(questionsOf)
    .filter(({ start, end }) => end <= command.start || start >= command.end)
    .map(({ source, start, end }) => source.text.slice(start, Math.min(end, start + MAX_QUESTION)));
}

/**
 * Whether the site may not run with these bytes, as a condition around it looks at their variable:
 * `[ "$n" != none ] && printf %d "$n"`. The record has the value all the same.
 */
export function isRuledOut(bytes: Text, { site, run }: SiteRun, view: View): boolean {
  const via = bytes.find((piece) => piece.via)?.via;
  const name = run.reach !== "certain" && via && /^\$\{?(\w+)/.exec(textOf(via))?.[1];
  if (!name) return false;
  // A test for an empty value rules out only that.
  const looksAtValue = new RegExp(`(?<!-[nz] "?)\\$\\{?${name}\\b(?!\\}?"? \\])`);
  return conditionsAround(site.command, view).some((condition) => looksAtValue.test(condition));
}
