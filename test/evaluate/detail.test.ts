import { expect, test } from "vitest";
import { DIALECTS } from "../../server/src/dialects/shells";
import { interpret } from "../../server/src/evaluate/run/interpret";
import type { Run, Trace } from "../../server/src/evaluate/state/record";
import { parseScript } from "../../server/src/syntax/parse";
import { sampleOf, scriptOf } from "../fuzz/generate";
import { readCases } from "../support/cases";
import { spell } from "../support/judge";
import { isLong } from "../support/scale";

/** Beside a background job, only the run for the sites can tell what a function named echo wrote. */
function outputOf({ provider, output }: Run, script: string) {
  return (provider === "function" || provider === "alias") && script.includes("& wait") ? "" : spell(output);
}

function recordOf(trace: Trace, script: string) {
  return {
    stdout: spell(trace.stdout),
    probes: trace
      .probesAt(script.length >> 1)
      .map(({ kind, samples }) => [kind, samples.map(({ value }) => spell(value))]),
    sites: [...trace.sites.values()].map(({ runs }) =>
      runs.map((run) => [outputOf(run, script), run.status, run.reach, run.destination.kind, run.events.length]),
    ),
    happenings: trace.happenings.map(({ event, reach }) => [event.kind, event.at.start, reach]),
  };
}

const scripts = [
  ...readCases("findings").map(({ script }) => script),
  ...Array.from({ length: isLong ? 300 : 20 }, (_, seed) => scriptOf(sampleOf(seed).tree)),
];

test.each(["bash", "dash"] as const)("a run for the sites alone gives the answers of a full run, in %s", (shell) => {
  for (const text of scripts) {
    const script = parseScript({ text });
    const [lean, full] = (["sites", "all"] as const).map((detail) =>
      recordOf(interpret(script, DIALECTS[shell], { parse: parseScript }, "", detail).whole(), text),
    );
    expect(lean, text).toEqual(full);
  }
});
