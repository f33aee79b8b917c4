import { chmodSync, linkSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { IS_POSIX, project } from "./project";

const FAULT = "echo -e 'a\\tb'\n";
const SCRIPT = `#!/bin/sh\n${FAULT}`;

test("a baseline excuses old findings wherever they move, and no new one", () => {
  const { run, path } = project({ "bin/a.sh": SCRIPT });
  const check = () => run(["check", "--format", "gcc", "--baseline", "known.json", "."]);
  expect(run(["check", "--write-baseline", "known.json", "."]).status).toBe(0);
  writeFileSync(path("bin/a.sh"), `#!/bin/sh\n\nif :; then\n  ${FAULT}fi\n`);
  expect(check()).toMatchObject({ status: 0, stdout: "" });
  writeFileSync(path("bin/a.sh"), SCRIPT + FAULT);
  expect(check()).toMatchObject({ status: 1, stdout: expect.stringMatching(/^bin\/a\.sh:3:[^\n]*\n$/) });
});

test.each(["", "[]", '{"version":1,"findings":{"a":1}}', '{"version":2,"findings":{}}'])(
  "the baseline %j is refused, and kept",
  (text) => {
    const { run, read } = project({ "a.sh": SCRIPT, "known.json": text });
    for (const flag of ["--baseline", "--write-baseline"])
      expect(run(["check", flag, "known.json", "a.sh"])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("known.json: it"),
      });
    expect(read("known.json").toString()).toBe(text);
  },
);

test.each([
  [Buffer.from('\ufeff{"version":1,"findings":{}}', "utf16le"), "it is saved as UTF-16"],
  ["{\n<<<<<<< HEAD\n=======\n>>>>>>> other\n}\n", "merge conflict"],
])("a baseline that cannot be read has its cause named: %#", (content, cause) => {
  const { run } = project({ "a.sh": SCRIPT, "known.json": content });
  expect(run(["check", "--baseline", "known.json", "a.sh"]).stderr).toContain(cause);
});

test("a summary owns up to known findings, and to files that were not checked", () => {
  const { run } = project({ "a.sh": SCRIPT, "b.sh": "true\n" });
  run(["check", "--write-baseline", "known.json", "."]);
  expect(run(["check", "--baseline", "known.json", "."]).stdout).toBe("No new findings in 2 files.\n");
  expect(run(["check", "b.sh", "c.sh"]).stdout).toBe("No findings in 1 file.\n1 other file could not be checked.\n");
});

test("the fix that a summary names is one that mends", () => {
  const { run } = project({ "a.sh": "echo a\n" });
  const [, command] = /`shellbytes (.*)` mends 1/.exec(run(["check", "--preset", "strict", "a.sh"]).stdout);
  expect(run([...command.split(" "), "a.sh"]).stdout).toContain("Changed 1 of 1");
});

test("a folder whose scripts are all excluded is not called empty", () => {
  const { run } = project({ "vendor/a.sh": SCRIPT, ".shellbytes.json": '{ "exclude": ["vendor/"] }' });
  expect(run(["check", "vendor"]).stderr).toContain("no shell script found outside what .shellbytes.json excludes");
});

test.each([
  ["Dockerfile", "FROM debian\nRUN echo -e a\n"],
  ["a.sh", 'echo unrelated words\nsh -c "echo -e a"\n'],
])("a finding inside other text, in %s, comes with its own bytes", (name, text) => {
  const { run } = project({ [name]: text });
  expect(run(["check", "."]).stdout).toMatch(/bytes \| 5 bytes .* dash\n +\| -e·a⏎/);
});

test("a byte-order mark is no column in SARIF or in an annotation", () => {
  const { run } = project({ "package.json": '\ufeff{"scripts":{"a":"echo -e a"}}' });
  expect(run(["check", "--format", "github", "."]).stdout).toContain("col=23,");
  expect(run(["check", "--format", "sarif", "."]).stdout).toContain('"startColumn":23,');
});

test("a file that is reached twice is reported and patched once", () => {
  const { run, path } = project({ "a.sh": SCRIPT });
  const paths = ["a.sh", ".", "./a.sh", path("a.sh")];
  expect(run(["check", "--format", "gcc", ...paths]).stdout.match(/warning/g)).toHaveLength(1);
  expect(run(["fix", "--unsafe", "--diff", ...paths]).stdout.match(/^\+\+\+/gm)).toHaveLength(1);
});

