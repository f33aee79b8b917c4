import { expect, test } from "vitest";
import { analyse, newMemory } from "../../server/src/analysis";
import { bytesOf, knownLength } from "../../server/src/bytes/text";
import { DIALECTS } from "../../server/src/dialects/shells";
import { interpret } from "../../server/src/evaluate/run/interpret";
import { parseScript } from "../../server/src/syntax/parse";
import { type Random, seeded } from "../fuzz/random";
import { fits, spell } from "../support/judge";
import { isLong } from "../support/scale";

const TOP = [
  "A=one",
  "B='x\\ty'",
  'readonly C="$A/c"',
  "A=two",
  "IFS=o",
  "shopt -s xpg_echo",
  "f1 a",
  'f2 "$B" b',
  "D=$(f0 d)",
];
const BODY = ['echo "$A $1"', "echo $C", 'echo "$B"', "A=three", 'local v=$1; echo "<$v$D>"', "f0 $A", "echo 'a\\nb'"];

function scriptFrom(random: Random): string {
  const some = (lines: string[], count: number) => Array.from({ length: count }, () => random.pick(lines));
  const functions = [1, 2].map((number) => `f${number}() {\n${some(BODY, 4).join("\n")}\n}`);
  return ['f0() { echo "zero $1"; }', ...some(TOP.slice(0, 6), 3), ...functions, ...some(TOP, 5), "f1 z\n"].join("\n");
}

test("what a glance at one function knows is true of every run in the whole script", () => {
  let [known, whole] = [0, 0];
  for (let seed = 0; seed < (isLong ? 2000 : 150); seed++) {
    const script = parseScript({ text: scriptFrom(seeded(seed)) });
    const run = interpret(script, DIALECTS.bash, { parse: parseScript }, "", "all");
    for (const site of script.sites) {
      const quick = run.glance(site.start)?.sites.get(site)?.output ?? [];
      for (const { output } of run.whole().sites.get(site)?.runs ?? []) {
        const bytes = bytesOf(output);
        if (bytes !== undefined) expect(fits(quick, bytes), `${script.source.text}${spell(quick)}`).toBe(true);
      }
      known += knownLength(quick);
      whole += knownLength(run.whole().sites.get(site)?.output ?? []);
    }
  }
  expect(known).toBeGreaterThan(whole / 2);
});

test("after an edit in a long script a hover is quick, has the new text, and soon equals a fresh one", async () => {
  const textWith = (word: string) =>
    `TAG=app\n${"# padding\n".repeat(3100)}say() { echo "$TAG ${word} $1"; }\nfor i in {1..3000}; do :; done\nsay hello\n`;
  const memory = newMemory();
  (await analyse({ text: textWith("older") }, {}, {}, memory)).findings();
  const text = textWith("new");
  const offset = text.indexOf("echo");
  const edited = await analyse({ text }, {}, {}, memory);
  const quick = JSON.stringify(edited.previews.explainAt(offset));
  expect(quick).toContain("still being read");
  expect(quick).toContain(`at least ${"app new \n".length} bytes`);
  while (!edited.prepare("bash"));
  expect(edited.previews.explainAt(offset)).toEqual((await analyse({ text })).previews.explainAt(offset));
});
