import { describe, expect, test } from "vitest";
import { shellsNamed } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { isInstalled, runShell } from "../support/shells";
import { fixAt, repaired } from "./fixing";

const raw = String.raw;
const RED = "\x1b[31m";

/** The targets, the script, what `fix --unsafe` makes of it, and what the real shells then print. */
const MENDED: [shell: string, script: string, fixed: string, stdout: string][] = [
  ["sh", raw`R="\\x1b[31m"; echo "$R"`, raw`R="\\033[31m"; printf '%b\n' "$R"`, `${RED}\n`],
  ["sh", raw`R=\\x1b[31m; echo -e "$R"`, raw`R=\\033[31m; printf '%b\n' "$R"`, `${RED}\n`],
  ["sh", raw`R='\x1b[31m'; printf "$R\n"`, raw`R='\033[31m'; printf "$R\n"`, `${RED}\n`],
  ["sh", raw`R='\x1b[31m'; printf %b "$R"`, raw`R='\033[31m'; printf %b "$R"`, RED],
  ["sh", raw`printf %b '\x1b[31m\x41'`, raw`printf %b '\033[31m\0101'`, `${RED}A`],
  ["sh", raw`echo $'\e[31mx'`, raw`printf '\033[31mx\n'`, `${RED}x\n`],
  ["sh", raw`echo 'no "\x1b[31mx"'`, raw`printf 'no "\033[31mx"\n'`, `no "${RED}x"\n`],
  ["bash", raw`echo '\33[31mx'`, raw`printf '\033[31mx\n'`, `${RED}x\n`],
  ["bash", raw`echo -e '\33[31mx'`, raw`printf '\033[31mx\n'`, `${RED}x\n`],
  ...["sh", "bash"].map((shell): [string, string, string, string] => [
    shell,
    raw`R='\e[31m' p='C:\new'; echo "$R $p"`,
    raw`R='\e[31m' p='C:\new'; printf '%b %s\n' "$R" "$p"`,
    `${RED} C:\\new\n`,
  ]),
  ["bash", raw`v='x\ny'; echo -e "{\n\"a\":\"$v\"}"`, raw`v='x\ny'; printf '{\n"a":"%s"}\n' "$v"`, '{\n"a":"x\\ny"}\n'],
  ["sh", raw`echo '{"a":"x\ny"}'`, raw`printf '%s\n' '{"a":"x\ny"}'`, '{"a":"x\\ny"}\n'],
  ["sh", raw`echo '\\host\share\new'`, raw`printf '%s\n' '\\host\share\new'`, "\\\\host\\share\\new\n"],
  ["bash", raw`echo -e 'C:\Users\a\new'`, raw`printf '%s\n' 'C:\Users\a\new'`, "C:\\Users\\a\\new\n"],
  ["sh", raw`echo '\newpage'`, raw`printf '%s\n' '\newpage'`, "\\newpage\n"],
  ["bash", raw`f() { printf "> $@\n"; }; f a b`, raw`f() { printf '> %s\n' "$*"; }; f a b`, "> a b\n"],
  [
    "bash",
    raw`f() { printf "$1\n"; }; f '\e[31m\t'; f 5%`,
    raw`f() { printf '%b\n' "$1"; }; f '\e[31m\t'; f 5%`,
    `${RED}\t\n5%\n`,
  ],
  ["bash", 'v=1; echo {"a": "$v"}', raw`v=1; echo "{\"a\": \"$v\"}"`, '{"a": "1"}\n'],
  ["bash", 'echo "```"\necho x\necho "```"', 'echo "\\`\\`\\`"\necho x\necho "\\`\\`\\`"', "```\nx\n```\n"],
  ["dash", raw`echo $'a\tb\nc'`, raw`printf 'a\tb\nc\n'`, "a\tb\nc\n"],
  ["bash", "cat <<END\na\\tb\nEND", "cat <<END\na\tb\nEND", "a\tb\n"],
  [
    "bash",
    "v=1; cat <<END\nRun `tool init` $v$1\nEND",
    "v=1; cat <<END\nRun \\`tool init\\` $v$1\nEND",
    "Run `tool init` 1\n",
  ],
  [
    "bash",
    "cat <<END\nRun `tool init` in $1\nEND",
    "cat <<END\nRun \\`tool init\\` in $1\nEND",
    "Run `tool init` in \n",
  ],
  ["bash", "echo -n a=1 >f; echo b=2 >>f; cat f", "echo a=1 >f; echo b=2 >>f; cat f", "a=1\nb=2\n"],
  [
    "sh",
    'set -e; n=$(grep -sc x missing || echo 0); echo "$n"',
    'set -e; n=$(grep -sc x missing) || n=0; echo "$n"',
    "0\n",
  ],
  [
    "sh",
    'echo a >f; n=0; cat f | while read -r l; do n=1; done; echo "$n"',
    'echo a >f; n=0; while read -r l; do n=1; done < f; echo "$n"',
    "1\n",
  ],
];

describe("fix --unsafe mends", () => {
  test.each(MENDED)("in %s: %j", async (shell, script, fixed, stdout) => {
    expect(await repaired(`${script}\n`, { shell })).toEqual({ text: `${fixed}\n`, undecided: [] });
    for (const live of (shellsNamed(shell) ?? []).filter(isInstalled))
      expect(runShell(live, `${fixed}\n`), live).toMatchObject({ stdout, clean: true });
  });
});

