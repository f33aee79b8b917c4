import { setFlagsFromString } from "node:v8";

/** Each edit leaves a whole analysis behind, and by default the heap may grow fourfold before it is collected. */
export function tuneForServer(): void {
  setFlagsFromString("--heap-growing-percent=40");
}

/** With more files than this, optimised code pays for its making. */
const MAX_SHORT_RUN = 50;

/**
 * A short run ends before that, and the optimiser would take a core from the threads that check files.
 * The flags are those of Node 20's V8; one that lacks a flag complains on standard error. They hold for all threads,
 * and one that starts after they are set cannot use the bytecode from the build.
 */
export function tuneForFiles(count: number): void {
  if (count > MAX_SHORT_RUN || !process.versions.v8.startsWith("11.3.")) return;
  setFlagsFromString(`--interrupt-budget=${count > 1 ? 8_000_000 : 500_000} --semi-space-growth-factor=16`);
}
