import { setFlagsFromString } from "node:v8";

/** Each edit leaves a whole analysis behind, and by default the heap may grow fourfold before it is collected. */
export function tuneForServer(): void {
  setFlagsFromString("--heap-growing-percent=40");
}

/** With more files than this, V8's usual eagerness pays. */
const MAX_SHORT_RUN = 50;

/**
 * A short run ends before most optimised code has paid for its making, so only the hottest is optimised.
 * The flag is that of Node 20's V8; one that lacks a flag complains on standard error.
 */
export function tuneForFiles(count: number): void {
  if (count <= MAX_SHORT_RUN && process.versions.v8.startsWith("11.3."))
    setFlagsFromString("--interrupt-budget=500000");
}