describe("fix --unsafe leaves, and says why", () => {
  test.each([
    ["bash", raw`printf '%s\n' '\e[31m' 'C:\new'`, "as escapes or as text"],
    ["bash", "R='\\e[31m'; cat <<END\n$R C:\\new\nEND", "as escapes or as text"],
    ["sh", raw`echo 'PS1="\033[1m"'`, "as escapes or as text"],
    ["sh", raw`echo 'a\tb' 'C:\new'`, "as escapes or as text"],
    ["sh", raw`printf 'warn "\"%s\" is gone"\n' "$1"`, "whoever reads the text"],
    ["sh", raw`. ./lib.sh; printf "$TICK\n"`, "a sourced file may spell $TICK"],
    ["bash", '[ $(echo "$1" | wc -c) -eq 37 ]', "may allow for the newline"],
    ["bash", 'n=$(echo "$1" | wc -c); [ "$n" -eq 37 ]', "may allow for the newline"],
  ])("in %s: %j", async (shell, script, reason) => {
    expect(await repaired(`${script}\n`, { shell })).toMatchObject({
      text: `${script}\n`,
      undecided: [{ reason: expect.stringContaining(reason) }],
    });
  });
});

describe("a conversion leaves, and says why", () => {
  test.each([
    ['[ "$(echo -n)" = -n ]', "which echo the shell has"],
    ["case `echo 'a\\c'` in *c) ;; esac", "which echo the shell has"],
    ["if echo -n x | grep -e -n; then :; fi", "which echo the shell has"],
    [raw`R=$'\033[31m'; echo -e "$R"`, "some target has no $'…'"],
    ["files=$(find .); echo Files: $files", "unquoted on purpose"],
    ['echo $1 | sed "s/ $2//"', "unquoted on purpose"],
    ["echo $1 | cut -d' ' -f1", "unquoted on purpose"],
  ])("%j", async (script, reason) => {
    const { fixes } = await analyseScript(`${script}\n`, { shell: "sh" });
    expect(fixes.convertEchoes()).toMatchObject({ edits: [], left: [{ reason: expect.stringContaining(reason) }] });
  });
});

test.each([
  "for f in $(ls); do echo $f; done",
  "echo $1 | grep '^[ #]'",
  "echo $1 | tr '[a-z]' '[A-Z]'",
  "echo $1 | sed 's/:/ /g'",
  "echo $1 | tr , ' '",
])("%j does not count on the splitting", async (script) => {
  expect((await analyseScript(script, { shell: "sh" })).fixes.convertEchoes().left).toEqual([]);
});

const LONG = "word ".repeat(16);

test.each([
  ["echo-to-printf", '¦echo -e "$RED$1$NC"', raw`printf '%b%b%b\n' "$RED" "$1" "$NC"`],
  ["keep-backslashes", '¦echo -e "$C_ERR$1$C_OFF"', raw`printf '%b%s%b\n' "$C_ERR" "$1" "$C_OFF"`],
  ["keep-backslashes", '¦echo -e "$(red)$1"', raw`printf '%b%s\n' "$(red)" "$1"`],
  ["echo-to-printf", `¦echo "${LONG}\\\n$1"`, `printf '%s\\n' "${LONG}\\\n$1"`],
  ["heredoc-trim-indent", "cat ¦<<E\n\ta\n\t\t$1\nE", "sed $'s/^\\t//' <<E\n\ta\n\t\t$1\nE"],
  ["heredoc-to-printf", "$SUDO tee f ¦<<E\na\nE", raw`printf '%s\n' 'a' | $SUDO tee f`],
  ["heredoc-to-printf", "set -o pipefail; tee f ¦<<E\na\nE", raw`set -o pipefail; printf '%s\n' 'a' | tee f`],
])("%s writes %j as a person would", async (id, script, fixed) => {
  expect((await fixAt(`${script}\n`, id, { shell: "bash" }))?.after).toBe(`${fixed}\n`);
});

test("the indent of a value's own lines stays", async () => {
  const fix = await fixAt("v='a\n\tb'\ncat ¦<<E\n\tx\n\t\t$v\nE\n", "heredoc-trim-indent", { shell: "bash" });
  expect(runShell("bash", fix?.after ?? "").stdout).toBe("x\n\ta\n\tb\n");
});

test("a here-doc that escapes some variables does not have them all quoted", async () => {
  const script = 'cat >run.sh <<END\n#!/bin/sh\nlabel="$LABEL" dir=\\$PWD\ncopy=1\necho "$copy"\nEND\n';
  expect((await repaired(script, { shell: "sh" })).text).toBe(script.replace('"$copy"', '"\\$copy"'));
});

test("a variable between the other shell's single quotes is not escaped", async () => {
  const script = `ssh web "echo '$HOME'"\n`;
  const { findings, fixes } = await analyseScript(script);
  expect(findings()).toMatchObject([{ rule: "expanded-too-early" }]);
  expect(fixes.at({ start: 15, end: 15 }).map(({ id }) => id)).not.toContain("escape-expansion");
});
