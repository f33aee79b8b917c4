import { expect, test } from "vitest";
import { isInstalled } from "../support/shells";
import { compare, TRIALS } from "./differential";

// For a longer search: PRINTING_SEED=2 PRINTING_RUNS=10000 npx vitest run test/printing/differential
const SEED = Number(process.env.PRINTING_SEED ?? 1);
const RUNS = Number(process.env.PRINTING_RUNS ?? 250);

for (const trial of TRIALS) {
  const { name, shell, locale, options = [] } = trial;
  const setting = [shell, ...options, ...(locale ? ["the C locale"] : [])].join(", ");

  test.skipIf(!isInstalled(shell))(`random uses of ${name} agree with ${setting}`, { timeout: 300_000 }, () => {
    const { faults, exact } = compare(trial, SEED, RUNS);
    expect(faults).toEqual([]);
    // Gaps are never wrong, so a printer that gave nothing else would pass without this.
    expect(exact / RUNS).toBeGreaterThan(shell.startsWith("bash") ? 0.8 : 0.25);
  });
}
