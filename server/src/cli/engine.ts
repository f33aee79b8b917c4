import { setFlagsFromString } from "node:v8";

/** Each edit leaves a whole analysis behind, and by default the heap may grow fourfold before it is collected. */
export function tuneForServer(): void {
  setFlagsFromString("--heap-growing-percent=40");
}

/** With more files than this, optimised code pays for its making. */
const MAX_SHORT_RUN = 50;

/**
 * A short run ends before that, and the optimiser would take a core from the threads that check files.
 * The flag is that of Node 20's V8; one that lacks a flag complains on standard error.
 */
export function tuneForFiles(count: number): void {
  if (count > MAX_SHORT_RUN || !process.versions.v8.startsWith("11.3.")) return;
  setFlagsFromString(count > 1 ? "--interrupt-budget=8000000" : "--interrupt-budget=500000");
}
