// `npm run fuzz:analysis -- [--seconds N] [--seed N] SCRIPT...`: the whole analysis on mutants of real scripts.
// The scripts are read, never run. A mutant is on disk while it is analysed, so one that hangs is there to be found.
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { encodeUtf8 } from "../../server/src/analysis";
import { readSourced } from "../../server/src/files/script";
import { exercise } from "./exercise";
import { type Mutant, mutantsOf } from "./mutate";

const FOLDER = ".cache/fuzz-analysis";
const CURRENT = `${FOLDER}/current-${process.pid}.sh`;
/** Most mutants are of a part of a script, so that many can be tried. One in `WHOLE_EVERY` is of all of it. */
const WINDOW = 3000;
const WHOLE_EVERY = 25;

function excerpt(script: string, seed: number): string {
  if (seed % WHOLE_EVERY === 0 || script.length <= WINDOW) return script;
  const start = script.lastIndexOf("\n\n", (seed * 7919) % script.length) + 1;
  return script.slice(start, start + WINDOW);
}

async function faultOf({ text, cursors, shell }: Mutant): Promise<string | undefined> {
  writeFileSync(CURRENT, encodeUtf8(text), "latin1");
  try {
    await exercise(text, cursors, shell);
    return undefined;
  } catch (error) {
    return String((error as Error).stack)
      .split("\n")
      .slice(0, 4)
      .join("\n");
  }
}

async function main(): Promise<void> {
  const options = { seconds: { type: "string", default: "60" }, seed: { type: "string", default: "1" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const scripts = positionals.flatMap((path) => readSourced(path)?.text ?? []);
  if (scripts.length === 0) throw new Error("Name at least one script that can be read.");
  mkdirSync(FOLDER, { recursive: true });
  const end = performance.now() + Number(values.seconds) * 1000;
  const seen = new Set<string>();
  let [passed, failed] = [0, 0];
  for (let seed = Number(values.seed); performance.now() < end; seed++) {
    const [mutant] = mutantsOf(excerpt(scripts[seed % scripts.length], seed), seed, 1);
    const fault = await faultOf(mutant);
    if (fault === undefined) passed++;
    else failed++;
    if (fault === undefined || seen.has(fault.replace(/\d+/g, ""))) continue;
    seen.add(fault.replace(/\d+/g, ""));
    renameSync(CURRENT, `${FOLDER}/${seed}.sh`);
    console.log(`${FOLDER}/${seed}.sh, shell ${mutant.shell ?? "as detected"}, cursors ${mutant.cursors}\n${fault}\n`);
  }
  rmSync(CURRENT, { force: true });
  console.log(`${passed} passed, ${failed} failed`);
  if (failed > 0) process.exitCode = 1;
}

void main();
