import { expect, test } from "vitest";
import type { Preset } from "../../server/src/analysis";
import { readCases } from "../support/cases";
import { findingsIn } from "./examples";

interface FindingCase {
  readonly name: string;
  readonly script: string;
  readonly rule?: string;
  readonly preset?: Preset;
}

test.each(readCases<FindingCase>("findings"))("$name", async ({ script, rule, preset }) => {
  const rules = (await findingsIn(script, { preset })).map((finding) => finding.rule);
  expect([...new Set(rules)]).toEqual(rule ? [rule] : []);
});
