import { expect, test } from "vitest";
import { findProject } from "../../server/src/files/project";
import { project } from "../cli/project";

test("the nearest project file upward wins, whole", () => {
  const { path } = project({ ".shellbytes.json": '{ "preset": "strict" }', "a/.shellbytes.json": '{ "shell": "sh" }' });
  expect(findProject(path("b/c"))).toMatchObject({ path: path(".shellbytes.json"), preset: "strict" });
  expect(findProject(path("a/c"))).toMatchObject({ path: path("a/.shellbytes.json"), preset: undefined, shell: "sh" });
});

test("exclude reads as .gitignore does, from the project file's folder", () => {
  const exclude = ["vendor", "./top.sh", "gen/**/*.sh", "!gen/keep.sh"];
  const { path } = project({ "p/.shellbytes.json": JSON.stringify({ exclude }) });
  const names = [
    "vendor/a.sh",
    "x/vendor/a.sh",
    "top.sh",
    "gen/x/a.sh",
    "x/top.sh",
    "gen/keep.sh",
    "Vendor/a.sh",
    "../vendor/a.sh",
  ];
  const found = findProject(path("p"));
  expect(names.filter((name) => found?.excludes(path(`p/${name}`)))).toEqual(names.slice(0, 4));
});

test.each([
  [{ ".shellbytes.json": Buffer.from("\ufeff{}", "utf16le") }, /UTF-16/],
  [{ ".shellbytes.json/a": "" }, /not a regular file/],
])("a project file that cannot be read has the cause as its problem", (files, cause) => {
  expect(findProject(project(files).folder)?.problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(cause),
  ]);
});

test("exclude takes a letter with an accent in either of its spellings", () => {
  const { path } = project({ ".shellbytes.json": JSON.stringify({ exclude: ["cafe\u0301.sh", "n\u00e9.sh"] }) });
  expect(["caf\u00e9.sh", "ne\u0301.sh"].map((name) => findProject(path("."))?.excludes(path(name)))).toEqual([
    true,
    true,
  ]);
});
