import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { COMMAND } from "../scripts/root.mjs";
import { debianFile } from "./cache.mjs";

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

export const SCRATCH = mkdtempSync(join(tmpdir(), "shellbytes-bench-"));
process.once("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

export function scratchFile(name, text) {
  writeFileSync(join(SCRATCH, name), text);
  return join(SCRATCH, name);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** One whole process: wall time, peak resident memory by GNU time, and a status, which is 124 past the time cap. */
export function measure(command, capSeconds = 300) {
  const report = join(SCRATCH, "peak");
  const time = debianFile("time", "usr/bin/time");
  const capped = ["timeout", "--foreground", "--kill-after=2", String(capSeconds), ...command];
  const start = performance.now();
  const { status, stderr, error } = spawnSync(time, ["--quiet", "--format=%M", `--output=${report}`, ...capped], {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (error) throw error;
  return { ms: performance.now() - start, mb: Number(readFileSync(report, "utf8")) / 1024, status, stderr, command };
}

export const shellbytes = (...args) => [process.execPath, COMMAND, ...args];

/** The median time and the highest peak. Statuses 0 and 1 are answers; a run that fails is no measurement. */
export function summarise(runs) {
  const failed = runs.find(({ status }) => status !== 0 && status !== 1);
  if (failed)
    throw new Error(`${failed.command.join(" ")} ended with status ${failed.status}:\n${failed.stderr.slice(0, 2000)}`);
  return { ms: median(runs.map(({ ms }) => ms)), mb: Math.max(...runs.map(({ mb }) => mb)) };
}

export const measureRounds = (command) => summarise(Array.from({ length: ROUNDS }, () => measure(command)));

export const countLines = (path) => readFileSync(path, "latin1").split("\n").length - 1;
