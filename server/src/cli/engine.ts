import { setFlagsFromString } from "node:v8";

/** The flags for speed are those of Node 20's V8; one that lacks a flag complains on standard error. */
function tune(flags: string): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(`${flags} --semi-space-growth-factor=16`);
}

/** The interpreter has many hot functions, and inlining into each keeps the optimiser busy for longer than it saves. */
const LITTLE_INLINING = "--max-inlined-bytecode-size-cumulative=100";

/** Each edit leaves a whole analysis behind, and by default the heap may grow fourfold before it is collected. */
export function tuneForServer(): void {
  setFlagsFromString("--heap-growing-percent=40");
  tune(LITTLE_INLINING);
}

/**
 * The optimiser would take a core from the threads that check files, and one file is done before its work pays.
 * The flags hold for all threads, and one that starts after they are set cannot use the bytecode from the build.
 */
export function tuneForFiles(count: number): void {
  tune(`--no-turbo-inlining --interrupt-budget=${count > 1 ? "1000000 --always-sparkplug" : "100000"}`);
}
