import { encloses, type Span } from "../../bytes/source";
import type { Command } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import type { SiteRun, View } from "../review";
import { routeOf, typedInvocationOf } from "./readers";

/** A question about which shell or which echo this is. */
const ASKS_FOR_SHELL =
  /\b(BASH|ZSH|KSH)_VERS|\$\{?BASH\b|(`|\$\()\s?(echo|printf) +(-[nev]|["']?\w*\\)|\becho -[ne][^|\n]{0,20}\| *grep/;
const MAX_QUESTION = 300;
const MAX_BRANCHES = 8;

/** The commands and words that decide whether a node's children run. */
function questionsOf(node: Node): readonly Span[] {
  if (node.kind === "if") return node.branches.slice(0, MAX_BRANCHES).flatMap(({ condition }) => condition.slice(0, 1));
  if (node.kind === "and-or") return node.commands.slice(0, 1);
  return node.kind === "case" ? [node.word] : [];
}

/** Whether a node compares what the probe printed, at once or in the next statement. */
function isTest(node: Node, probe: Command): boolean {
  if (node.kind === "assignment") {
    const next = node.source.text.slice(node.end, node.end + MAX_QUESTION);
    return /^[\s;]+(?:case|(?:if )?(?:\[\[?|test)) "?[xX]?\$\{?(\w+)/.exec(next)?.[1] === node.name;
  }
  if (node.kind === "case") return encloses(node.word, probe);
  return node.kind === "conditional" || (node.kind === "simple" && /^(\[|test)$/.test(typedInvocationOf(node).name));
}

/** Whether the script tries out its shell with this site, or runs it only after asking which shell it has. */
export function isShellAware({ site, run }: SiteRun, view: View): boolean {
  const ancestors = view.outline.ancestorsOf(site.command);
  const asks = ({ source, start, end }: Span): boolean =>
    ASKS_FOR_SHELL.test(source.text.slice(start, Math.min(end, start + MAX_QUESTION)));
  if (ancestors.some((node) => questionsOf(node).some(asks))) return true;
  if (run.fields.some(({ text }) => text.some((piece) => piece.via))) return false;
  const { end } = routeOf(run.destination, view);
  return (
    end.kind === "discarded" || (end.kind === "substitution" && ancestors.some((node) => isTest(node, site.command)))
  );
}
