import { expect, test } from "vitest";
import { evaluate } from "../../server/src/evaluate/interpreter";
import { runsAlike } from "../../server/src/rules/alike";
import { findingsInEach, findingsOf } from "../../server/src/rules/findings";
import { parseScript } from "../../server/src/syntax/parse";
import { detectTargets } from "../../server/src/syntax/targets";
import { readCases } from "../support/cases";
import { sampleOf } from "../support/scale";

function evaluated(text: string) {
  const script = parseScript({ text });
  return evaluate(script, detectTargets(script, { shell: "sh" }), { parse: parseScript, findingsOnly: true });
}

const scripts = ["bytes", "escapes", "parsing", "findings", "readers", "manual"].flatMap((name) =>
  readCases(name).map(({ script }) => script),
);

test("a script that is judged in one shell has no finding in the other three", () => {
  const alike = sampleOf(scripts, 3).filter((text) => runsAlike(evaluated(text)));
  expect(alike.length).toBeGreaterThan(100);
  const missed = alike.filter(
    (text) => findingsOf(evaluated(text), {}).length < findingsInEach(evaluated(text), {}).length,
  );
  expect(missed).toEqual([]);
});

test.each([
  "echo -n a",
  "echo 'a\\tb'",
  "printf '%q' a",
  "source x",
  "echo {a,b}",
  "echo $RANDOM",
  "read -n 1 a",
  "eval 'a=(b)'",
])("%s is judged in all four", (text) => expect(runsAlike(evaluated(text))).toBe(false));
