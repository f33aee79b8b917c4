import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf } from "../../server/src/bytes/text";
import { fits, spell } from "../support/judge";
import { isLong } from "../support/scale";
import { isInstalled, type LiveShell, runShell } from "../support/shells";
import { traceOf } from "../support/trace";

const NAMES = ["a.txt", "b.txt", "d/a.txt"];
const SHELLS = (["bash", "dash"] as LiveShell[]).filter(isInstalled);

/** What the real shell prints, and what each file then holds. */
function reallyWritten(shell: LiveShell, script: string) {
  const dump = NAMES.map((name) => `printf '\\0'; cat ${name} 2>/dev/null || printf missing`).join("\n");
  const [stdout = "", ...contents] = runShell(shell, `(\n${script}\n)\n${dump}\n`).stdout.split("\0");
  return { stdout, files: new Map(NAMES.map((name, index) => [name, contents[index] ?? ""])) };
}

test.each([
  "exec >a.txt 2>&1; echo one; echo two >&2; echo three >b.txt",
  "{ echo one; printf two | cat; } >a.txt 2>&1",
  "sh -c 'cat >a.txt' <<END\none\nEND\necho two | bash -c \"cat >> 'a.txt'\"",
  "echo one | tee a.txt b.txt >/dev/null; sed -i s/one/two/ a.txt; cat a.txt >>b.txt",
  "mkdir d; cd d; echo one >a.txt; cd ..; cp d/a.txt b.txt",
])("every byte of each file is known for %j", (script) => {
  for (const shell of SHELLS) {
    const real = [...reallyWritten(shell, script).files].filter(([, content]) => content !== "missing");
    const shown = traceOf(`${script}\n`, shell).files.map(
      ({ path, content }) => [spell(path), spell(content)] as const,
    );
    expect(new Map(shown)).toEqual(new Map(real));
  }
});

test("a file that is moved while it is open is not taken to be finished", () => {
  const script = "exec >a.txt; echo one; mv a.txt b.txt; echo two";
  const [moved] = traceOf(`${script}\n`).files;
  expect(moved?.key).toBe("b.txt");
  expect(fits(moved?.content ?? [], reallyWritten("bash", script).files.get("b.txt") ?? "")).toBe(true);
});

const path = fc.constantFrom(...NAMES, "./a.txt", '"$f"', "d/../b.txt");
const word = fc.constantFrom("one", "two", '"$v"', '"$i"');
const operator = fc.constantFrom(">", ">>");

const command = fc
  .tuple(path, path, word, operator)
  .chain(([file, other, text, to]) =>
    fc.constantFrom(
      `echo ${text} ${to}${file}`,
      `printf %s ${text} ${to}${file}`,
      `echo ${text}`,
      `echo ${text} >&2`,
      `echo ${text} >&3`,
      `exec 3${to}${file}`,
      `exec 2${to}${file}`,
      `: >${file}`,
      `cat ${file}`,
      `cat <${file} ${to}${other}`,
      `v=$(cat ${file})`,
      `read -r v <${file}`,
      `echo ${text} | tee ${to === ">" ? "" : "-a "}${file}`,
      `echo ${text} | sh -c 'cat ${to}a.txt'`,
      `cat ${to}${file} <<END\n$v\nEND\n:`,
      `cp ${file} ${other}`,
      `mv ${file} ${other}`,
      `rm -f ${file}`,
      `sed -i s/o/0/ ${file}`,
      `perl -pi -e s/o/0/ ${file}`,
      `put ${text} ${file}`,
    ),
  );

const statement = fc
  .tuple(command, command, path, operator)
  .chain(([first, second, file, to]) =>
    fc.constantFrom(
      first,
      second,
      `f=b.txt; ${first}`,
      `{ ${first}; ${second}; } ${to}${file}`,
      `{ ${first}; ${second}; } ${to}${file} 2>&1`,
      `( ${first}; ${second} )`,
      `if [ -d /usr ]; then ${first}; else ${second}; fi`,
      `[ -d /none ] && { ${first}; }`,
      `for i in 1 2; do ${first}; done`,
      `for i in $(id -u) 2; do ${first}; ${second}; done`,
    ),
  );

const START =
  'mkdir d; exec 3>/dev/null; f=a.txt v=start i=0; put() { echo "$1" >>"$2"; }; echo old >a.txt; echo old >b.txt; echo old >d/a.txt';

test("random scripts leave in their files, and read back, what the real shells do", () => {
  let known = 0;
  let judged = 0;
  fc.assert(
    fc.property(fc.array(statement, { minLength: 1, maxLength: 4 }), fc.constantFrom(...SHELLS), (lines, shell) => {
      const script = [START, ...lines].join("\n");
      // A write, a move or a copy is taken to succeed, so a script in which one fails is passed over.
      const strict = script.replace(/\b(cp|mv|sed|cat) /g, "must $1 ");
      const must = 'exec 9>&1; must() { "$@" || echo FAILED >&9; }';
      const tried = runShell(shell, `${must}\n${strict}\n`);
      fc.pre(!tried.stdout.includes("FAILED") && tried.stderr.replace(/^(one|two|start|old|\d*)\n/gm, "") === "");
      const real = reallyWritten(shell, script);
      const { stdout, files } = traceOf(`${script}\n`, shell);
      expect(fits(stdout, real.stdout), `${script}\nprints ${spell(stdout)}`).toBe(true);
      for (const { key, content } of files) {
        const held = real.files.get(key);
        if (held === undefined) continue;
        expect(fits(content, held), `${script}\n${key}: ${spell(content)}, not ${held}`).toBe(true);
        judged++;
        if (bytesOf(content) !== undefined) known++;
      }
    }),
    { seed: Number(process.env.FILES_SEED ?? 1), numRuns: isLong ? 500 : 40 },
  );
  expect(known).toBeGreaterThan(judged / 2);
});
