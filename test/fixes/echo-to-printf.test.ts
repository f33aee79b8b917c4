import { describe, expect, test } from "vitest";
import { isInstalled, runShell } from "../support/shells";
import { fixAt } from "./fixing";

const raw = String.raw;
const ARGUMENTS = [[], [""], [" a  * ", raw`b\tc\101`, "5%"]];

/** The shell, the script with a cursor, and what its last lines become. */
const KEEPING: [shell: string, script: string, becomes: string][] = [
  ["bash", '¦echo "Hello, $1"', raw`printf 'Hello, %s\n' "$1"`],
  ["bash", `¦echo "it's $1"`, raw`printf "it's %s\n" "$1"`],
  ["bash", '¦echo "$1$2" "$3"', raw`printf '%s %s\n' "$1$2" "$3"`],
  ["bash", '¦echo "--name=$1"', raw`printf '%s\n' "--name=$1"`],
  ["bash", raw`¦echo -e "--\t--"`, raw`printf -- '--\t--\n'`],
  ["bash", '¦echo "one $1\ntwo"', raw`printf '%s\n' "one $1` + '\ntwo"'],
  ["bash", "v='a b'; ¦echo $v", raw`printf '%s\n' "$v"`],
  ["bash", raw`¦echo ~ 'a\b'`, raw`printf '%s %s\n' ~ 'a\b'`],
  ["bash", 'v="`¦echo a $#`"; echo "$v"', raw`v="$(printf 'a %s\n' "$#")"; echo "$v"`],
  ["bash", "¦echo -n", "printf ''"],
  ["bash", "¦echo status $? of $#", raw`printf 'status %s of %s\n' "$?" "$#"`],
  ["bash", "v=word; ¦echo $v", raw`printf '%s\n' "$v"`],
  ["bash", '¦echo "args: $@"', raw`printf 'args: %s\n' "$*"`],
  ["bash", '¦echo ${1+"$@"}', raw`printf '%s\n' "$*"`],
  ["bash", '¦echo >&2 "$1"', raw`printf >&2 '%s\n' "$1"`],
  ["bash", raw`¦echo -e '\u2713 \xc3\xa9 \045'`, raw`printf '✓ \303\251 %%\n'`],
  ["bash", raw`h=41; ¦echo -e "\x$h"`, raw`printf '%b\n' "\x$h"`],
  ["bash", raw`¦echo $'a\tb' ~`, raw`printf '%s %s\n' $'a\tb' ~`],
  ["bash", raw`shopt -s xpg_echo; ¦echo 'a\tb'`, raw`printf 'a\tb\n'`],
  ["bash", raw`if [ "$1" ]; then c='\033[1m'; else c=; fi; ¦echo -e "$c!"`, raw`printf '%b!\n' "$c"`],
  ["bash", "¦builtin echo a", raw`builtin printf 'a\n'`],
  ["bash", '¦echo "$1"\r', raw`printf '%s\n' "$1"` + "\r"],
  ["bash", 'cat <<END\n$(¦echo "$1")\nEND', `cat <<END\n$(printf '%s\\n' "$1")\nEND`],
  ["dash", '¦echo "$1"', raw`printf '%b\n' "$1"`],
  ["zsh", raw`¦echo - -n`, raw`printf '%s\n' '-n'`],
  ["ksh", '¦echo "m: $1"', raw`printf 'm: %s\n' "$1"`],
];

describe("keeps the bytes", () => {
  test.each(KEEPING)("in %s: %j", async (shell, script, becomes) => {
    const fix = await fixAt(`${script}\n`, "echo-to-printf", { shell });
    expect(fix?.after.slice(-becomes.length - 1)).toBe(`${becomes}\n`);
    expect(fix).toMatchObject({ keepsBytes: true, title: "Convert to printf (same bytes)" });
    if (!fix || !isInstalled(shell)) return;
    for (const args of ARGUMENTS)
      expect(runShell(shell, fix.after, { args })).toEqual(runShell(shell, fix.before, { args }));
  });
});

describe("says what changes", () => {
  test.each([
    ["bash", "¦echo $1", "no longer splits or globs $1"],
    ["bash", '¦echo "$@" done', "leaves a space where $@ is empty"],
    ["bash", "v='a  b' e=; ¦echo $v $e c", "no longer splits or globs $v and $e"],
    ["dash", "¦echo -e a", "-e is no longer printed"],
    ["sh", raw`¦echo '\t' a`, "every shell now expands the escapes"],
    ["bash", "¦echo Are you sure?", "no longer matches sure? against file names"],
    ["bash", '¦echo -e "$1"', "such as \\101"],
    ["bash", 'for f in a b -n; do ¦echo "$f"; done', "prints -n, which echo took for an option"],
    ["bash", 'for f in {1..40} "$1"; do ¦echo $f; done', "no longer splits or globs $f"],
    ["bash", '¦echo dir; cd "$_"', "$_ may change"],
    ["bash", `trap 'last=$_' DEBUG\n¦echo dir`, "$_ may change"],
    ["bash", "for i in 1 2; do last=$_; ¦echo dir; done", "$_ may change"],
    ["bash", 'r="list[@]"; list=($1); ¦echo "${!r}"', "several elements"],
    ["sh", '¦echo "m: $1"', "backslashes in $1 are no longer expanded by dash and macos-sh"],
    ["ksh", '¦echo -e "$1" b', "another way"],
    ["sh", raw`¦echo '\ta' b`, "every shell now expands the escapes"],
    ["sh", "¦echo -n a", "-n is no longer printed by macos-sh"],
    ["bash", "if then\n¦echo a", "syntax error"],
  ])("in %s: %j", async (shell, script, change) => {
    const fix = await fixAt(`${script}\n`, "echo-to-printf", { shell });
    expect(fix?.title).toContain(change);
    expect(fix?.keepsBytes).toBe(false);
  });
});

test("an escape that ends a word does not run on into the next", async () => {
  const fix = await fixAt(raw`¦echo '\0' 1` + "\n", "echo-to-printf", { shell: "zsh" });
  if (!fix) throw new Error("not offered");
  if (isInstalled("zsh")) expect(runShell("zsh", fix.after)).toEqual(runShell("zsh", fix.before));
});

describe("is not offered", () => {
  test.each([
    ["printf is a function", "bash", "printf() { :; }\n¦echo a"],
    ["printf is defined later", "bash", "f() { ¦echo a; }\nf\nprintf() { :; }\nf"],
    ["printf is an alias", "dash", "alias printf=:\n¦echo a"],
    ["an option comes from a variable", "bash", "flags=-n; ¦echo $flags a"],
    ["braces make the words", "bash", "¦echo {a,b}"],
    ["dash's %b lacks an escape in a value", "sh", raw`c='\x41'; ¦echo -e "$c"`],
  ])("where %s", async (_, shell, script) => {
    expect(await fixAt(`${script}\n`, "echo-to-printf", { shell })).toBeUndefined();
  });
});
