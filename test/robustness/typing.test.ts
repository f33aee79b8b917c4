import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readCases } from "../support/cases";
import { exercise } from "./exercise";
import { type Mutant, mutantsOf } from "./mutate";

const EXAMPLES = readdirSync("examples").map((name) => [name, readFileSync(`examples/${name}`, "utf8")]);

async function faultsOf(mutants: readonly Mutant[]) {
  expect(mutants.length).toBeGreaterThan(100);
  const faults: object[] = [];
  for (const mutant of mutants) {
    await exercise(mutant.text, mutant.cursors, mutant.shell).catch((error) => faults.push({ ...mutant, error }));
  }
  return faults.slice(0, 3);
}

test.each(EXAMPLES)("every prefix of %s is analysed without a fault", async (_name, text) => {
  const prefixes = Array.from({ length: text.length + 1 }, (_, end) => ({
    text: text.slice(0, end),
    cursors: [end],
    shell: undefined,
  }));
  expect(await faultsOf(prefixes)).toEqual([]);
});

test.each(EXAMPLES)("mutants of %s are analysed without a fault", async (_name, text) => {
  expect(await faultsOf(mutantsOf(text, 1, 150))).toEqual([]);
});

test.each(["bytes", "findings", "fixes"] as const)(
  "mutants of the %s cases are analysed without a fault",
  async (suite) => {
    expect(await faultsOf(readCases(suite).flatMap(({ script }, seed) => mutantsOf(script, seed, 3)))).toEqual([]);
  },
);
