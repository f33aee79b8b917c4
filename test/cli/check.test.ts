import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { IS_POSIX, project } from "./project";

const CLEAN = "#!/bin/sh\necho fine\n";
const WARNS = "#!/bin/sh\necho -e hi\n";
const INFORMS = "#!/bin/bash\ncat <<-END\n  a\nEND\n";

function checked(files: Record<string, string>, ...args: string[]) {
  const { stdout, ...rest } = project(files).run(["check", "--format", "json", ...args]);
  const entries = JSON.parse(stdout);
  return { ...rest, entries, rules: entries.map(({ findings }) => findings.map(({ rule }) => rule)) };
}

test.each([
  ["nothing", CLEAN, 0, []],
  ["only a note", INFORMS, 0, ["heredoc-spaces-not-stripped"]],
  ["a warning", WARNS, 1, ["echo-option-printed"]],
  ["an error", "printf '%y'\n", 1, ["printf-bad-format"]],
])("a script with %s gives its status", (_name, script, status, rules) => {
  expect(checked({ "t.sh": script }, "t.sh")).toMatchObject({ status, rules: [rules] });
});

test("a file that cannot be read gives status 2, and the others are still done", () => {
  const { entries, status, stderr } = checked({ "t.sh": WARNS }, "gone.sh", "t.sh");
  expect(entries).toMatchObject([
    { file: "gone.sh", error: "no such file or directory", findings: [] },
    { file: "t.sh", findings: [{ severity: "warning", line: 2, column: 6, endLine: 2, endColumn: 8 }] },
  ]);
  expect([status, stderr]).toEqual([2, "shellbytes: gone.sh: no such file or directory\n"]);
});

