/** `check` found a warning or an error, or `fix --diff` has changes to show. */
export const FOUND = 1;
/** Wrong usage, or a file that could not be done. */
export const FAILED = 2;

/** The worst status of the run is the one that it ends with. */
export function raiseStatus(status: typeof FOUND | typeof FAILED): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

/** Does work whose status is a verdict on every file. If the process ends before it does, that status is not 0. */
export async function toTheEnd(work: () => Promise<void>): Promise<void> {
  const cutShort = (): void => {
    if (!process.exitCode) raiseStatus(FAILED);
  };
  process.once("exit", cutShort);
  await work();
  process.off("exit", cutShort);
}
