import fc from "fast-check";
import { expect, test } from "vitest";
import { judge, spell } from "../support/judge";
import { isLong } from "../support/scale";
import { isInstalled, runShell } from "../support/shells";
import { traceOf } from "../support/trace";
import { flowScripts, VALUES } from "./flow-scripts";

test.runIf(isInstalled("bash"))("the output under unknown conditions is true of every way through them", () => {
  let [exact, runs] = [0, 0];
  fc.assert(
    fc.property(flowScripts, (script) => {
      const { stdout } = traceOf(script);
      for (const [A, B, C] of VALUES) {
        const real = runShell("bash", script, { env: { A, B, C } });
        expect(judge(stdout, real), `${spell(stdout)} with ${A},${B},${C}`).toMatch(/^(exact|partial)$/);
        const tried = traceOf(script, "bash", { values: new Map(Object.entries({ A, B, C })) }).stdout;
        expect(judge(tried, real), `${spell(tried)} given ${A},${B},${C}`).toMatch(/^(exact|partial)$/);
        exact += Number(judge(tried, real) === "exact");
        runs++;
      }
    }),
    { seed: 1, numRuns: isLong ? 60 : 15 },
  );
  // A gap is never wrong, so the test must also see that there are predictions.
  expect(exact).toBeGreaterThan(runs * 0.75);
});
