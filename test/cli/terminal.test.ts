import { describe, expect, test } from "vitest";
import { isOnPath } from "../../scripts/programs.mjs";
import { IS_POSIX, project } from "./project";

const HAS_SCRIPT = process.platform === "linux" && isOnPath("script");
const CONTROL = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202e]/;
const TITLE = "\x1b]0;x\x07\x9b2J\u202e\b";
const NAME = `a${TITLE}\r.sh`;
const SCRIPT = `#!/bin/sh\necho -e '${TITLE}'\nv='${TITLE}%'\nprintf "$v$(x '${TITLE}')"\necho '${TITLE}' >'${TITLE}'\ncat <<'${TITLE}'\n`;
const FILES = { [NAME]: SCRIPT, "sub/.shellbytes.json": JSON.stringify({ [TITLE]: 1 }), "sub/t.sh": "" };

describe.runIf(IS_POSIX)("no control character of a script or a file's name is printed by", () => {
  test.each([
    ["show", NAME],
    ["show", "--stdout", NAME],
    ["show", "--json", NAME],
    ["show", "--set", `1=${TITLE}`, "-c", 'echo "$1"'],
    ["show", `gone${NAME}`],
    ["show", `--${NAME}`],
    ...["text", "json", "gcc", "sarif"].map((format) => ["check", "--format", format, "."]),
    ["fix", "--unsafe", "."],
  ])("%j %j %j", (...args) => {
    const { stdout, stderr } = project(FILES).run(args);
    expect(stdout + stderr).toMatch(/ESC|\\u001b/);
    expect(stdout + stderr).not.toMatch(CONTROL);
  });

  test.runIf(HAS_SCRIPT).each(["fix --unsafe --diff a*.sh", "fix - < a*.sh"])("%s, on a terminal", (line) => {
    const { stdout } = project({ ...FILES, "a*.sh": SCRIPT }).onTerminal(`shellbytes ${line} 2>/dev/null`);
    expect(stdout).toContain("⟨ESC⟩");
    expect(stdout.replaceAll("\r\n", "\n")).not.toMatch(CONTROL);
  });
});

test.runIf(HAS_SCRIPT).each(["show", "check"])("%s has colour only on a terminal, and not with NO_COLOR", (command) => {
  const { run, onTerminal } = project({ "t.sh": "#!/bin/sh\necho -e a\n" });
  const line = `shellbytes ${command} t.sh 2>/dev/null`;
  const plain = run([command, "t.sh"]).stdout;
  expect(plain).not.toContain("\x1b");
  expect(onTerminal(line).stdout).toMatch(/\x1b\[\d+m/);
  expect(onTerminal(line, { NO_COLOR: "1" }).stdout.replaceAll("\r\n", "\n")).toBe(plain);
});

test.runIf(HAS_SCRIPT)("a long run shows progress on a terminal, and erases it", () => {
  const { onTerminal } = project({ "t.sh": "" });
  // The pipe takes more than it can hold only once the command is reading, so the wait starts after start-up.
  const slowInput = "{ yes '# comment' | head -n 20000; sleep 1.1; }";
  const { stdout } = onTerminal(`${slowInput} | shellbytes check - t.sh`);
  expect(stdout).toMatch(/2\/2 t\.sh\r\x1b\[KNo findings in 2 files/);
  expect(onTerminal(`${slowInput} | shellbytes check - .`).stdout).toContain("searching .\r\x1b[K");
});

describe.runIf(IS_POSIX)("a pipe", () => {
  const files = { "t.sh": "printf '%900000s' x\n" };

  test("that is read late gets all of a large answer", () => {
    const { stdout } = project(files).sh("shellbytes show --json t.sh t.sh | { sleep 1; cat; }");
    expect(JSON.parse(stdout).map((entry) => entry.stdout[0].hex.length)).toEqual([1_800_000, 1_800_000]);
  });

  test("that closes early ends the command quietly", () => {
    const { stdout, stderr } = project(files).sh("{ shellbytes show --json t.sh t.sh; echo $? >&2; } | head -c 1");
    expect([stdout, stderr]).toEqual(["[", "0\n"]);
  });

  test("is read when it is named", () => {
    expect(project().sh("echo 'echo a' | shellbytes show /dev/stdin").stdout).toContain("61 0a");
  });
});

test.runIf(process.platform === "linux")("a full disk is a failure, not silence", () => {
  expect(project().sh("shellbytes show -c 'echo a' >/dev/full")).toMatchObject({
    status: 2,
    stderr: "shellbytes: standard output: no space left on device\n",
  });
});
