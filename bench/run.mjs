// `npm run bench [-- SECTION...]`. docs/performance.md gives the method.
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { main } from "../scripts/programs.mjs";
import { installAndBuild } from "../scripts/setup.mjs";
import { benchCheck } from "./check.mjs";
import { benchLimits } from "./limits.mjs";
import { ROUNDS } from "./measure.mjs";
import { benchMemory } from "./memory.mjs";
import { benchScaling } from "./scaling.mjs";

const SECTIONS = new Map([
  ["check", benchCheck],
  // These two import a package, which a fresh clone does not have yet.
  ["server", async () => (await import("./server.mjs")).benchServer()],
  ["files", async () => (await import("./open-files.mjs")).benchOpenFiles()],
  ["scaling", benchScaling],
  ["memory", benchMemory],
  ["limits", benchLimits],
]);

await main(async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : [...SECTIONS.keys()];
  const unknown = names.find((name) => !SECTIONS.has(name));
  if (unknown) throw new Error(`No section "${unknown}". The sections are: ${[...SECTIONS.keys()].join(", ")}.`);
  if (!Number.isInteger(ROUNDS) || ROUNDS < 1) throw new Error("BENCH_ROUNDS must be a whole number, 1 or more.");
  installAndBuild();
  const machine = `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`${machine}, load ${loadavg()[0].toFixed(1)}; Node ${process.versions.node}; rounds: ${ROUNDS}.`);
  // A section that fails does not cost the others.
  for (const name of names) await main(SECTIONS.get(name));
});
