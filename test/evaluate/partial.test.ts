import { expect, test } from "vitest";
import { analyseScript } from "../support/analyse";

const BLOCK = `n=$((n + 1))\nsay() { echo "in $1 $n"; }\nsay "$n"\nif [ "$n" = 0 ]; then echo "dead $n"; fi\necho "top $(echo "$n")"\n`;
const SCRIPT = `n=0\n${BLOCK.repeat(3)}${"# padding\n".repeat(3100)}${BLOCK}`;

test("a hover that evaluates only the start of a long script says what a full evaluation does", async () => {
  const whole = await analyseScript(SCRIPT);
  whole.previews.shown();
  for (const { index } of SCRIPT.matchAll(/echo|\$n|say "/g)) {
    const fresh = await analyseScript(SCRIPT);
    const expected = whole.previews.explainAt(index);
    if (SCRIPT.startsWith("echo", index)) expect(expected).toBeDefined();
    expect(fresh.previews.explainAt(index), `at ${index}`).toEqual(expected);
  }
});

test("evaluating in slices gives the same result", async () => {
  const script = BLOCK.repeat(400);
  const sliced = await analyseScript(script);
  let slices = 1;
  while (!sliced.prepare("bash")) slices++;
  expect(slices).toBeGreaterThan(2);
  expect(sliced.previews.shown()).toEqual((await analyseScript(script)).previews.shown());
});
