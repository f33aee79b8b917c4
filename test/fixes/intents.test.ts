import { describe, expect, test } from "vitest";
import { analyseScript } from "../support/analyse";
import { fixAt, fixesAt, refusalAt, repaired } from "./fixing";

const raw = String.raw;

describe("a value that could come from elsewhere goes through %b, with no promise", () => {
  test.each([
    'log() { ¦echo -e "$1"; }; log ready',
    'v=none; log() { ¦echo -e "$v"; }; log; export -f log',
    'v=none; eval "$(load)"; ¦echo -e "$v"',
    'v=none; source <(load); ¦echo -e "$v"',
    'v=none; load_settings; ¦echo -e "$v"',
    `trap 'v=$(load)' USR1; v=none; ¦echo -e "$v"`,
    'v=none; for i in 1 2; do ¦echo -e "$v"; . "$f"; done',
    'f() { local v=none; "$1"; ¦echo -e "$v"; }',
    'echo none >f; v=$(cat f); ¦echo -e "$v"',
  ])("%s", async (script) => {
    const fix = await fixAt(script, "echo-to-printf", { shell: "bash" });
    expect(fix).toMatchObject({ keepsBytes: false, after: expect.stringContaining(raw`printf '%b\n'`) });
  });
});

describe("a value that the script's text settles goes through %s, with the same bytes", () => {
  test.each([
    'v=none; ¦echo -e "$v"\neval "$1"',
    '. "$1"; v=none; ¦echo -e "$v"',
    'f() { local v=none; if [ "$1" ]; then ¦echo -e "$v"; fi; }',
    'f() { for v in a b; do ¦echo -e "$v"; done; }',
    `trap 'rm -f "$t"; exit 1' INT; v=none; ¦echo -e "$v"`,
  ])("%s", async (script) => {
    const fix = await fixAt(script, "echo-to-printf", { shell: "bash" });
    expect(fix).toMatchObject({ keepsBytes: true, after: expect.stringContaining(raw`printf '%s\n' "$v"`) });
  });
});

test.each([
  ["bash", 'shopt -s expand_aliases; alias "$1"\n¦echo a', "line 1 may change how commands work"],
  ["bash", 'f() { ¦echo "$1"; }\nf a\nshopt -s xpg_echo', "changes how echo reads backslashes"],
  ["bash", 'f() { ¦echo "$@"; }', "joins $@ with the first character of IFS"],
  ["bash", '. "$1"; ¦echo "$@"', "joins $@ with the first character of IFS"],
])("in %s, %j makes no promise", async (shell, script, doubt) => {
  const fix = await fixAt(script, "echo-to-printf", { shell });
  expect(fix).toMatchObject({ keepsBytes: false, title: expect.stringContaining(doubt) });
});

describe("fix --unsafe does what was meant", () => {
  test.each([
    ["sh", raw`echo '\x1b[32mok\x1b[0m'`, raw`printf '\033[32mok\033[0m\n'`],
    ["sh", raw`echo '\E[1m\33[32mok \u2714'`, raw`printf '\033[1m\033[32mok ✔\n'`],
    ["dash", raw`echo "\x1B[1m$1"`, raw`printf '\033[1m%b\n' "$1"`],
    ["sh", raw`R='\x1b[31m'; echo -e "$R""x"`, raw`R='\033[31m'; printf '%bx\n' "$R"`],
    ["sh", raw`say() { echo -e "$1"; }; say '\x1b[1m'`, raw`say() { printf '%b\n' "$1"; }; say '\033[1m'`],
    ["sh", raw`R='\033[31m'; echo "$R$1"`, raw`R='\033[31m'; printf '%b%s\n' "$R" "$1"`],
    ["sh", raw`echo 's/\(a\)/\1/'`, raw`printf '%s\n' 's/\(a\)/\1/'`],
    ["sh", raw`echo '\textbf{a}'`, raw`printf '%s\n' '\textbf{a}'`],
    ["sh", raw`echo 'a\tb'`, raw`printf 'a\tb\n'`],
  ])("in %s: %s", async (shell, script, fixed) => {
    expect(await repaired(script, { shell })).toEqual({ text: fixed, undecided: [] });
  });

  test("two echos share the new spelling of a colour", async () => {
    const { text } = await repaired(raw`R='\x1b[31m'; echo -e "$R"; echo -e "$R!"`, { shell: "sh" });
    expect(text).toBe(raw`R='\033[31m'; printf '%b\n' "$R"; printf '%b!\n' "$R"`);
  });
});

