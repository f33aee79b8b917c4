import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits, MAX_FIX_PASSES } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { keepsItsWord } from "./promise";
import { type Generated, scripts } from "./scripts";

// FIX_RUNS=5000 FIX_SEED=7 npx vitest run test/fixes/property
const numRuns = Number(process.env.FIX_RUNS ?? 40);
const seed = Number(process.env.FIX_SEED ?? 1);

test("every fix keeps its word in the real shells, and every result parses", { timeout: Infinity }, async () => {
  const offered = new Map<string, number>();
  await fc.assert(
    fc.asyncProperty(scripts, (generated) => keepsItsWord(generated, offered)),
    { numRuns, seed },
  );
  if (process.env.FIX_RUNS) console.info(Object.fromEntries(offered));
  expect(offered.get("echo-to-printf")).toBeGreaterThan(numRuns / 3);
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
