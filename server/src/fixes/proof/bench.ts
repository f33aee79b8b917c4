import type { Bytes } from "../../bytes/encoding";
import { alternativesOf } from "../../bytes/join";
import type { Text } from "../../bytes/text";
import { type Evaluation, replay, type Replayed } from "../../evaluate/interpreter";
import type { Site } from "../../syntax/tree";
import { variableIsCertain } from "./certainty";
import { runsOf, type TargetRun } from "./runs";

/** Stands for a gap in a shape. No byte is written so. */
export const GAP = "\uffff";

const PARAMETER = /\$\{?[#!]?([A-Za-z_]\w*|[1-9@*])/g;

/** A value that no command treats specially. */
const PLAIN_SAMPLE = "x";
/** None starts with a dash: a gap that echo takes for an option is the one difference excused. */
const AWKWARD_SAMPLES: readonly Bytes[] = ["", " a  b\t* %s %\n\n'\"c ", "a\\tb\\\\c\\101\\0102\\x43\\e\\"];

/** The old and the new text, run from one state with the same values. */
export interface Trial extends TargetRun {
  readonly before: Replayed;
  readonly after: Replayed;
}

interface Setting extends TargetRun {
  readonly sample: Bytes | undefined;
  /** The variables that are gaps, whatever the run gave them. */
  readonly unknown?: readonly string[] | undefined;
  readonly before: Replayed;
}

/** Runs rewrites of one piece of a script beside the original, in every target. */
export interface Bench {
  /** One trial for each run, with a plain sample in its gaps. `undefined` if the new text does not parse. */
  readonly trials: (after: string) => readonly Trial[] | undefined;
  /** Whether nothing tells the two apart: in any run, with the gaps as they are or holding any sample. */
  readonly agrees: (after: string) => boolean;
}

/** Each text that an output may be, with `GAP` for what is not known. */
export function shapesOf(text: Text): string[] {
  const shapeOf = (alternative: Text): string =>
    alternative.map((piece) => (piece.kind === "known" ? piece.bytes : GAP)).join("");
  return [...new Set(alternativesOf(text).map((alternative) => shapeOf(alternative).replace(/\uffff+/g, GAP)))].sort();
}

export function sameShapes(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((shape, index) => shape === b[index]);
}

function readAlike(a: Text | undefined, b: Text | undefined): boolean {
  return a && b ? sameShapes(shapesOf(a), shapesOf(b)) : a === b;
}

function hasGap({ stdout, changed }: Replayed): boolean {
  return [stdout, ...changed.values()].some((text) => text && shapesOf(text).some((shape) => shape.includes(GAP)));
}

export function sameVariables({ before, after }: Trial): boolean {
  const names = new Set([...before.changed.keys(), ...after.changed.keys()]);
  return [...names].every(
    (name) =>
      before.changed.has(name) === after.changed.has(name) &&
      readAlike(before.changed.get(name), after.changed.get(name)),
  );
}

export function sameOutcome(trial: Trial): boolean {
  const { before, after } = trial;
  return readAlike(before.stdout, after.stdout) && before.status === after.status && sameVariables(trial);
}

export function sameWhereKnown(trial: Trial): boolean {
  return hasGap(trial.before) || hasGap(trial.after) ? sameVariables(trial) : sameOutcome(trial);
}

/** The new text fails nowhere that the old one worked, and is as well understood. */
export function isNoWorse({ before, after }: Trial): boolean {
  const fails = ({ status }: Replayed): boolean => status !== 0 && status !== "unknown";
  return after.doubts.length <= before.doubts.length && (!fails(after) || fails(before));
}

/** Whether the new output is what `expected` makes of the old, wherever both are known. */
export function turnsInto({ before, after }: Trial, expected: (old: Bytes) => Bytes): boolean {
  if (hasGap(before) || hasGap(after)) return true;
  return sameShapes([...new Set(shapesOf(before.stdout).map(expected))].sort(), shapesOf(after.stdout));
}

/**
 * `original` is the old text as the shell reads it, without the redirections that would hide its output. `revise`
 * gives the values that the new text gets, where the fix also edits those.
 */
export function benchOf(evaluation: Evaluation, site: Site, original: string, revise?: (value: Text) => Text): Bench {
  const names = [...new Set(Array.from(original.matchAll(PARAMETER), ([, name = ""]) => name))];
  const play = ({ shell, run, sample, unknown }: Omit<Setting, "before">, text?: string): Replayed | undefined =>
    replay(evaluation, shell, run.entry, text ?? original, {
      fill: sample === undefined ? undefined : () => sample,
      unknown,
      revised: revise && text !== undefined ? { names, revise } : undefined,
    });
  const settingOf = ({ shell, run, unknown }: Omit<Setting, "before" | "sample">, sample?: Bytes): Setting[] => {
    const before = play({ shell, run, unknown, sample });
    return before ? [{ shell, run, unknown, sample, before }] : [];
  };
  const tryOn = (settings: readonly Setting[], text: string): Trial[] | undefined => {
    const trials: Trial[] = [];
    for (const setting of settings) {
      const after = play(setting, text);
      if (!after) return undefined;
      const trial = { ...setting, after };
      // A sample may reach a gap in one text only, such as the names that a glob finds.
      const isUneven = setting.sample !== undefined && hasGap(setting.before) && !sameOutcome(trial);
      const unfilled = isUneven ? settingOf(setting) : undefined;
      trials.push(...(unfilled ? (tryOn(unfilled, text) ?? []) : [trial]));
    }
    return trials;
  };

  const asTheyAre = runsOf(evaluation, site).flatMap((target) => settingOf(target));
  const plain = asTheyAre.flatMap((each) => (hasGap(each.before) ? settingOf(each, PLAIN_SAMPLE) : each));
  /** Samples take the place of every value that could come from elsewhere, so one run in each shell will do. */
  const openSettings = (): Setting[] => {
    const unknown = names.filter((name) => !variableIsCertain(evaluation, site, name));
    const gapped = asTheyAre.filter(({ before }) => unknown.length > 0 || hasGap(before));
    const firsts = gapped.filter(({ shell }, index) => gapped[index - 1]?.shell !== shell);
    return unknown.length > 0 ? firsts.flatMap((each) => settingOf({ ...each, unknown })) : firsts;
  };
  let sampled: Setting[] | undefined;
  let awkward: Setting[] | undefined;
  const tried = new Map<string, Trial[] | undefined>();

  const trials = (after: string): Trial[] | undefined => {
    if (!tried.has(after)) tried.set(after, plain.length > 0 ? tryOn(plain, after) : undefined);
    return tried.get(after);
  };
  const agrees = (after: string): boolean => {
    if (!trials(after)?.every((trial) => sameOutcome(trial) && isNoWorse(trial))) return false;
    sampled ??= openSettings();
    awkward ??= sampled.flatMap((setting) => AWKWARD_SAMPLES.flatMap((sample) => settingOf(setting, sample)));
    return Boolean(tryOn(sampled, after)?.every(isNoWorse) && tryOn(awkward, after)?.every(sameOutcome));
  };
  return { trials, agrees };
}

export function dropsLastNewline(trial: Trial): boolean {
  return isNoWorse(trial) && turnsInto(trial, (old) => old.replace(/\n$/, ""));
}
