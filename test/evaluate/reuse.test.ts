import { expect, test } from "vitest";
import { analyse, type Analysis, newMemory } from "../../server/src/analysis";
import { sampleOf, scriptOf } from "../fuzz/generate";
import { type Random, seeded } from "../fuzz/random";
import { readCases } from "../support/cases";
import { isLong } from "../support/scale";

const RUNS = Number(process.env.REUSE_RUNS ?? (isLong ? 25 : 3));
const EDITS = 8;
const SCRAPS = [
  ...["x='a\\nb'\n", 'echo "$x" $y\n', 'f() { echo -e "$1"; }\n', "f a\n", "alias echo=printf\n", "set -e\n", "exit\n"],
  ...["'", '"', "$(", "fi\n", "\\\n", "cat <<E\n", "\n", "a", " ", "", "\r\n", "# shellbytes shell=zsh\n"],
];
const FLAGGED = readCases("findings").map(({ script }) => script);

function answersOf({ source, problems, previews, findings, fixes }: Analysis) {
  const offsets = [...source.text.matchAll(/echo|printf|\$\w|\bf /g)].map(({ index }) => index);
  const every = Math.ceil(offsets.length / 6);
  return {
    problems: problems.map(({ start, message }) => [start, message]),
    shown: previews.shown(),
    hovers: offsets.filter((_, index) => index % every === 0).map((offset) => previews.explainAt(offset)),
    findings: findings().map(({ rule, message, span }) => [rule, message, span.start, span.end]),
    edits: fixes.all().edits,
  };
}

/** Mostly near the last edit, as when someone types. */
function edited(text: string, near: number, random: Random): [string, number] {
  const at = random.chance(0.25) ? random.below(text.length + 1) : Math.min(text.length, near + random.below(40));
  const scrap = random.pick(SCRAPS);
  const start = scrap.endsWith("\n") ? text.lastIndexOf("\n", at - 1) + 1 : at;
  return [text.slice(0, start) + scrap + text.slice(start + random.pick([0, 0, 0, 1])), start];
}

test.each(Array.from({ length: RUNS }, (_, seed) => seed))(
  "reused work gives a fresh analysis's answers, seed %i",
  async (seed) => {
    const random = seeded(seed);
    const settings = { defaultShell: random.pick(["bash", "sh", "ksh"]) };
    const memory = newMemory();
    let text = [random.pick(FLAGGED), ...[0, 1].map((part) => scriptOf(sampleOf(2 * seed + part).tree))].join("");
    let near = text.length >> 1;
    for (let edit = 0; edit < EDITS; edit++) {
      const reused = await analyse({ text }, settings, {}, memory);
      // Some versions are overtaken before anything is asked of them.
      if (random.chance(0.8)) expect(answersOf(reused), text).toEqual(answersOf(await analyse({ text }, settings)));
      [text, near] = edited(text, near, random);
    }
  },
);

async function editRepeatedly(libraries: readonly string[]) {
  const memory = newMemory();
  const outputs = [];
  for (const [version, library] of libraries.entries()) {
    const text = `. /lib.sh\nn=$((n + 1))\necho "$v ${version}"\n`;
    const { previews } = await analyse({ text }, {}, { read: (path) => ({ text: library, path }) }, memory);
    outputs.push({
      sites: previews.shown().sites[0]?.output,
      checkpoint: memory.checkpoints.get("bash")?.checkpoints.at(-1),
    });
  }
  return outputs;
}

test("the lines before an edit are not run again", async () => {
  const [, second, third] = await editRepeatedly(["v=a", "v=a", "v=a"]);
  expect(second?.checkpoint?.lines).toBe(2);
  expect(third?.checkpoint).toBe(second?.checkpoint);
  expect(third?.sites).toEqual([{ hex: Buffer.from("a 2\n").toString("hex") }]);
});

test("they are run again when a file that they source has changed", async () => {
  const [, , third] = await editRepeatedly(["v=a", "v=a", "v=b"]);
  expect(third?.sites).toEqual([{ hex: Buffer.from("b 2\n").toString("hex") }]);
});

test("what the lines after an edit did to a helper's site is not carried into the next version", async () => {
  const memory = newMemory();
  for (const argument of ["a", "b", "c", "d"]) {
    const text = `say() { v=$1; echo "$v"; }\nsay first\nsay ${argument}\n`;
    expect(answersOf(await analyse({ text }, {}, {}, memory))).toEqual(answersOf(await analyse({ text })));
  }
});

test("no node outlives many versions that each added a line", async () => {
  const memory = newMemory();
  const firstLines = new Set();
  for (let count = 2; count < 40; count++) {
    await analyse({ text: "echo a\n".repeat(count) }, {}, {}, memory);
    firstLines.add(memory.script?.lines[0]);
  }
  expect(firstLines.size).toBe(3);
});

test("an edit before the lines that had been run makes them run again", async () => {
  const memory = newMemory();
  for (const [value, word] of ["a1", "a2", "a3", "b3", "b4"]) {
    const text = `v=${value}\nw=$v\n:\necho "$w ${word}"\n`;
    expect(answersOf(await analyse({ text }, {}, {}, memory))).toEqual(answersOf(await analyse({ text })));
  }
});
