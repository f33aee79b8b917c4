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

export function checkpointOf(m: Machine, lines: number, last: Line, terms: string): Checkpoint {
  return { lines, last, terms, progress: copyProgress(m, new Map()) };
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
