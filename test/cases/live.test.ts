import { describe, expect, test } from "vitest";
import { readCases, recordedBytes } from "../support/cases";
import { sampleOf } from "../support/scale";
import { isInstalled, LIVE_SHELLS, runShell } from "../support/shells";

describe.each(["bytes", "escapes", "parsing"])("the recordings in %s.jsonl", (file) => {
  const cases = sampleOf(readCases(file), 5);

  test.for(LIVE_SHELLS)("are what %s writes", { timeout: 300_000 }, (shell, { skip }) => {
    skip(!isInstalled(shell), `${shell} is not available`);
    const faults = cases.flatMap(({ name, script, stdout: { [shell]: recording } }) => {
      if (!recording) return [];
      const recorded = recordedBytes(recording);
      const { stdout, clean } = runShell(shell, script);
      return stdout === recorded && clean === recording.clean ? [] : [{ name, recorded, stdout, clean }];
    });
    expect(faults).toEqual([]);
  });
});
