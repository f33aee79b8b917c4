import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { hexOf, IS_POSIX, project } from "../cli/project";
import { sampleOf } from "../support/scale";
import { LIMIT_CASES, SOURCED_FILES, surrounded, TOO_LARGE } from "./limit-cases.mjs";

// Each case gets a process of its own, so that one that never ends is a failed test and not a stuck run.

const MB = 1 << 20;

function shown(script: string) {
  const { path, run } = project({ ...SOURCED_FILES, "t.sh": script });
  if (IS_POSIX) execFileSync("mkfifo", [path("fifo")]);
  const { status, stdout, stderr } = run(["show", "--json", "t.sh"]);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout)[0], stderr };
}

const knownBytes = (segments: { hex?: string }[]) => segments.reduce((sum, { hex = "" }) => sum + hex.length / 2, 0);

describe("gets an answer, and the sites around it keep their previews:", () => {
  test.each(sampleOf(Object.entries(LIMIT_CASES), 4))("%s", (_name, body) => {
    const { sites, stdout, stderr } = shown(surrounded(body));
    expect(sites[0].output).toEqual([{ hex: hexOf("before\n") }]);
    expect(sites.at(-1).output).toEqual([{ hex: hexOf("after\n") }]);
    for (const output of [stdout, ...sites.map(({ output }) => output)])
      expect(knownBytes(output)).toBeLessThanOrEqual(MB);
    expect(stderr).toMatch(/^(shellbytes: t\.sh:\d+:\d+: not read: .*\b200\b.*\n)?$/);
  });
});

test.each([
  "an endless loop",
  "endless recursion",
  "a huge printf width",
  "a huge sequence",
  "a value that doubles 60 times",
])("the gap names the limit: %s", (name) => {
  expect(shown(surrounded(LIMIT_CASES[name])).stdout).toContainEqual({ unknown: expect.stringMatching(/limit/) });
});

test("nesting past 200 levels is refused for that statement, with the limit", () => {
  expect(shown(surrounded(LIMIT_CASES["5,000 nested $("])).stderr).toMatch(/t\.sh:3:\d+: not read: .*\b200\b/);
});

test("an 11 MB file is refused with its size and the limit, also on standard input", () => {
  const { run } = project({ "t.sh": TOO_LARGE });
  for (const { status, stderr } of [run(["check", "t.sh"]), run(["check", "-"], TOO_LARGE)]) {
    expect(stderr).toMatch(/11,534,336 bytes.*10 MB/);
    expect(status).toBe(2);
  }
});

test.each(["__proto__", "constructor", "toString", "hasOwnProperty"])("%s is a name like any other", (name) => {
  const script = [
    `echo "[$${name}]"`,
    `${name}=v; echo "$${name}"`,
    `${name}() { echo f; }; ${name}`,
    `declare -A map=([${name}]=k); echo "\${map[${name}]}"`,
  ].join("\n");
  const [{ stdout }] = JSON.parse(project().run(["show", "--json", "--empty-env", "-c", script]).stdout);
  expect(stdout).toEqual([{ hex: hexOf("[]\nv\nf\nk\n") }]);
  expect(shown(`${name} x; echo x | ${name}`).stdout).toContainEqual({ unknown: expect.any(String) });
});
