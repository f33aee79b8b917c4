import { type Span, textOf } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import { holesIn } from "../../rules/evidence/holes";
import type { Command, List, Script, Site } from "../../syntax/tree";
import { type Node, walk } from "../../syntax/walk";
import { ancestorsOf, lineAt } from "../writing/place";
import { hasEveryRun, type TargetRun, valuesOf } from "./runs";
import { plainWordsOf, surveyOf } from "./survey";

// A preview shows the values in sight. A fix that promises the same bytes must also hold when another file sources
// this one and calls its functions, and whatever an eval, a sourced file or a trap assigns. So it counts on a value
// only where the script's own text settles it.

const MAX_LINES_ABOVE = 20;

function every(root: Node | readonly Node[], test: (node: Node) => boolean): boolean {
  let holds = true;
  walk(root, (node) => (holds &&= test(node)));
  return holds;
}

function runsCode({ kind }: Node): boolean {
  return kind === "substitution" || kind === "process" || kind === "unread";
}

/** The function whose body holds a site. */
export function functionAround(script: Script, site: Site): string | undefined {
  return ancestorsOf(script, site.command).find((node) => node.kind === "function")?.name;
}

/** Nothing but the script's own text has run by the end of the top-level command around a place. */
function followsOwnText({ script }: Evaluation, { start }: Span): boolean {
  const { firstUnseen, hasTrap } = surveyOf(script);
  return !hasTrap && firstUnseen > (lineAt(script, start)?.end ?? Infinity);
}

/** Every value that the variable gets is typed in the script, or is made of such values. */
function isSpelledOut(script: Script, name: string, seen = new Set<string>()): boolean {
  if (seen.has(name)) return true;
  const { assigned, handedOver } = surveyOf(script);
  const values = assigned.get(name);
  seen.add(name);
  const isTyped = (node: Node): boolean =>
    node.kind === "parameter" ? node.prefix !== "!" && isSpelledOut(script, node.name, seen) : !runsCode(node);
  return values !== undefined && !handedOver.has(name) && every(values, isTyped);
}

