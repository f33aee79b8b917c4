import { describe, expect, test } from "vitest";
import { SHELL_NAMES } from "../../server/src/dialects/dialect";
import { readCases, recordedBytes } from "../support/cases";
import { judge, spell } from "../support/judge";
import { traceOf } from "../support/trace";

describe.each(["bytes", "escapes", "parsing"])("the cases in %s.jsonl", (file) => {
  const cases = readCases(file);

  test.each(SHELL_NAMES)("are predicted in %s", (shell) => {
    const faults = cases.flatMap(({ name, script, stdout: { [shell]: recording } }) => {
      if (!recording) return [];
      const real = recordedBytes(recording);
      const predicted = traceOf(script, shell, { emptyEnvironment: true }).stdout;
      const verdict = judge(predicted, { stdout: real, clean: recording.clean });
      const holds = verdict === "exact" || (verdict === "partial" && !recording.exact);
      return holds ? [] : [{ name, verdict, real, predicted: spell(predicted) }];
    });
    expect(faults).toEqual([]);
  });
});
