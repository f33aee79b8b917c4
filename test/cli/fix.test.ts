import { chmodSync, chownSync, linkSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { applyPatch } from "diff";
import { describe, expect, test } from "vitest";
import { patchOf } from "../../server/src/cli/patch";
import { replaceFile } from "../../server/src/cli/replace";
import { isInstalled, runShell } from "../support/shells";
import { IS_POSIX, project } from "./project";

const STRICT = ["fix", "--preset", "strict"];
const PLAIN = '#!/bin/bash\nv=1\necho "v: $v" # kept\n';
const FIXED = expect.stringMatching(/^#!\/bin\/bash\nv=1\nprintf .* # kept\n$/);
const HASHED = "#!/bin/bash\necho secret | sha256sum\n";
const IS_ROOT = process.getuid?.() === 0;

test("fixes a file, says so, and changes nothing on a second run", () => {
  const { run, read, path, folder } = project({ "t.sh": PLAIN });
  expect(run([...STRICT, "."])).toMatchObject({ status: 0, stdout: "t.sh: 1 fix\nChanged 1 of 1 file.\n" });
  expect(read("t.sh").toString()).toEqual(FIXED);
  const { ino, mtimeMs } = statSync(path("t.sh"));
  expect(run([...STRICT, "."])).toMatchObject({ status: 0, stdout: "Changed 0 of 1 file.\n" });
  expect(statSync(path("t.sh"))).toMatchObject({ ino, mtimeMs });
  expect(readdirSync(folder)).toEqual(["t.sh"]);
});

test.runIf(isInstalled("bash"))("goes round until a fix inside another is applied too", () => {
  const script = '#!/bin/bash\necho "a $(echo "b $(echo c)")"\n';
  const { stdout } = project().run([...STRICT, "-"], script);
  expect(stdout).not.toContain("echo");
  expect(runShell("bash", stdout).stdout).toBe(runShell("bash", script).stdout);
});

test("a fix that changes the bytes needs --unsafe, and --rule picks among them", () => {
  const { run } = project({ "t.sh": HASHED });
  expect(run(["fix", "t.sh"]).stdout).toMatch(/^Changed 0 of 1 file\. --unsafe has 1 fix /);
  expect(run(["fix", "-"], HASHED).stdout).toBe(HASHED);
  expect(run(["fix", "--unsafe", "--rule", "nul-dropped", "-"], HASHED).stdout).toBe(HASHED);
  const both = ["--rule", "newline-in-digest", "--rule", "nul-dropped"];
  expect(run(["fix", "--unsafe", ...both, "-"], HASHED).stdout).toMatch(/(printf|echo -n) .*secret.* \| sha256sum/);
});

describe("--diff", () => {
  test("changes no file, and its patch gives what fix would write", () => {
    const { run, read } = project({ "t.sh": PLAIN });
    const { stdout, status } = run([...STRICT, "--diff", "t.sh"]);
    expect([status, read("t.sh").toString()]).toEqual([1, PLAIN]);
    expect(stdout).toMatch(/^--- t\.sh\n\+\+\+ t\.sh\n@@ /);
    expect(applyPatch(PLAIN, stdout)).toEqual(FIXED);
    expect(run(["fix", "--diff", "t.sh"])).toMatchObject({ status: 0, stdout: "" });
  });

  test.each(["\n", ""])("of thousands of lines is still a right patch, with the ending %j", (ending) => {
    const [before, after] = ["a", "b"].map(
      (word) => Array.from({ length: 3000 }, (_, n) => word + n).join("\n") + ending,
    );
    expect(applyPatch(before, patchOf("t.sh", before, after))).toBe(after);
  });
});

describe.runIf(IS_POSIX)("what is not the file's bytes", () => {
  test("its mode stays, and a reader never meets half a file", () => {
    const { run, path } = project({ "t.sh": PLAIN });
    chmodSync(path("t.sh"), 0o4751);
    const { ino, mode } = statSync(path("t.sh"));
    run([...STRICT, "t.sh"]);
    expect(statSync(path("t.sh")).mode).toBe(mode);
    expect(statSync(path("t.sh")).ino).not.toBe(ino);
  });

  test.runIf(IS_ROOT)("its owner stays", () => {
    const { run, path, read } = project({ "t.sh": PLAIN });
    chownSync(path("t.sh"), 1234, 5678);
    run([...STRICT, "t.sh"]);
    expect(read("t.sh").toString()).toEqual(FIXED);
    expect(statSync(path("t.sh"))).toMatchObject({ uid: 1234, gid: 5678 });
  });

  test("a symbolic link stays a link, and its target is fixed", () => {
    const { run, path, read } = project({ "real/t.sh": PLAIN });
    symlinkSync("real/t.sh", path("link.sh"));
    run([...STRICT, "link.sh"]);
    expect(lstatSync(path("link.sh")).isSymbolicLink()).toBe(true);
    expect(read("real/t.sh").toString()).toEqual(FIXED);
  });

  test.each(["a longer text", "s"])("a hard link sees the new bytes: %s", (after) => {
    const { path, read } = project({ "t.sh": "short" });
    linkSync(path("t.sh"), path("other.sh"));
    replaceFile(path("t.sh"), "short", after);
    expect([read("other.sh").toString(), statSync(path("t.sh")).nlink]).toEqual([after, 2]);
  });
});

describe("a file is left as it is", () => {
  test("if it changed meanwhile", () => {
    const { path, read } = project({ "t.sh": "newer" });
    expect(() => replaceFile(path("t.sh"), "older", "fixed")).toThrow(/changed while/);
    expect(read("t.sh").toString()).toBe("newer");
  });

  test.runIf(IS_POSIX)("if the write fails, and the other files are still fixed", () => {
    const large = PLAIN + "# padding\n".repeat(1000);
    const { sh, read, folder } = project({ "a.sh": large, "b.sh": PLAIN });
    const { status, stderr } = sh("ulimit -f 2; shellbytes fix --preset strict a.sh b.sh");
    expect([status, stderr]).toEqual([2, "shellbytes: a.sh: file too large\n"]);
    expect([read("a.sh").toString(), read("b.sh").toString()]).toEqual([large, FIXED]);
    expect(readdirSync(folder)).toEqual(["a.sh", "b.sh"]);
  });

  test.each([
    ["excludes it", '{ "exclude": ["t.sh"] }', 0],
    ["has a mistake", '{ "exlude": ["t.sh"] }', 2],
  ])("if its project file %s", (cause, settings, status) => {
    const { run, read } = project({ ".shellbytes.json": settings, "t.sh": PLAIN });
    expect(run([...STRICT, "t.sh"])).toMatchObject({ status, stderr: expect.stringContaining(cause) });
    expect(read("t.sh").toString()).toBe(PLAIN);
  });
});