/** These assign nothing but what is typed among their words, and call no function. */
const INERT = /^(?:echo|printf|\[|test|:|true|false|shift|local|export|readonly|return|exit|break|continue)$/;

function leavesAlone(evaluation: Evaluation, root: Node | readonly Node[], name: string): boolean {
  const { functions } = evaluation.trace(evaluation.targets.shown);
  const isInert = (node: Node): boolean => {
    if (node.kind !== "simple") return node.kind !== "broken" && !runsCode(node);
    const [command = "", option] = plainWordsOf(node);
    return node.words.length === 0 || (INERT.test(command) && !functions.has(command) && option !== "-v");
  };
  const named = new RegExp(`(?<![\\w$]|\\$\\{)${name}\\b|\\$\\{${name}:?=`);
  return every(root, isInert) && [root].flat().every((node) => !named.test(textOf(node)));
}

function isText(root: Node | readonly Node[]): boolean {
  return every(root, (node) => /^(?:word|double|literal|ansi)$/.test(node.kind) && holesIn(node).length === 0);
}

function assignsText(command: Command, name: string): boolean {
  if (command.kind !== "simple") return false;
  const [keyword, ...rest] = command.words;
  const isDeclared = keyword?.kind === "word" && /^(?:local|export|readonly)$/.test(keyword.text);
  const words = isDeclared ? rest : [...command.assignments, ...command.words];
  const last = words.findLast((word) => word.kind === "assignment" && word.name === name);
  const isAssigned = last?.kind === "assignment" && !last.append && !last.index && isText(last.value);
  return isAssigned && words.every((word) => word.kind === "assignment" && (word === last || isText(word.value)));
}

/** What a compound command may run before one of its parts, the nearest last. Only `straight` is sure to run. */
function leadUpTo(parent: Node, child: Node): { straight: List; other: readonly Node[] } {
  const before = (list: List | undefined): List => list?.slice(0, Math.max(0, list.indexOf(child as Command))) ?? [];
  switch (parent.kind) {
    case "group":
    case "subshell":
    case "substitution":
      return { straight: before(parent.body), other: [] };
    case "if": {
      const bodies = [...parent.branches.map(({ body }) => body), parent.otherwise];
      return { straight: bodies.flatMap(before), other: parent.branches.flatMap(({ condition }) => condition) };
    }
    case "for":
    case "while":
      return { straight: before(parent.body), other: [parent] };
    default:
      return { straight: [], other: [parent] };
  }
}

/** On every way to the site, the variable was given plain text, and only inert commands have run since. */
function isAssignedAbove(evaluation: Evaluation, site: Site, name: string): boolean {
  const { script } = evaluation;
  if (surveyOf(script).hasTrap || !/^[A-Za-z_]/.test(name)) return false;
  /** `undefined` if the list does not decide it. */
  const lookBack = (list: List): boolean | undefined => {
    const decisive = list.findLast((command) => !leavesAlone(evaluation, command, name));
    return decisive && assignsText(decisive, name);
  };
  let child: Node = site.command;
  for (const parent of ancestorsOf(script, child)) {
    if (parent.kind === "function") return false;
    const { straight, other } = leadUpTo(parent, child);
    const verdict = lookBack(straight);
    if (verdict !== undefined) return verdict;
    if (parent.kind === "for" && parent.name.text === name)
      return parent.body.includes(child as Command) && parent.words !== undefined && isText(parent.words);
    if (!leavesAlone(evaluation, other, name)) return false;
    child = parent;
  }
  const line = lineAt(script, child.start);
  const lines = line ? script.lines.slice(0, script.lines.indexOf(line) + 1).slice(-MAX_LINES_ABOVE) : [];
  const commands = lines.flatMap((each) => each.commands);
  return lookBack(commands.slice(0, commands.indexOf(child as Command))) ?? false;
}

function isAtOwnTopLevel(evaluation: Evaluation, site: Site): boolean {
  // A script inside another text gets its variables from there.
  const { script } = evaluation;
  return !script.source.within && functionAround(script, site) === undefined && followsOwnText(evaluation, site);
}

/** Whether the values that the recorded runs give a variable are the only ones that it can have at a site. */
export function variableIsCertain(evaluation: Evaluation, site: Site, name: string): boolean {
  if (isAtOwnTopLevel(evaluation, site) && isSpelledOut(evaluation.script, name)) return true;
  return isAssignedAbove(evaluation, site, name);
}

function isCertain(evaluation: Evaluation, site: Site, part: Node): boolean {
  return every(part, (node) => {
    const computes = node.kind === "arithmetic" || (node.kind === "parameter" && (node.index ?? node.operation));
    if (computes && !isAtOwnTopLevel(evaluation, site)) return false;
    if (node.kind === "parameter") return node.prefix !== "!" && variableIsCertain(evaluation, site, node.name);
    return !runsCode(node) && holesIn(node).length === 0;
  });
}

/** Every value that an expansion or a word can bring to a command is known. */
export function isSettled(
  { evaluation, site, runs }: { evaluation: Evaluation; site: Site; runs: readonly TargetRun[] },
  { word, part }: { word: Span; part: Node },
): boolean {
  return valuesOf(runs, word, part).known && hasEveryRun(evaluation, site) && isCertain(evaluation, site, part);
}

/**
 * Whether IFS can only be what it is in the recorded runs. A function that the script itself calls, and that it does
 * not export, is taken to be called with the IFS that the script has.
 */
export function ifsIsCertain(evaluation: Evaluation, site: Site): boolean {
  const { script } = evaluation;
  const name = functionAround(script, site);
  const { firstUnseen, hasTrap, setsIfs, called, exportsFunctions } = surveyOf(script);
  const isOwn =
    name === undefined
      ? followsOwnText(evaluation, site)
      : firstUnseen === Infinity && !hasTrap && !setsIfs && !exportsFunctions && called.has(name);
  return isOwn || isAssignedAbove(evaluation, site, "IFS");
}
