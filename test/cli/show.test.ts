import { expect, test } from "vitest";
import { hexOf, IS_POSIX, project } from "./project";

const SCRIPT = '#!/bin/bash\necho one\nv=two\n  printf %s "$v"\ncat <<END\nthree\nEND\n';

function json(args: string[], files = {}, input?: string) {
  return JSON.parse(project(files).run(["show", "--json", ...args], input).stdout);
}

test("--json has each site's place and bytes, and all that the script writes", () => {
  expect(json(["t.sh"], { "t.sh": SCRIPT })).toEqual([
    {
      file: "t.sh",
      shell: "bash",
      stdout: [{ hex: hexOf("one\ntwothree\n") }],
      caveats: [],
      files: [],
      sites: [
        {
          kind: "echo",
          line: 2,
          column: 1,
          output: [{ hex: hexOf("one\n") }],
          caveats: [],
          to: "stdout",
          shell: "bash",
        },
        {
          kind: "printf",
          line: 4,
          column: 3,
          output: [{ hex: hexOf("two") }],
          caveats: [],
          to: "stdout",
          shell: "bash",
        },
        {
          kind: "heredoc",
          line: 5,
          column: 5,
          output: [{ hex: hexOf("three\n") }],
          caveats: [],
          to: "stdout",
          shell: "bash",
        },
      ],
    },
  ]);
});

test("the text has the place, the source, the count and a hex dump", () => {
  const { stdout, status } = project({ "t.sh": SCRIPT }).run(["show", "t.sh"]);
  expect(stdout).toMatch(/^t\.sh:2:1 +echo one\n.*4 bytes[^]*6f 6e 65 0a[^]*t\.sh:4:3[^]*t\.sh:5:5/);
  expect(status).toBe(0);
});

test.each([
  ["t.sh:4", [4]],
  ["t.sh:4:9", [4]],
  ["t.sh:6", [5]],
  ["t.sh:1", []],
])("%s picks the sites on that line", (argument, lines) => {
  const [{ file, sites }] = json([argument], { "t.sh": SCRIPT });
  expect([file, sites.map(({ line }) => line)]).toEqual(["t.sh", lines]);
});

test("a line with an assignment shows its value, and a line with nothing says so", () => {
  const { run } = project({ "t.sh": SCRIPT });
  expect(run(["show", "t.sh:3"]).stdout).toContain("74 77 6f");
  expect(run(["show", "t.sh:1"])).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("on line 1"),
  });
  expect(run(["show", "t.sh:8"])).toMatchObject({ status: 2, stderr: expect.stringContaining("it has 7 lines") });
});

test.runIf(IS_POSIX)("a file whose name ends in :2 is that file", () => {
  expect(json(["t:2"], { "t:2": SCRIPT, t: "" })[0].sites).toHaveLength(3);
});

test("-c, - and a file give the same answer", () => {
  const [fromFile] = json(["t.sh"], { "t.sh": SCRIPT });
  expect(json(["-c", SCRIPT])).toEqual([{ ...fromFile, file: "-c" }]);
  expect(json(["-"], {}, SCRIPT)).toEqual([{ ...fromFile, file: "-" }]);
  expect(json(["-c", ""])[0]).toMatchObject({ stdout: [], sites: [] });
});

test("--set fills a gap, and --empty-env takes the rest as unset", () => {
  const script = ["-c", 'printf %s "$1|$NAME|$OTHER"'];
  const values = ["--set", "1=a=b", "--set", "NAME=é"];
  expect(json([...values, ...script])[0].stdout).toEqual([{ hex: hexOf("a=b|é|") }, { unknown: "$OTHER" }]);
  expect(json([...values, "--empty-env", ...script])[0].stdout).toEqual([{ hex: hexOf("a=b|é|") }]);
});

test("--shell wins over the shebang, and the shebang over the project file", () => {
  const files = { ".shellbytes.json": '{ "shell": "zsh" }', "a.sh": "echo a\n", "b.sh": SCRIPT };
  expect(json(["a.sh", "b.sh"], files).map(({ shell }) => shell)).toEqual(["zsh", "bash"]);
  expect(json(["--shell", "dash", "a.sh", "b.sh"], files).map(({ shell }) => shell)).toEqual(["dash", "dash"]);
});

test("--compare names every shell, also where they agree", () => {
  const { stdout } = project().run(["show", "--compare", "-c", "echo a"]);
  for (const shell of ["dash", "busybox", "zsh", "ksh", "macos-sh"]) expect(stdout).toContain(shell);
});

test("--stdout shows the whole script's output", () => {
  expect(project({ "t.sh": SCRIPT }).run(["show", "--stdout", "t.sh"]).stdout).toMatch(/13 bytes[^]*one[^]*twothree/);
});

test("a sourced file beside the script is read", () => {
  const files = { "bin/t.sh": '. "$(dirname "$0")/../lib.sh"\necho "$v"\n', "lib.sh": "v=sourced\n" };
  expect(json(["bin/t.sh"], files)[0].sites[0].output).toEqual([{ hex: hexOf("sourced\n") }]);
});

test("a half-typed line leaves the previews below it, and is named", () => {
  const { stdout, stderr } = project({ "t.sh": "echo a\nx=$(if\necho b\n" }).run(["show", "--json", "t.sh"]);
  expect(JSON.parse(stdout)[0].sites.at(-1)).toMatchObject({ line: 3, output: [{ hex: hexOf("b\n") }] });
  expect(stderr).toMatch(/^shellbytes: t\.sh:\d+:\d+: not read: .*\n$/);
});

test("a file that cannot be read keeps its place, and the others are done", () => {
  const { stdout, stderr, status } = project({ "t.sh": SCRIPT }).run(["show", "--json", "gone.sh", ".", "t.sh"]);
  expect(JSON.parse(stdout)).toMatchObject([
    { file: "gone.sh", error: "no such file or directory", stdout: [], caveats: [], sites: [] },
    { file: ".", error: expect.stringContaining("folder") },
    { file: "t.sh", sites: { length: 3 } },
  ]);
  expect(stderr).toContain("gone.sh: no such file or directory");
  expect(status).toBe(2);
});
