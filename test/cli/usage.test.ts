import { readFileSync } from "node:fs";
import { resolve } from "node:path";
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

test.each(["show", "check", "fix", "convert"] as const)(
  "docs/command-line.md has every option of %s --help",
  (command) => {
    const { status, stdout } = project().run([command, "--help"]);
    expect([status, stdout]).toEqual([0, expect.stringContaining(EXAMPLES[command])]);
    const page = readFileSync("docs/command-line.md", "utf8");
    expect(stdout.match(/(?<=^ {2})--?[a-z-]+(?= )/gm)?.filter((flag) => !page.includes(`\`${flag}`))).toEqual([]);
  },
);

const helpExamples = new Set(Object.values(EXAMPLES).flatMap((text) => text.match(/(?<=^ {2})shellbytes .*/gm) ?? []));

test.runIf(IS_POSIX).each([...helpExamples])("the help's example works: %s", (line) => {
  const { status, stderr } = project({
    "deploy.sh": '#!/bin/sh\necho -e "a\\tb"\n',
    "known.json": '{ "version": 1, "findings": {} }',
  }).sh(line);
  // These two report on standard error.
  expect(stderr).toMatch(/--write-baseline|convert --diff/.test(line) ? /1 finding written|and left 1/ : /^$/);
  expect(status).toBeLessThan(2);
});

// `npm test -- test/cli/usage --update` writes today's output into the pages.
test.runIf(IS_POSIX).each(["README.md", "docs/command-line.md"])("%s shows what its commands print", async (page) => {
  const { sh } = project({ "examples/tour.sh": TOUR });
  const transcript = /^(```console\n\$ (.*)\n)[^]*?^```/gm;
  const text = readFileSync(page, "utf8");
  expect(text).toMatch(transcript);
  const fresh = text.replace(transcript, (_all, opening, line) => `${opening}${sh(line).stdout}\`\`\``);
  await expect(fresh).toMatchFileSnapshot(resolve(page));
});
