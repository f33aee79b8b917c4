import { expect, test } from "vitest";
import { contributes } from "../../package.json";
import { RULES, SHELL_NAMES } from "../../server/src/analysis";
import { FIXERS } from "../../server/src/fixes/catalogue";
import { project } from "../cli/project";
// Recorded from a build of that commit. The wording of messages is left out, as it is no interface.
import release from "./12fd0cd.json";

test.each(Object.entries(release.flags))("%s keeps its flags", (command, flags) => {
  const now = project()
    .run([command, "--help"])
    .stdout.match(/(?<=^ {2})--?[a-z-]+(?= )/gm);
  expect(now).toEqual(expect.arrayContaining(flags));
});

test("the names of shells, rules, fixes, commands and settings stay", () => {
  expect(SHELL_NAMES).toEqual(expect.arrayContaining(release.shells));
  expect(RULES.map(({ id }) => id)).toEqual(expect.arrayContaining(release.rules));
  expect(FIXERS.map(({ id }) => id)).toEqual(expect.arrayContaining(release.fixes));
  expect(contributes.commands.map(({ command }) => command)).toEqual(expect.arrayContaining(release.commands));
  expect(contributes.configuration.properties).toMatchObject(release.settings);
});

test.each(release.runs)(
  "$args gives its fields and status, under that release's project file",
  ({ args, status, json }) => {
    const now = project(release.files).run(args);
    expect(JSON.parse(now.stdout)).toMatchObject(json);
    expect(now.status).toBe(status);
  },
);
