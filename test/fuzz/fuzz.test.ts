import { expect, test } from "vitest";
import { isLong } from "../support/scale";
import { isInstalled } from "../support/shells";
import { describeWrong, tryAll } from "./compare";
import { PROFILES, sampleOf, simplest } from "./generate";
import { shrink } from "./shrink";

test.each(PROFILES)("every hole of the grammar $name has a rule that ends", ({ grammar }) => {
  const holes = [...grammar.values()].flat().flatMap((template) => [...template.matchAll(/‹(\w+)›/g)]);
  for (const rule of new Set(holes.map(([, name = ""]) => name))) expect(simplest(grammar, rule).rule).toBe(rule);
});

const CALLS = PROFILES.filter(({ name }) => name.includes("calls"));
const OTHERS = PROFILES.filter((profile) => !CALLS.includes(profile));

function resultsOf(first: number, profiles: typeof PROFILES) {
  const samples = Array.from({ length: isLong ? 50 : 12 }, (_, index) => sampleOf(first + index, profiles));
  const results = tryAll(
    samples.flatMap((sample) => sample.profile.shells.filter(isInstalled).map((shell) => ({ sample, shell }))),
  );
  const wrong = results.filter(({ verdict }) => verdict === "wrong");
  expect(wrong.slice(0, 3).map(shrink).map(describeWrong)).toEqual([]);
  return results;
}

test.runIf(isInstalled("dash")).each(isLong ? [0, 50, 100] : [0])(
  "no byte is wrong in the random scripts from seed %i",
  (first) => {
    const verdicts = resultsOf(first, OTHERS).map(({ verdict }) => verdict);
    // A gap is never wrong, so the test must also see that there are predictions.
    expect(verdicts.filter((verdict) => verdict === "exact").length).toBeGreaterThan(verdicts.length / 4);
  },
);

test.runIf(isInstalled("dash"))("no byte is wrong in random scripts with calls that are not followed", () => {
  const results = resultsOf(0, CALLS);
  expect(results.map(({ verdict }) => verdict)).not.toContain("skipped");
  expect(results.filter(({ checked = 0 }) => checked > 0).length).toBeGreaterThan(results.length / 4);
});
