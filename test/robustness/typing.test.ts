import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readCases } from "../support/cases";
import { isLong, sampleOf } from "../support/scale";
import { exercise } from "./exercise";
import { type Mutant, mutantsOf } from "./mutate";

const EXAMPLES = readdirSync("examples").map((name) => readFileSync(`examples/${name}`, "utf8"));

async function faultsOf(mutants: readonly Mutant[]) {
  expect(mutants.length).toBeGreaterThan(100);
  const faults: object[] = [];
  for (const mutant of mutants) {
    await exercise(mutant.text, mutant.cursors, mutant.shell).catch((error) => faults.push({ ...mutant, error }));
  }
  return faults.slice(0, 3);
}

test("every prefix of the examples is analysed without a fault", async () => {
  const prefixes = EXAMPLES.flatMap((text) =>
    Array.from({ length: text.length + 1 }, (_, end) => ({
      text: text.slice(0, end),
      cursors: [end],
      shell: undefined,
    })),
  );
  expect(await faultsOf(sampleOf(prefixes, 9))).toEqual([]);
});

test("mutants of the examples are analysed without a fault", async () => {
  expect(await faultsOf(EXAMPLES.flatMap((text) => mutantsOf(text, 1, isLong ? 150 : 30)))).toEqual([]);
});

test.each(["bytes", "findings", "fixes"] as const)(
  "mutants of the %s cases are analysed without a fault",
  async (suite) => {
    const mutants = readCases(suite).flatMap(({ script }, seed) => mutantsOf(script, seed, 3));
    expect(await faultsOf(sampleOf(mutants, Math.floor(mutants.length / 101)))).toEqual([]);
  },
);
