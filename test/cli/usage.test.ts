import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { EXAMPLES } from "../../server/src/cli/help";
import { IS_POSIX, project } from "./project";

const TOUR = readFileSync("examples/tour.sh");

test.each([
  [[], /Usage: shellbytes/],
  [["chek", "."], /unknown command 'chek'[^]*check/],
  [["check"], /missing required argument/],
  [["check", "--format", "xml", "."], /'xml'.*text, json, gcc, sarif/],
  [["check", "--preset", "hard", "."], /'hard'.*default, strict/],
  [["show"], /give a file/],
  [["show", "-c", "echo", "t.sh"], /not both/],
  [["show", "--shell", "fish", "-c", "echo"], /'fish'.*bash, bash-posix, dash/],
  [["show", "--set", "a b=c", "-c", "echo"], /NAME=VALUE/],
  [["fix", "--rule", "constructor", "."], /'constructor'.*echo-option-printed/],
  [["fix", "-", "t.sh"], /cannot go with other paths/],
])("%j is wrong usage, and is told why", (args, message) => {
  expect(project().run(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("--version prints the package's", () => {
  expect(project().run(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each(["show", "check", "fix"] as const)("docs/command-line.md has every option of %s --help", (command) => {
  const { status, stdout } = project().run([command, "--help"]);
  expect([status, stdout]).toEqual([0, expect.stringContaining(EXAMPLES[command])]);
  const page = readFileSync("docs/command-line.md", "utf8");
  expect(stdout.match(/(?<=^ {2})--?[a-z-]+(?= )/gm)?.filter((flag) => !page.includes(`\`${flag}`))).toEqual([]);
});

const helpExamples = new Set(Object.values(EXAMPLES).flatMap((text) => text.match(/(?<=^ {2})shellbytes .*/gm) ?? []));

test.runIf(IS_POSIX).each([...helpExamples])("the help's example works: %s", (line) => {
  const { status, stderr } = project({ "deploy.sh": '#!/bin/sh\necho -e "a\\tb"\n' }).sh(line);
  expect(stderr).toBe("");
  expect(status).toBeLessThan(2);
});

const transcripts = ["README.md", "docs/command-line.md"].flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/^```console\n\$ (.*)\n([^]*?)^```/gm)].map(([, line, text]) => [
    page,
    line,
    text,
  ]),
);

test.runIf(IS_POSIX).each(transcripts)("%s shows what this prints: %s", (_page, line, expected) => {
  expect(project({ "examples/tour.sh": TOUR }).sh(line).stdout).toBe(expected);
});
