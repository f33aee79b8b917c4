// `npm run soak -- [STEPS] [SEED]`: the soak test at length, with the server's memory after each tenth.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "./client";
import { soak } from "./soak";

const CHECKPOINTS = 10;
/** The heap may end at this many times its size after the second tenth, by when the code is compiled. */
const MAX_GROWTH = 1.25;

const [steps = 10_000, seed = 1] = process.argv.slice(2).map(Number);
const scratch = mkdtempSync(join(tmpdir(), "shellbytes-memory-"));
const report = join(scratch, "usage.json");
const PROBE = `
  import { renameSync, writeFileSync } from "node:fs";
  const report = ${JSON.stringify(report)};
  process.on("SIGUSR2", () => {
    gc();
    writeFileSync(report + "~", JSON.stringify(process.memoryUsage()));
    renameSync(report + "~", report);
  });`;
const heaps: number[] = [];

async function measure(step: number, { child }: Client) {
  child.kill("SIGUSR2");
  while (!existsSync(report)) await sleep(20);
  const { heapUsed, rss } = JSON.parse(readFileSync(report, "utf8"));
  rmSync(report);
  heaps.push(heapUsed);
  const megabytes = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
  console.log(`after ${step} steps: heap ${megabytes(heapUsed)}, resident ${megabytes(rss)}`);
}

async function main() {
  if (!Number.isInteger(steps / CHECKPOINTS) || steps <= 0 || !Number.isInteger(seed)) {
    throw new Error(`usage: npm run soak -- [STEPS] [SEED], where STEPS is a multiple of ${CHECKPOINTS}`);
  }
  const options = { nodeArguments: ["--expose-gc", "--import", `data:text/javascript,${encodeURIComponent(PROBE)}`] };
  const { compared, faults } = await soak({ seed, steps, checkpoints: CHECKPOINTS, options, onCheckpoint: measure });
  const growth = heaps[CHECKPOINTS - 1] / heaps[1];
  console.log(
    `${compared} answers equal a fresh server's; ${faults.length} faults logged; heap × ${growth.toFixed(2)}`,
  );
  for (const fault of new Set(faults)) console.log(fault);
  if (faults.length > 0 || growth > MAX_GROWTH) process.exitCode = 1;
}

void main().finally(() => rmSync(scratch, { recursive: true }));
