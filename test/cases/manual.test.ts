import { expect, test } from "vitest";
import type { ShellName } from "../../server/src/dialects/dialect";
import { readCases, recordedBytes } from "../support/cases";
import { judge, spell } from "../support/judge";
import { LIVE_SHELLS } from "../support/shells";
import { traceOf } from "../support/trace";

// Model-written scripts for the corners of bash's manual, recorded by record.ts.
const cases = readCases("manual");

function resultsIn(shell: ShellName) {
  return cases.flatMap(({ name, script, stdout: { [shell]: recording } }) => {
    if (!recording) return [];
    const real = { stdout: recordedBytes(recording), clean: recording.clean };
    const predicted = traceOf(script, shell, { emptyEnvironment: true }).stdout;
    return [{ name, real, predicted: spell(predicted), verdict: judge(predicted, real) }];
  });
}

test.each(LIVE_SHELLS)("no corner of the manual has a wrong byte in %s", (shell) => {
  expect(resultsIn(shell).filter(({ verdict }) => verdict === "wrong")).toEqual([]);
});

test("three in four of the scripts that bash runs cleanly are predicted in full", () => {
  const clean = resultsIn("bash").filter(({ real }) => real.clean);
  expect(clean.filter(({ verdict }) => verdict === "exact").length / clean.length).toBeGreaterThanOrEqual(0.75);
});
