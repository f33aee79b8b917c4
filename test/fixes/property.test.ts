import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits, MAX_FIX_PASSES } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { keepsItsWord, runsOr, seed } from "./promise";
import { type Generated, scripts } from "./scripts";

const numRuns = runsOr(12, 200);

test("every fix keeps its word in the real shells, and every result parses", { timeout: Infinity }, async () => {
  const offered = new Map<string, number>();
  await fc.assert(
    fc.asyncProperty(scripts, (generated) => keepsItsWord(generated, offered)),
    { numRuns, seed },
  );
  if (process.env.FIX_RUNS) console.info(Object.fromEntries(offered));
  expect(offered.get("echo-to-printf")).toBeGreaterThan(numRuns / 4);
});

test("fixing everything comes to an end", { timeout: Infinity }, async () => {
  const converges = async ({ script }: Generated): Promise<void> => {
    let text = script;
    for (let pass = 0; pass < MAX_FIX_PASSES; pass++) {
      const { edits } = (await analyseScript(text, { preset: "strict" })).fixes.all({ unsafe: true });
      if (edits.length === 0) return;
      text = applyEdits(text, edits);
    }
    throw new Error(`still changing:\n${text}`);
  };
  await fc.assert(fc.asyncProperty(scripts, converges), { numRuns, seed });
});
