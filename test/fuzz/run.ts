// npm run fuzz -- [--count N | --seconds N] [--seed S] [--shell NAME] [--grammar NAME]
// Script number i has the seed S + i, so `--seed S --count 1` repeats one finding.
import { parseArgs } from "node:util";
import { INSTALLED_SHELLS } from "../support/shells";
import { describeWrong, type Result, tryAll } from "./compare";
import { PROFILES, sampleOf, scriptOf } from "./generate";
import { shrink } from "./shrink";

const SCRIPTS_AT_ONCE = 25;
const VERDICTS = ["exact", "partial", "caveat", "wrong", "skipped"] as const;

function refuse(message: string): never {
  console.error(
    `${message}\nUsage: npm run fuzz -- [--count N | --seconds N] [--seed S] [--shell NAME] [--grammar NAME]`,
  );
  process.exit(2);
}

function readOptions() {
  const text = { type: "string" } as const;
  try {
    return parseArgs({ options: { count: text, seconds: text, seed: text, shell: text, grammar: text } }).values;
  } catch (error) {
    return refuse(error instanceof Error ? error.message : String(error));
  }
}

const options = readOptions();

function wholeNumber(name: "count" | "seconds" | "seed"): number | undefined {
  const given = options[name];
  if (given !== undefined && !/^\d{1,15}$/.test(given)) refuse(`--${name} takes a whole number, not "${given}".`);
  return given === undefined ? undefined : Number(given);
}

const seconds = wholeNumber("seconds") ?? Infinity;
const count = wholeNumber("count") ?? (seconds === Infinity ? 1000 : Infinity);
const firstSeed = wholeNumber("seed") ?? Date.now();
const shells = INSTALLED_SHELLS.filter((shell) => shell === (options.shell ?? shell));
if (!INSTALLED_SHELLS.includes("dash")) refuse("dash is needed to start the other shells.");
if (shells.length === 0) refuse(`--shell takes one of ${INSTALLED_SHELLS.join(", ")}.`);
const profiles = PROFILES.filter(({ name }) => !options.grammar || name.split("+").includes(options.grammar));
if (profiles.length === 0) refuse("--grammar takes the name of a file in test/fuzz/grammar, without .txt.");

const deadline = Date.now() + seconds * 1000;
const tally = new Map(shells.map((shell) => [shell, { exact: 0, partial: 0, caveat: 0, wrong: 0, skipped: 0 }]));
const reported = new Set<string>();
let done = 0;
let lastWrong = firstSeed - 1;

function report(wrong: Result): void {
  const shrunk = Date.now() < deadline ? shrink(wrong) : wrong;
  const key = shrunk.shell + scriptOf(shrunk.sample.tree);
  if (!reported.has(key)) console.log(`WRONG ${describeWrong(shrunk)}\n`);
  reported.add(key);
}

console.log(`Seeds from ${firstSeed}, in ${shells.join(", ")}\n`);
while (done < count && Date.now() < deadline) {
  const samples = Array.from({ length: Math.min(SCRIPTS_AT_ONCE, count - done) }, (_, index) =>
    sampleOf(firstSeed + done + index, profiles),
  );
  const trials = samples.flatMap((sample) =>
    sample.profile.shells.filter((shell) => shells.includes(shell)).map((shell) => ({ sample, shell })),
  );
  for (const result of tryAll(trials)) {
    const counts = tally.get(result.shell);
    if (counts) counts[result.verdict]++;
    if (result.verdict !== "wrong" || result.sample.seed === lastWrong) continue;
    lastWrong = result.sample.seed;
    report(result);
  }
  done += samples.length;
}

console.table(Object.fromEntries(tally), VERDICTS);
console.log(`${done} scripts; the last ${firstSeed + done - 1 - lastWrong} in a row had no wrong byte.`);
process.exitCode = reported.size > 0 ? 1 : 0;
