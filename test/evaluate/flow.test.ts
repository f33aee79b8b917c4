import fc from "fast-check";
import { expect, test } from "vitest";
import { judge, spell } from "../support/judge";
import { isInstalled, runShell } from "../support/shells";
import { traceOf } from "../support/trace";
import { flowScripts, VALUES } from "./flow-scripts";

test.runIf(isInstalled("bash"))("the output under unknown conditions is true of every way through them", () => {
  fc.assert(
    fc.property(flowScripts, (script) => {
      const { stdout } = traceOf(script);
      for (const [A, B, C] of VALUES) {
        const real = runShell("bash", script, { env: { A, B, C } });
        expect(judge(stdout, real), `${spell(stdout)} with ${A},${B},${C}`).toMatch(/^(exact|partial)$/);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
