import type { ShellName } from "../../dialects/names";
import type { Line } from "../../syntax/tree";
import type { Machine, Progress } from "../machine/machine";
import { controlAtRest } from "../state/control";
import { copyValues, newLearned } from "../state/learned";
import { addSites, copyRecorder, type Recorder } from "../state/recorder";
import { copyState } from "../state/state";

// A run can go on from where an earlier one stood, if the lines up to there are the same.

export interface Checkpoint {
  /** How many lines had run. */
  readonly lines: number;
  /** The last of them. `recall` drops the checkpoint after an edit before it, and a whole new parse has another object here. */
  readonly last: Line;
  /** All else that the run rested on. */
  readonly terms: string;
  readonly progress: Progress;
}

function copyProgress({ state, control, budget, learned, recorder }: Progress, siteAt: Recorder["siteAt"]): Progress {
  return {
    state: copyState(state),
    control: controlAtRest(control),
    budget: { ...budget, spending: copyValues(budget.spending, (spending) => ({ ...spending })) },
    learned: newLearned(learned),
    recorder: copyRecorder(recorder, siteAt),
  };
}

/** Each checkpoint copies the record so far, so they stand this many steps apart. */
const STRIDE = 4000;

/** Before the line with the index `lines`. Of those closer than a stride, only that of the latest edit is kept. */
export function leaveCheckpoint(
  m: Machine,
  { checkpoints }: Legacy,
  lines: number,
  edited: boolean,
  terms: string,
): void {
  const last = m.script.lines[lines - 1];
  const stepsAt = (index: number): number => checkpoints.at(index)?.progress.budget.steps ?? 0;
  if (!last || checkpoints.at(-1)?.lines === lines || !(edited || m.budget.steps - stepsAt(-1) >= STRIDE)) return;
  if (stepsAt(-1) - stepsAt(-2) < STRIDE) checkpoints.pop();
  checkpoints.push({ lines, last, terms, progress: copyProgress(m, new Map()) });
}

function readsAlike({ world }: Machine, { learned: { sourced, named } }: Progress): boolean {
  return [...sourced].every(([path, script]) => {
    const now = world.read?.(path, named.has(path));
    return now?.text === script?.source.text && now?.encode === script?.source.encode;
  });
}

/** Moves a new machine on to a checkpoint. Returns whether that holds for its script. */
export function resume(m: Machine, { lines, last, terms, progress }: Checkpoint, termsNow: string): boolean {
  if (m.script.lines[lines - 1] !== last || terms !== termsNow || !readsAlike(m, progress)) return false;
  Object.assign(m, copyProgress(progress, m.recorder.siteAt));
  for (const script of m.learned.sourced.values()) if (script) addSites(m.recorder, script);
  return true;
}

/** What one shell's run leaves for the runs over later versions of the script. */
export interface Legacy {
  /** In the order of their lines. */
  checkpoints: Checkpoint[];
  /** What the last whole run cost. */
  steps: number | undefined;
}

/** Where the runs over the versions of a script leave word for each other. */
export interface Relay {
  readonly checkpoints: Map<ShellName, Legacy>;
  /** The index of the line that was edited last, which is likely to be edited again. */
  readonly edited: number;
}

export function legacyOf({ checkpoints }: Relay, shell: ShellName): Legacy {
  const legacy = checkpoints.get(shell) ?? { checkpoints: [], steps: undefined };
  checkpoints.set(shell, legacy);
  return legacy;
}
