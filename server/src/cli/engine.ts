import { setFlagsFromString } from "node:v8";

/** Each edit leaves a whole analysis behind, and by default the heap may grow fourfold before it is collected. */
export function tuneForServer(): void {
  setFlagsFromString("--heap-growing-percent=40");
}

/**
 * A command ends before most optimised code has paid for itself, so only the hottest is compiled.
 * The flag is that of Node 20's V8; one that lacks a flag complains on standard error.
 */
export function tuneForCommand(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=500000");
}
