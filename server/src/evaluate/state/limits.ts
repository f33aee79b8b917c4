// Work is counted in steps, about one for each command, so that results do not depend on the machine.

const BASE_STEPS = 60_000;

/**
 * Loops and calls are followed for about one more step for every eight characters of the script. It grows in strides,
 * so that an edit seldom changes it, and with it what the lines before the edit do.
 */
export function stepsFor(text: string): number {
  return BASE_STEPS + ((text.length >> 15) << 12);
}

/** The steps for the code that was not followed, and one more for every eight characters. */
export const SWEEP_STEPS = 20_000;
/** One loop may take this share of the steps that are left, so that the loops after it are still followed. */
export const LOOP_SHARE = 2 / 3;
/** A loop gets this many even when none are left. */
export const MIN_LOOP_STEPS = 100;
/** The steps for a loop whose body meets unknown conditions, where more turns tell little more. */
export const MAX_UNCERTAIN_LOOP_STEPS = 400;
/** The turns of a `while` loop that may each be the last, and that learn nothing new. */
export const MAX_IDLE_TURNS = 2;
/** The steps for such turns where the loop cannot be left, as in a daemon's `while true`. */
export const MAX_IDLE_STEPS = 1000;
/** Under an unknown condition, a loop of more characters than this is not followed turn by turn. */
export const MAX_UNCERTAIN_LOOP_LENGTH = 4000;
/** The steps for one function's calls under unknown conditions. */
export const MAX_UNCERTAIN_CALL_STEPS = 200;
/** Commands inside one another, through calls, `eval` and `source`. */
export const MAX_DEPTH = 600;
/** Nested syntax may add to that up to here, which the JavaScript stack still holds. */
export const MAX_NESTED_DEPTH = 800;
/** A simple command adds this much to the depth, as it takes more of the stack than a compound one. */
export const SIMPLE_DEPTH = 3;
export const MAX_SOURCED_FILES = 50;
/** The words from one word's braces, and the elements of one array. */
export const MAX_WORDS = 20_000;
/** The runs, samples and events that are kept for one place. */
export const MAX_RUNS = 24;
export const MAX_SAMPLES = 4;
/** How many runs of one command or assignment the record keeps. */
export const KEPT_RUNS = 2 * MAX_SAMPLES;

/** How much of the budget a function has had. */
export interface Spending {
  steps: number;
  forks: number;
  /** When its outermost running call began. */
  runningSince: number | undefined;
}

export interface Budget {
  steps: number;
  /** The step after which no more loops and calls are followed. */
  deadline: number;
  sweepDeadline: number;
  /** How often paths have parted. */
  forks: number;
  /** By the definition of each function. */
  readonly spending: Map<object, Spending>;
}
