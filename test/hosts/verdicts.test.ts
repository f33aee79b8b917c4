import { expect, test } from "vitest";
import { analyseScript } from "../support/analyse";

test("invalid YAML is said not to be read, and has no finding", async () => {
  const text = 'jobs:\n  a:\n    steps:\n\t- run: echo "a\\nb"\n';
  const { problems, findings } = await analyseScript({ text, path: "/.github/workflows/a.yml" });
  expect(problems).toMatchObject([{ message: expect.stringContaining("invalid YAML") }]);
  expect(findings()).toEqual([]);
});

test("a script that prints nothing in one shell still counts in a comparison", async () => {
  const { previews } = await analyseScript({ text: "FROM debian\nRUN echo a\nRUN echo -ne ''\n", path: "/Dockerfile" });
  expect(previews.output({ form: "text", shell: "bash", against: "dash" })?.comparison?.verdict).toBe("differs");
});

test("what a step writes to GitHub's files leaves its standard output known", async () => {
  const { previews } = await analyseScript('echo a=1 >>"$GITHUB_OUTPUT"\necho b\n');
  expect(previews.shown().stdout).toEqual([{ hex: "620a" }]);
});

test("the hint shows the shells in which \\c loses text", async () => {
  const text = "#!/bin/sh\necho 'a\\cb'\n";
  const { previews } = await analyseScript(text);
  expect(previews.hints("surprising", { start: 0, end: text.length })[0]?.label).toMatch(/^dash.*: a$/);
});