test("a mistake in the project file is an annotation too", () => {
  const { sh } = project({ "a.sh": "true\n", ".shellbytes.json": '{ "exclued": [] }' });
  expect(sh("GITHUB_WORKSPACE=$PWD shellbytes check --format github .").stdout).toMatch(
    /^::error file=\.shellbytes\.json,title=shellbytes::"exclued" is not a key.*\n$/,
  );
});

test("an annotation escapes what GitHub would read as its own", () => {
  const { sh } = project({ "a,b.sh": "printf '100% %d'\n" });
  expect(sh("GITHUB_WORKSPACE=$PWD shellbytes check --format github .").stdout).toMatch(
    /^::\w+ file=a%2Cb\.sh,line=1,.*title=shellbytes printf-[\w-]+::.*%25.*\n$/,
  );
});

test("explain prints a rule's page, and names the nearest to a slip", () => {
  expect(project().run(["explain", "sudo-redirect"]).stdout).toMatch(/^# sudo-redirect[^]*sudo tee/);
  expect(project().run(["explain", "sudo-redirec"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("mean sudo-redirect?"),
  });
});

test("convert says how many, and why it leaves each of the others", () => {
  const { run, read } = project({ "a.sh": '#!/bin/sh\necho a\necho "$1"\n', "b.sh": "true\n" });
  expect(run(["convert", "."]).stdout).toMatch(
    /^a\.sh:3:1: left: .*backslashes.*\nConverted 1 echo command in 1 file, and left 1\.\n$/,
  );
  expect(read("a.sh").toString()).toBe(`#!/bin/sh\nprintf 'a\\n'\necho "$1"\n`);
  expect(run(["convert", "b.sh"]).stdout).toBe("There is no echo to convert.\n");
});

test("nothing is said to be absent from what was not read", () => {
  const { run } = project({ "a.sh": "true\nif then echo lost; fi\n" });
  expect(run(["convert", "a.sh"]).stdout).toMatch(/^a\.sh:2:9: left: its statement cannot be read: .*\n.*left 1\.\n$/);
  expect(run(["convert", "b.sh"]).stdout).toMatch(/^Converted 0 .* Passed over 1 file\.\n$/);
  expect(run(["show", "a.sh"]).stderr).toContain("no echo, printf or here-doc in what could be read");
});

test.each(["#!/bin/sh\recho a\r", "echo a\recho b\r"])("each command names the line ends of %j", (text) => {
  const { run, read } = project({ "a.sh": text });
  const cause = expect.stringContaining("its lines end in CR alone");
  expect(run(["show", "a.sh"]).stderr).toEqual(cause);
  expect(run(["check", "a.sh"])).toMatchObject({ status: 1, stdout: expect.stringContaining("[carriage-return]") });
  for (const command of [["convert"], ["fix", "--preset", "strict"]])
    expect(run([...command, "a.sh"])).toMatchObject({ status: 2, stderr: cause });
  expect(read("a.sh").toString()).toBe(text);
});

test("show --file prints a written file, or says which there are", () => {
  const { run } = project({ "a.sh": 'cat >"$HOME/x.conf" <<END\nport=$1\nEND\n' });
  for (const name of ["x.conf", "~/x.conf"]) expect(run(["show", "--file", name, "a.sh"]).stdout).toBe("port=‹$1›\n");
  expect(run(["show", "--file", "y", "a.sh"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("it writes ‹$HOME›/x.conf"),
  });
});

test.each([
  ["a.py", "print(1)\n"],
  ["a.yml", "a: |\n  cat <<END\n  END\n"],
  ["tool", "#!/usr/bin/perl\necho -e a\n"],
])("%s is refused, and never written", (name, text) => {
  const { run, read } = project({ [name]: text });
  expect(run(["fix", "--unsafe", name])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a shell script"),
  });
  expect(read(name).toString()).toBe(text);
});

test("piped text is read by the name that it is given", () => {
  const { stdout } = project().run(
    ["check", "--format", "gcc", "--stdin-filename", "Dockerfile", "-"],
    `FROM debian\nRUN ${FAULT}`,
  );
  expect(stdout).toMatch(/^Dockerfile:2:10: warning/);
});

test("SARIF has what code scanning asks for, and owns up to a broken project file", () => {
  const { run } = project({
    "a.sh": `\ufeff${FAULT}printf %d x\nprintf %d x\n`,
    ".shellbytes.json": '{ "exclued": [] }',
  });
  const [{ tool, results, invocations }] = JSON.parse(run(["check", "--format", "sarif", "a.sh", "."]).stdout).runs;
  expect(
    tool.driver.rules.filter((rule) => !rule.fullDescription.text || !rule.help.text.includes("## Reported")),
  ).toEqual([]);
  expect(new Set(results.map((each) => each.partialFingerprints["shellbytes/v1"])).size).toBe(3);
  expect(results[0].locations[0].physicalLocation.region).toMatchObject({ startColumn: 1, endColumn: 1 });
  expect(invocations[0].executionSuccessful).toBe(false);
});

describe.runIf(IS_POSIX)("on a POSIX system", () => {
  const many = (text: string) => Object.fromEntries(Array.from({ length: 400 }, (_, n) => [`${n}.sh`, text]));

  test("a check that is cut short does not end with 0", () => {
    const { sh } = project({ ...many("true\n"), "z.sh": SCRIPT });
    expect(sh("{ shellbytes check --format json .; echo $? >&2; } | head -c 1").stderr).toMatch(/^[12]\n$/);
  });

  test("a signal leaves whole files, no spare ones, and a report", () => {
    const { sh, folder } = project(many("echo a\n".repeat(30)));
    const { stdout, stderr } = sh(
      '"$TEST_NODE" "$TEST_COMMAND" fix --preset strict . & until grep -q printf 0.sh; do :; done; kill $!; wait $!; echo $?; grep -l printf *.sh | wc -l',
    );
    expect(stdout).toMatch(/Changed (\d+) of \d+ files?\.\n143\n\1\n$/);
    expect(stderr).toContain("stopped by SIGTERM");
    expect(readdirSync(folder)).toHaveLength(400);
  });

  test("fix leaves a read-only file, keeps a linked one's mode, and names a bad TMPDIR", () => {
    const { sh, path } = project({ "a.sh": SCRIPT, "b.sh": SCRIPT });
    chmodSync(path("a.sh"), 0o444);
    chmodSync(path("b.sh"), 0o4755);
    linkSync(path("b.sh"), path("link"));
    expect(sh("shellbytes fix --unsafe a.sh").status).toBe(2);
    expect(sh("TMPDIR=/no/such shellbytes fix --unsafe b.sh").stderr).toContain("temporary folder /no/such");
    expect(sh("shellbytes fix --unsafe b.sh; cat link").stdout).toContain("printf");
    expect(statSync(path("b.sh")).mode & 0o7777).toBe(0o4755);
  });

  test.each([
    ['"$PWD/a.sh"', "patch -p0"],
    ["../in/a.sh", "patch -p0"],
    ["link.sh", "patch -p0"],
    ["../out.sh", "patch -d / -p0"],
  ])("the patch for %s applies with %s", (name, patch) => {
    const { sh, path } = project({ "in/a.sh": SCRIPT, "out.sh": SCRIPT });
    symlinkSync("a.sh", path("in/link.sh"));
    expect(sh(`cd in; shellbytes fix --unsafe --diff ${name} | ${patch} -s && cat ${name}`).stdout).toBe(
      "#!/bin/sh\nprintf 'a\\tb\\n'\n",
    );
  });

  test("a project file behind a broken link protects its scripts", () => {
    const { run, path } = project({ "a.sh": SCRIPT });
    symlinkSync("gone.json", path(".shellbytes.json"));
    expect(run(["fix", "--unsafe", "a.sh"])).toMatchObject({ status: 2, stderr: expect.stringContaining("not fixed") });
  });

  test("a file named like an option is checked, as pre-commit names it", () => {
    expect(project({ "-x.sh": SCRIPT }).run(["check", "--ignore-unknown", "-x.sh"]).status).toBe(1);
  });

  test("damaged bytecode is passed over", () => {
    const { sh } = project();
    const damage = "dd if=/dev/zero of=dist/lib-analysis.bytecode bs=1000 seek=200 count=300 conv=notrunc 2>/dev/null";
    expect(
      sh(`cp -r "$(dirname "$TEST_COMMAND")" dist; ${damage}; "$TEST_NODE" dist/shellbytes.js show -c 'echo a'`).stdout,
    ).toContain("2 bytes");
  });
});
