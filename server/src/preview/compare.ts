import { alternativesOf } from "../bytes/join";
import { knownPrefix, knownSuffix, type Text } from "../bytes/text";
import { SHELL_NAMES, type ShellName } from "../dialects/dialect";
import { DIALECTS } from "../dialects/shells";
import type { Evaluation } from "../evaluate/interpreter";
import type { Script } from "../syntax/tree";
import { hasGap, type Instance, keyOf } from "./outcome";
import { probeAt, recordOf, type Subject } from "./places";
import { reprinted } from "./reprint";
import { outcomeOf } from "./subjects";

/** Shells that give one result. There is no text where they never come to this place. */
export interface Group {
  readonly shells: readonly ShellName[];
  readonly text: Text | undefined;
}

export interface Comparison {
  /** The shown shell's group, then those with a target, then the others. */
  readonly groups: readonly Group[];
  /** The shown shell's run that is compared: the first that differs. */
  readonly instance: Instance;
  /** It has alternatives, and this is the first that differs. */
  readonly oneOfSeveral: boolean;
  /** Only the command was run again, with the shown shell's arguments. */
  readonly sameArguments: boolean;
}

/** `all` also keeps the shells that agree, and those whose result is a gap. */
export type Scope = "targets" | "differing" | "all";

/** Past either of these, tracing eight shells would make a hover lag. What is cached never decides the result. */
const MAX_TRACED_LENGTH = 30_000;
const MAX_TRACED_STEPS = 5000;

const NOT_REACHED = "not reached";
type Result = Text | typeof NOT_REACHED | undefined;

function tracedResults(
  evaluation: Evaluation,
  subject: Subject,
  shell: ShellName,
  shown: readonly Instance[],
): Result[] {
  const trace = evaluation.trace(shell);
  const probe = subject.kind === "probe" ? probeAt(trace, subject.probe.kind, subject.probe.at) : undefined;
  const same: Subject | undefined = subject.kind === "site" ? subject : probe && { kind: "probe", probe };
  const instances = same ? outcomeOf(evaluation, trace, same).instances : [];
  return shown.map(({ reach, call }, at) => {
    const other = at === 0 || instances.length === shown.length ? instances[at] : undefined;
    if (other?.reach === "supposed" && reach !== "supposed") return NOT_REACHED;
    return other?.call?.at.start === call?.at.start ? other?.text : undefined;
  });
}

/** For each shell, the result of each run. */
function reprintedResults(evaluation: Evaluation, subject: Subject, shells: readonly ShellName[]): Result[][] {
  if (subject.kind !== "site" || "redirect" in subject.site) return [];
  const { site } = subject;
  const trace = evaluation.trace(evaluation.targets.shown);
  const dialects = shells.map((shell) => DIALECTS[shell]);
  const byRun = recordOf(trace, site).runs.map((run) => reprinted(site, run, trace.dialect, dialects));
  return shells.map((_, index) => byRun.map((texts) => texts[index]));
}

/** Shells meet the same branches in the same order, so alternatives pair up if there are as many. */
function sideOf(result: Result, side: number, count: number): Result {
  const sides = typeof result === "object" ? alternativesOf(result) : [];
  return sides.length === count ? sides[side] : side === 0 && (count === 1 || sides.length === 0) ? result : undefined;
}

function gapNames(text: Text): string {
  return keyOf(text.filter(({ kind }) => kind === "gap"));
}

/** Whether two texts that read differently do so in their known bytes, and not just in how much is known. */
export function conflict(a: Text, b: Text): boolean {
  if ((!hasGap(a) && !hasGap(b)) || gapNames(a) === gapNames(b)) return true;
  const [startA, startB, endA, endB] = [knownPrefix(a), knownPrefix(b), knownSuffix(a), knownSuffix(b)];
  return !(startA.startsWith(startB) || startB.startsWith(startA)) || !(endA.endsWith(endB) || endB.endsWith(endA));
}

const readers = new WeakMap<Script, readonly ShellName[]>();

/** The shells that would not stop at the script's syntax. */
function readersOf(script: Script): readonly ShellName[] {
  const known = readers.get(script);
  if (known) return known;
  const features = [...new Set(script.lines.flatMap((line) => line.features))];
  const shells = SHELL_NAMES.filter((shell) => features.every((feature) => DIALECTS[shell].syntax.has(feature)));
  readers.set(script, shells);
  return shells;
}

function grouped(results: readonly (readonly [ShellName, Text | typeof NOT_REACHED])[]): Group[] {
  const groups = new Map<string | undefined, Group>();
  for (const [shell, result] of results) {
    const text = result === NOT_REACHED ? undefined : result;
    const key = text && keyOf(text);
    const { shells = [] } = groups.get(key) ?? {};
    groups.set(key, { shells: [...shells, shell], text: groups.get(key)?.text ?? text });
  }
  return [...groups.values()];
}

/** `undefined` if the shells agree, unless all of them are asked for. */
export function compareShells(evaluation: Evaluation, subject: Subject, scope: Scope): Comparison | undefined {
  const { script, targets } = evaluation;
  const trace = evaluation.trace(targets.shown);
  const { instances } = outcomeOf(evaluation, trace, subject);
  const costly = script.source.text.length > MAX_TRACED_LENGTH || trace.steps > MAX_TRACED_STEPS;
  const sameArguments = scope !== "all" && costly;
  const others = scope === "all" ? SHELL_NAMES : scope === "differing" ? readersOf(script) : [];
  const shells = [...new Set([...targets.shells, ...others])].filter((shell) => shell !== targets.shown);
  const results = sameArguments
    ? reprintedResults(evaluation, subject, shells)
    : shells.map((shell) => tracedResults(evaluation, subject, shell, instances));
  const comparisons = instances.flatMap((instance, at) =>
    alternativesOf(instance.text).map((text, side, sides): Comparison => {
      const kept = shells.flatMap((shell, index) => {
        const result = sideOf(results[index]?.[at], side, sides.length);
        if (result === undefined) return [];
        const telling = result !== NOT_REACHED && (keyOf(result) === keyOf(text) || conflict(text, result));
        return telling || scope === "all" || targets.shells.includes(shell) ? [[shell, result] as const] : [];
      });
      const groups = grouped([[targets.shown, text], ...kept]);
      return { groups, instance: { ...instance, text }, oneOfSeveral: sides.length > 1, sameArguments };
    }),
  );
  return comparisons.find(({ groups }) => groups.length > 1) ?? (scope === "all" ? comparisons[0] : undefined);
}

/** The groups in which a target certainly gives other bytes than the shown shell. */
export function conflictingTargets({ groups, instance }: Comparison, targets: readonly ShellName[]): Group[] {
  return groups
    .slice(1)
    .filter(
      ({ shells, text }) => text && conflict(instance.text, text) && shells.some((shell) => targets.includes(shell)),
    );
}
