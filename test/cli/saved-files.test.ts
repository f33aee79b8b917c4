import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { isInstalled, runShell } from "../support/shells";
import { hexOf, project, raw } from "./project";

const PAYLOAD = `${gzipSync("echo payload\n".repeat(50)).toString("latin1")}\necho "in the payload"\r\n\xff'`;

describe.runIf(isInstalled("bash"))("the bytes shown are those that bash emits from a file with", () => {
  test.each([
    ["CRLF", 'v=a\r\necho "$v" b\r\nprintf %s c\r\ncat <<END\r\nd\r\nEND\r\n'],
    ["mixed line ends", "echo a\r\necho b\necho c\recho d\n"],
    ["no final newline", "echo a\ncat <<END\nb\nEND"],
    ["Latin-1", "v='caf\xe9'\necho \"$v\"\ncat <<END\n\xa3\xff\nEND\n"],
    ["cut and overlong UTF-8", "echo '\xf0\x9f\x98' '\xc0\x80' '\xed\xb2\x80'\n"],
    ["a byte-order mark in a string", "echo '\xef\xbb\xbfa'\n"],
    ["a payload after exit", `#!/bin/bash\necho a\nexit 0\n${PAYLOAD}`],
    ["nothing", ""],
  ])("%s", (_name, bytes) => {
    const { run } = project({ "t.sh": raw(bytes) });
    const hex = hexOf(raw(runShell("bash", raw(bytes)).stdout));
    for (const { stdout } of [run(["show", "--json", "t.sh"]), run(["show", "--json", "-"], raw(bytes))]) {
      expect(JSON.parse(stdout)[0].stdout).toEqual(hex === "" ? [] : [{ hex }]);
    }
  });
});

test("a byte-order mark is part of the first word, as it is to a shell", () => {
  const { run } = project({ "t.sh": "\ufeffecho a\necho b\n" });
  expect(JSON.parse(run(["show", "--json", "t.sh"]).stdout)[0].sites).toMatchObject([{ line: 2 }]);
  expect(run(["check", "--format", "gcc", "t.sh"]).stdout).toMatch(/^t\.sh:1:1: .*\[invisible-character\]\n$/);
});

test("a payload after exit has no findings", () => {
  const { run } = project({ "t.sh": raw(`#!/bin/sh\necho a\nexit 0\n${PAYLOAD}`) });
  expect(run(["check", "t.sh"])).toMatchObject({ status: 0, stderr: "", stdout: "No findings in 1 file.\n" });
});

describe("fix keeps every other byte of a file with", () => {
  test.each([
    ["CRLF", "# a\r\n", "\n# b\r\n"],
    ["a byte-order mark", "\xef\xbb\xbf#!/bin/bash\n", "\n"],
    ["no final newline", "", ""],
    ["Latin-1 and invalid UTF-8", ": '\xe9\xc0\x80\xed\xb2\x80'; ", " # \xff\n"],
    ["an emoji before the site", ": '\xf0\x9f\x98\x80'; ", "\n"],
    ["a payload after exit", "#!/bin/bash\n", `\nexit\n${PAYLOAD}`],
  ])("%s", (_name, before, after) => {
    const script = raw(`${before}echo 'caf\xe9'${after}`);
    const { run, read } = project({ "t.sh": script });
    const args = ["fix", "--preset", "strict", "--rule", "prefer-printf"];
    const piped = run([...args, "-"], script).bytes;
    expect(run([...args, "t.sh"]).status).toBe(0);
    expect(
      read("t.sh")
        .toString("latin1")
        .replace(/printf .*caf\xe9(\\n)?'/, "SITE"),
    ).toBe(`${before}SITE${after}`);
    expect(piped).toEqual(read("t.sh"));
  });
});

test.each(["show", "check", "fix"])("%s names the cause for UTF-16 and binary files, and leaves them", (command) => {
  const files = { "wide.sh": Buffer.from("\ufeffecho a\n", "utf16le"), "packed.sh": gzipSync("echo a\n") };
  const { run, read } = project(files);
  const { status, stderr } = run([command, "wide.sh", "packed.sh"]);
  expect(stderr).toMatch(/^shellbytes: wide\.sh: .*UTF-16.*\nshellbytes: packed\.sh: .*binary.*\n$/);
  expect([status, read("wide.sh"), read("packed.sh")]).toEqual([2, ...Object.values(files)]);
});

test("columns count UTF-16 units after an emoji, in a file named with spaces and accents", () => {
  const { run } = project({ "mes scripts/café ü.sh": "#!/bin/sh\n: 😀; echo -e a\n" });
  const [{ file, findings }] = JSON.parse(run(["check", "--format", "json", "."]).stdout);
  expect(file).toMatch(/^mes scripts.café ü\.sh$/);
  expect(findings).toMatchObject([{ line: 2, column: 12, endColumn: 14 }]);
  expect(JSON.parse(run(["show", "--json", file]).stdout)[0].sites).toMatchObject([{ line: 2, column: 7 }]);
});
