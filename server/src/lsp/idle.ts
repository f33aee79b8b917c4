/** Runs background steps one at a time, and only while nobody types or waits for an answer. */
export interface Idle {
  readonly postpone: (milliseconds: number) => void;
  /** The messages that have arrived are read before the step begins. */
  readonly run: <Result>(step: () => Result | Promise<Result>) => Promise<Result>;
}

const sleep = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Long work awaits it between its steps. It fails once nobody wants the result. */
export type Pause = () => Promise<void>;

const SLICE_MS = 25;

/** Lets other messages in after each slice of work, and then calls `stopIfUnwanted`. */
export function createPause(stopIfUnwanted: () => void): Pause {
  let sliceEnd = performance.now() + SLICE_MS;
  return async () => {
    if (performance.now() < sliceEnd) return;
    await sleep(0);
    stopIfUnwanted();
    sliceEnd = performance.now() + SLICE_MS;
  };
}

export function createIdle(): Idle {
  let busyUntil = 0;
  let lastTurn = Promise.resolve();

  async function nextTurn(): Promise<void> {
    do await sleep(Math.max(2, busyUntil - performance.now()));
    while (performance.now() < busyUntil);
  }

  return {
    postpone(milliseconds: number): void {
      busyUntil = Math.max(busyUntil, performance.now() + milliseconds);
    },
    run<Result>(step: () => Result | Promise<Result>): Promise<Result> {
      const turn = lastTurn.then(nextTurn);
      const result = turn.then(step);
      // Queued after `step`, so that the next pause is counted from the end of this step's work.
      lastTurn = turn.then(() => undefined);
      return result;
    },
  };
}
