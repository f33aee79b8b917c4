import { bytesOf, type Piece } from "../../bytes/text";
import { type Evaluation, replay } from "../../evaluate/interpreter";
import type { HereDoc, Script, Simple, Site } from "../../syntax/tree";
import { type Node, walk } from "../../syntax/walk";
import { ifsIsCertain } from "./certainty";
import { hasEveryRun, runsOf } from "./runs";

// What the replay of one command cannot see.

const mentionsByScript = new WeakMap<Script, Map<string, boolean>>();

/** Whether the script matches a pattern anywhere. The answer is kept. */
export function mentions({ script }: Evaluation, pattern: RegExp): boolean {
  const answers = mentionsByScript.get(script) ?? new Map<string, boolean>();
  const answer = answers.get(pattern.source) ?? pattern.test(script.source.text);
  mentionsByScript.set(script, answers.set(pattern.source, answer));
  return answer;
}

/** The script has a function or an alias of this name, which may be in force at any site. */
export function redefines(evaluation: Evaluation, name: string): boolean {
  const { targets, trace } = evaluation;
  return (
    targets.shells.some((shell) => trace(shell).functions.has(name)) ||
    mentions(evaluation, new RegExp(`\\balias\\s[^\\n]{0,200}\\b${name}=|\\b(?:enable -n|disable) ${name}\\b`))
  );
}

const ASSIGNS = /\+\+|--|<<=|>>=|(?<![=!<>])=(?!=)/;
const PER_PROCESS = new Set(["RANDOM", "BASHPID", "BASH_SUBSHELL", "ZSH_SUBSHELL"]);

function actsOnShell(node: Node): boolean {
  if (node.kind === "arithmetic") return ASSIGNS.test(node.expression.text) || /RANDOM/.test(node.expression.text);
  if (node.kind !== "parameter") return node.kind === "unread";
  const { name, index, operation } = node;
  if (PER_PROCESS.has(name) || ASSIGNS.test(index?.text ?? "")) return true;
  if (operation?.kind === "slice") return ASSIGNS.test(`${operation.offset.text} ${operation.length?.text ?? ""}`);
  return operation?.kind === "default" && (operation.operator === "=" || operation.operator === "?");
}

/** Whether a node or one inside it passes a test. Commands in `$(…)` run in their own shell, and are left out. */
export function holds(nodes: readonly Node[], test: (node: Node) => boolean): boolean {
  let found = false;
  for (const node of nodes) {
    walk(node, (inner) => {
      found ||= test(inner);
      return !found && inner.kind !== "substitution" && inner.kind !== "process";
    });
  }
  return found;
}

/** The expansions that assign a variable or may end the shell, so that it matters whether a subshell makes them. */
export function effectsIn(nodes: readonly Node[]): Node[] {
  const effects: Node[] = [];
  walk(nodes, (node) => {
    if (actsOnShell(node)) effects.push(node);
    return node.kind !== "substitution" && node.kind !== "process";
  });
  return effects;
}

export function hasEffects(nodes: readonly Node[]): boolean {
  return effectsIn(nodes).length > 0;
}

export function runsCommands(nodes: readonly Node[]): boolean {
  return holds(nodes, (node) => node.kind === "substitution" || node.kind === "process");
}

/** What `"$*"` joins with at a site, in the runs that are in sight. */
export function separatorAt(evaluation: Evaluation, site: Site): "space" | "other" | "unknown" {
  const { targets, trace } = evaluation;
  if (!targets.shells.some((shell) => trace(shell).variables.has("IFS"))) return "space";
  const joined = runsOf(evaluation, site).map(({ shell, run }) => {
    const replayed = replay(evaluation, shell, run.entry, 'set -- a b; printf %s "$*"');
    return replayed && bytesOf(replayed.stdout);
  });
  if (joined.some((bytes) => bytes !== undefined && bytes !== "a b")) return "other";
  return joined.includes(undefined) || !hasEveryRun(evaluation, site) ? "unknown" : "space";
}

/** Whether `"$*"` joins with a space, whoever runs the site. */
export function joinsWithSpace(evaluation: Evaluation, site: Site): boolean {
  return ifsIsCertain(evaluation, site) && separatorAt(evaluation, site) === "space";
}

const NOUNSET = /\bset(?: +[-+]\w+){0,3} +-[a-zA-Z]{0,20}u|\bno_?unset\b/;
const ERREXIT = /\bset(?: +[-+]\w+){0,3} +-[a-zA-Z]{0,20}e|\berr_?exit\b/;

/** Under `set -u` with no `set -e`, an unset variable ends only the process that expands it. */
export function unsetMayEndShell(evaluation: Evaluation, site: Site): boolean {
  const { flags } = evaluation.targets;
  if (!flags.includes("u") && !mentions(evaluation, NOUNSET)) return false;
  if (flags.includes("e") || mentions(evaluation, ERREXIT)) return false;
  const mayBeUnset = (piece: Piece): boolean => piece.kind === "gap" && /^\$\{?\w+\}?$/.test(piece.name);
  return runsOf(evaluation, site).some(
    ({ run }) => run.output.some(mayBeUnset) || run.events.some(({ kind }) => kind === "doubt"),
  );
}

/** Past these there is no fix, as its proof would keep the editor waiting. */
const MAX_EXPANSIONS = { simple: 500, heredoc: 5000 };

export function isTooLong(command: Simple | HereDoc): boolean {
  let count = 0;
  return holds(
    [command],
    (node) =>
      node.kind !== "literal" &&
      node.kind !== "double" &&
      node.kind !== "word" &&
      ++count > MAX_EXPANSIONS[command.kind],
  );
}