describe("formats", () => {
  const report = (format: string, ...more: string[]) =>
    project({ "a b#.sh": WARNS }).run(["check", "--format", format, "a b#.sh", ...more]).stdout;

  test("text has a code frame, the bytes, the fix and a summary", () => {
    expect(report("text")).toMatch(
      /^a b#\.sh:2:6: warning: .*\[echo-option-printed\]\n +2 \| echo -e hi\n +\| {6}\^\^\n[^]*-e·hi⏎[^]*fix \| [^]*printf [^]*1 warning in 1 file/,
    );
  });

  test("the mark stands under its text after tabs and wide characters", () => {
    const { stdout } = project().run(["check", "-"], "#!/bin/sh\n\t: 日本😀; echo -e hi\n");
    expect(stdout).toContain(`|     : 日本😀; echo -e hi\n       | ${" ".repeat(4 + 2 + 6 + 7)}^^\n`);
  });

  test("a spacing vowel sign takes a column, as wc -L counts it", () => {
    const { stdout } = project().run(["check", "-"], "#!/bin/sh\n: का; echo -e hi\n");
    expect(stdout).toContain(`| : का; echo -e hi\n       | ${" ".repeat(2 + 2 + 7)}^^\n`);
  });

  test("gcc has one line for a finding", () => {
    expect(report("gcc")).toMatch(/^a b#\.sh:2:6: warning: .* \[echo-option-printed\]\n$/);
  });

  test("SARIF has the rule, a URI, the region, and the files that failed", () => {
    const { version, runs } = JSON.parse(report("sarif", "gone.sh"));
    const [{ tool, results, invocations }] = runs;
    const region = { startLine: 2, startColumn: 6, endLine: 2, endColumn: 8 };
    expect(version).toBe("2.1.0");
    expect(results).toMatchObject([
      { level: "warning", locations: [{ physicalLocation: { artifactLocation: { uri: "a%20b%23.sh" }, region } }] },
    ]);
    expect([results[0].ruleId, tool.driver.rules[results[0].ruleIndex].id]).toEqual(
      Array(2).fill("echo-option-printed"),
    );
    expect(invocations).toMatchObject([{ executionSuccessful: false, toolExecutionNotifications: { length: 1 } }]);
  });
});

describe("a folder", () => {
  const found = (files: Record<string, string>, path = ".") =>
    checked(files, path).entries.map(({ file }) => file.replaceAll("\\", "/"));
  const scripts = (...names: string[]) => Object.fromEntries(names.map((name) => [name, CLEAN]));

  test("gives its scripts by name or shebang, in order", () => {
    const others = { "notes.txt": "echo -e a\n", tool: "#!/usr/bin/env python3\n", "x.sh": "#!/usr/bin/expect\n" };
    const files = { ...others, ...scripts("bin/run", ".git/hooks/a", "node_modules/a.sh"), "a.sh": "", ".bashrc": "" };
    expect(found(files)).toEqual([".bashrc", "a.sh", "bin/run"]);
  });

  const repository = {
    ".git/HEAD": "",
    ".gitignore": "build/\r\n*.gen.sh\r\n/top.sh\r\n",
    "src/.gitignore": "!keep.gen.sh\nlocal.sh\n",
    ...scripts("build/a.sh", "top.sh", "local.sh", "src/top.sh", "src/local.sh", "src/a.gen.sh", "src/keep.gen.sh"),
  };

  test.each([
    [".", ["local.sh", "src/keep.gen.sh", "src/top.sh"]],
    ["src", ["src/keep.gen.sh", "src/top.sh"]],
    ["build", ["build/a.sh"]],
    ["top.sh", ["top.sh"]],
  ])("honours each .gitignore above and below %s, but for what is named", (path, expected) => {
    expect(found(repository, path)).toEqual(expected);
  });

  test("with no script says so", () => {
    expect(checked({}, ".")).toMatchObject({
      entries: [],
      status: 0,
      stderr: "shellbytes: .: no shell script found\n",
    });
  });

  test.runIf(IS_POSIX)("is not left by a link", () => {
    const { path, run } = project({ "in/a.sh": CLEAN, "out/b.sh": WARNS });
    symlinkSync("../out", path("in/folder"));
    symlinkSync("../out/b.sh", path("in/b.sh"));
    expect(run(["check", "in"])).toMatchObject({ status: 0, stdout: "No findings in 1 file.\n" });
  });
});

describe("the project file", () => {
  const withProject = (settings: object) => ({
    ".shellbytes.json": JSON.stringify(settings),
    "a/t.sh": WARNS,
    "c.sh": CLEAN,
  });

  test("sets the preset, and the flag wins over it", () => {
    expect(checked(withProject({ preset: "strict" }), "c.sh").rules).toEqual([["prefer-printf"]]);
    expect(checked(withProject({ preset: "strict" }), "--preset", "default", "c.sh").rules).toEqual([[]]);
  });

  test("sets a rule's level, and so the status", () => {
    const { entries, status } = checked(withProject({ rules: { "echo-option-printed": "hint" } }), "a/t.sh");
    expect([entries[0].findings[0].severity, status]).toEqual(["hint", 0]);
  });

  test("excludes a file from a walk, and also when it is named", () => {
    expect(checked(withProject({ exclude: ["a"] }), ".").entries).toMatchObject([{ file: "c.sh" }]);
    expect(checked(withProject({ exclude: ["a"] }), "a/t.sh")).toMatchObject({
      entries: [{ excluded: true, findings: [] }],
      stderr: expect.stringContaining(".shellbytes.json excludes it"),
      status: 0,
    });
  });

  test("with a mistake is named once, by its key, and the scripts are still checked", () => {
    const { stderr, status, rules } = checked(withProject({ presett: "strict" }), ".");
    expect(stderr).toMatch(/^shellbytes: \.shellbytes\.json: "presett" .*\n$/);
    expect([status, rules]).toEqual([2, [["echo-option-printed"], []]]);
  });
});

describe("a run that several threads share", () => {
  // Slow enough that the main thread is not done before the next has started.
  const padding = `n=$((n + 1)) # ${"-".repeat(36)}\n`.repeat(3000);
  const files = {
    "a.sh": `#!/bin/sh\necho -e 'a'\n${padding}`,
    "b.sh": `echo secret | sha256sum\nif then\n${padding}${padding}`,
    "c.sh": `echo fine\n${padding}`,
    "d.sh": `${"\0".repeat(100)}${padding}`,
  };
  const names = [...Object.keys(files), "missing.sh"];

  test.each(["gcc", "text"])("reports each file in order, as it does alone, in the %s format", (format) => {
    const { run } = project(files);
    const alone = names.map((name) => run(["check", "--format", format, name]));
    const together = run(["check", "--format", format, ...names]);
    const findingsOf = ({ stdout }: { stdout: string }) =>
      stdout.replace(/^(No findings|\d+ \w+).* files?\.\n[^]*/m, "");
    expect(findingsOf(together)).toContain("newline-in-digest");
    expect(findingsOf(together)).toBe(alone.map(findingsOf).join(""));
    expect(together.stderr).toBe(alone.map(({ stderr }) => stderr).join(""));
    expect(together.status).toBe(2);
  });

  test.runIf(process.platform === "linux")("colours every file's findings on a terminal", () => {
    const { stdout } = project(files).onTerminal("shellbytes check a.sh b.sh");
    for (const name of ["a.sh", "b.sh"]) expect(stdout).toContain(`\x1b[1m${name}:`);
  });
});