test.each([
  [raw`RED='\033[31m' NC='\033[0m'; ¦echo -e "$RED[$1]$NC $2"`, raw`printf '%b[%s]%b %s\n' "$RED" "$1" "$NC" "$2"`],
  [raw`¦echo -e "$BRed$1$ColorOff_reset\n"`, raw`printf '%b%s%b\n\n' "$BRed" "$1" "$ColorOff_reset"`],
  [raw`¦echo -e "\e[1m$1\e[0m"`, raw`printf '\033[1m%s\033[0m\n' "$1"`],
  [raw`¦echo -e '\e[1m in C:\temp'`, raw`printf '\033[1m in C:\\temp\n'`],
  [raw`¦printf '%b%b\n' "$RED" "$1"`, raw`printf '%b%s\n' "$RED" "$1"`],
  [raw`¦echo -e 'a\nb'`, raw`printf 'a\\nb\n'`],
])("keep-backslashes leaves the colours of %s", async (script, fixed) => {
  const fix = await fixAt(script, "keep-backslashes", { shell: "bash" });
  expect(fix?.after.slice(-fixed.length)).toBe(fixed);
  expect(fix?.title).not.toContain("it then gets");
});

test.each([raw`echo 'a\\b'`, raw`echo 'puts("hi\n");'`, raw`echo 's/\(a\)/\n/'`])(
  "under sh, %s has both fixes, and fix leaves it and says so",
  async (script) => {
    const quick = (await fixesAt(`¦${script}`, { shell: "sh" })).filter(({ answers }) => answers.length > 0);
    expect(quick.map(({ id }) => id)).toEqual(["echo-to-printf", "keep-backslashes", "disable-rule"]);
    expect(quick.filter(({ preferred }) => preferred)).toEqual([]);
    expect(await repaired(script, { shell: "sh", preset: "strict" })).toMatchObject({
      text: script,
      undecided: [{ reason: expect.stringContaining("as escapes or as text") }],
    });
  },
);

describe("a fix neither hides a finding nor brings one", () => {
  test("the newline in a digest stays in sight", async () => {
    const script = "echo secret | sha256sum";
    expect((await repaired(script, { preset: "strict" }, false)).text).toBe(script);
    expect((await repaired(script, { preset: "strict" })).text).toBe("printf 'secret' | sha256sum");
    expect(await refusalAt(`¦${script}`, "echo-to-printf")).toContain("hide the finding newline-in-digest");
  });

  test.each([
    `f() { echo "$v"; }; v=; x=$(f)`,
    raw`echo -e "$1" | jq .`,
    raw`printf '%s\n' 'a\nb' "$1"`,
    "cat <<-END\n    a\nEND\necho b",
  ])("%j", async (script) => {
    const rules = async (text: string): Promise<string[]> =>
      (await analyseScript(text, { preset: "strict" }))
        .findings()
        .flatMap(({ rule }) => (rule === "prefer-printf" ? [] : rule));
    const before = await rules(script);
    expect(await rules((await repaired(script, { preset: "strict" }, false)).text)).toEqual(before);
    expect(before).toEqual(expect.arrayContaining(await rules((await repaired(script, { preset: "strict" })).text)));
  });
});

test.each([
  ["echo-to-printf", "bash", "¦echo *.txt", "several words of *.txt"],
  ["echo-to-printf", "bash", 'IFS=,; ¦echo "$@"', "IFS does not start with a space"],
  ["echo-to-printf", "bash", "printf() { :; }\n¦echo a", "printf of its own"],
  ["echo-to-printf", "bash", "echo() { :; }\n¦echo a", "may be a function"],
  ["heredoc-indent", "bash", "cat ¦<<END\nall:\n\tcc\nEND", "starts with a tab"],
  ["heredoc-trim-newline", "bash", "v=$(cat ¦<<END\na\nEND\n)", "drops that already"],
  ["heredoc-trim-newline", "bash", "read -r v ¦<<END\na\nEND", "read fails"],
  ["heredoc-to-printf", "sh", "read -r v ¦<<END\na\nEND", "subshell"],
])("%s is refused in %s for %j, with its reason", async (id, shell, script, reason) => {
  expect(await refusalAt(`${script}\n`, id, { shell })).toContain(reason);
  expect(await fixAt(`${script}\n`, id, { shell })).toBeUndefined();
});

test.each([
  ["echo-to-printf", "¦echo error: $*", raw`printf 'error: %s\n' "$*"`],
  ["echo-to-printf", '[ "`¦echo $1 | cut -c1`" ]', raw`[ "$(printf '%s\n' "$1" | cut -c1)" ]`],
  ["echo-to-printf", '¦echo "$1:$2:$3:$4:$5:$6"', raw`printf '%s\n' "$1:$2:$3:$4:$5:$6"`],
  ["heredoc-to-printf", 'cat >f ¦<<END\nLANG="$1"\nEND', raw`printf 'LANG="%s"\n' "$1" >f`],
  ["heredoc-trim-newline", 'curl -d @- ¦<<END\n{"a": "$1"}\nEND', `printf '{"a": "%s"}' "$1" | curl -d @-`],
  ["heredoc-trim-indent", "sudo tee f ¦<<'E'\n\ta\n\t\tb\nE", "sed $'s/^\\t//' <<'E' | sudo tee f\n\ta\n\t\tb\nE"],
])("%s writes %j as a person would", async (id, script, fixed) => {
  expect((await fixAt(`${script}\n`, id, { shell: "bash" }))?.after).toBe(`${fixed}\n`);
});
