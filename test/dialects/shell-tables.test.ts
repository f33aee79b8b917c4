import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { EXAMPLES, PAGE, withTables } from "../../scripts/shell-tables";
import { judge } from "../support/judge";
import { isInstalled, LIVE_SHELLS, runShell } from "../support/shells";
import { traceOf } from "../support/trace";

test("the tables of docs/shells.md are current (npx tsx scripts/shell-tables.ts writes them)", () => {
  const page = readFileSync(PAGE, "utf8");
  expect(page.match(/<!-- table: /g)).toHaveLength(3);
  expect(page).toBe(withTables(page));
});

test.for(LIVE_SHELLS)("the examples of docs/shells.md hold in %s", (shell, { skip }) => {
  skip(!isInstalled(shell), `${shell} is not available`);
  const verdictOf = (example: string) =>
    judge(traceOf(example, shell, { emptyEnvironment: true }).stdout, runShell(shell, example));
  expect(EXAMPLES.filter((example) => !["exact", "partial"].includes(verdictOf(example)))).toEqual([]);
});
