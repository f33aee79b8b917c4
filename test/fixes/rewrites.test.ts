import { describe, expect, test } from "vitest";
import { encodeUtf8, shellsNamed } from "../../server/src/analysis";
import { FIXERS } from "../../server/src/fixes/catalogue";
import { isInstalled, runShell } from "../support/shells";
import { fixAt } from "./fixing";

const raw = String.raw;
const SAME = undefined;

/** The fix, the targets, the script with a cursor, and what the real shells must print after it. `$1` is `a\tb`. */
const OFFERED: [id: string, shell: string, script: string, stdout: string | typeof SAME][] = [
  ["echo-to-printf", "sh", raw`¦echo -ne '\u00e9\x41'`, "éA"],
  ["expand-escapes", "bash", raw`c='\e[1m'; ¦echo "$c$1"`, "\x1b[1ma\\tb\n"],
  ["expand-escapes", "bash", raw`¦echo -e A=1\nB=2`, "A=1\nB=2\n"],
  ["expand-escapes", "sh", raw`list='a\nb'; ¦printf '%s|%s\n' "$list" "$1"`, "a\nb|a\\tb\n"],
  ["expand-escapes", "sh", raw`¦printf %s\n word`, "word\n"],
  ["expand-escapes", "bash", raw`a=pear; sort ¦<<< "$a\napple"`, "apple\npear\n"],
  ["expand-escapes", "bash", raw`a='pear\napple'; sort ¦<<< "$a"`, "apple\npear\n"],
  ["expand-escapes", "sh", "hosts='db\\nweb\\n'\ncat ¦<<END\n$hosts\nEND", "db\nweb\n\n"],
  ["keep-backslashes", "sh", raw`¦echo 'C:\temp' "$1"`, "C:\\temp a\\tb\n"],
  ["keep-backslashes", "bash", raw`¦printf '%5b\n' "$1"`, " a\\tb\n"],
  ["keep-backslashes", "sh", raw`¦printf 'in C:\temp\new\n'`, "in C:\\temp\\new\n"],
  ["printf-move-data", "bash", `¦printf -v out "$1"; echo "$out"`, "a\\tb\n"],
  ["expand-escapes", "bash", raw`dir='C:\new'; ¦echo "in:\t$dir"`, "in:\tC:\\new\n"],
  ["escape-quotes", "sh", `echo "<a href=¦"x y">"`, '<a href="x y">\n'],
  ["escape-quotes", "sh", `echo { ¦"a": false }`, '{ "a": false }\n'],
  ["escape-expansion", "sh", 'echo "Run ¦`make all` now"', "Run `make all` now\n"],
  ["escape-expansion", "sh", 'echo "PATH=/x:¦$PATH" >.bashrc; cat .bashrc', "PATH=/x:$PATH\n"],
  ["message-to-stderr", "sh", `f() { ¦echo "INFO: on it"; echo 1; }; exec 2>/dev/null; v=$(f); echo "$v"`, "1\n"],
  ["end-the-line", "sh", "¦printf a=1 >conf; echo b=2 >>conf; cat conf", "a=1\nb=2\n"],
  ["base64-one-line", "dash", `t=$(printf %060d 0 | ¦base64); echo "key: $t"`, `key: ${"MDAw".repeat(20)}\n`],
  ["silence-fallback", "sh", `n=$(grep -c x /dev/null || ¦echo 0); echo "$n"`, "0\n"],
  ["count-lines", "bash", `l=$(ls /dev/null | grep x); ¦echo "$l" | wc -l`, "0\n"],
  ["printf-c-locale", "bash", "printf '¦%.1f' 7.25", "7.2"],
  ["correct-directive", "sh", "# shellbytes disable=¦newline-in-diges\nprintf a", "a"],
  ["heredoc-trim-newline", "sh", "{ wc -c; echo end; } ¦<<END\nab\nEND", "2\nend\n"],
  ["heredoc-keep-newline", "sh", 'v=$(tr a b ¦<<END\na\nEND\n) || exit\nprintf %s "$v"', "b\n"],
  ["heredoc-keep-newline", "sh", 'if v=$(tr a b ¦<<END\na\nEND\n); then printf %s "$v"; fi', "b\n"],
  ["heredoc-to-printf", "bash", 'u= v=a/b\ncat ¦<<END\n${u:-"x y"} ${v//\\//_}\nEND', SAME],
  ["keep-data-backslashes", "bash", raw`c='\033[1m'; ¦echo -e "$c\t$1"`, "\x1b[1m\ta\\tb\n"],
  ["keep-data-backslashes", "bash", raw`¦printf '%b%b\n' '\t' "$1"`, "\ta\\tb\n"],
  ["printf-move-data", "sh", raw`¦printf "[$1] %s\n" x y`, "[a\\tb] x\n[a\\tb] y\n"],
  ["printf-move-data", "sh", raw`¦printf "%s%s|$1\n" x`, "x|a\\tb\n"],
  ["printf-move-data", "sh", raw`w=3 v=5%; ¦printf "%-${"${w}"}s|$v\n" x`, "x  |5%\n"],
  ["printf-move-data", "sh", raw`c='\033[1m' v=a; ¦printf "$c$v\n"`, SAME],
  ["printf-end-options", "sh", raw`¦printf '--- a\n'`, "--- a\n"],
  ["printf-escape-percent", "sh", raw`¦printf 'done: 100%\n'`, "done: 100%\n"],
  ["printf-portable-escapes", "sh", raw`¦printf '\x1b[1m\u00e9\\x41\n'`, "\x1b[1mé\\x41\n"],
  ["printf-decimal", "bash", raw`m=08; ¦printf '%02d\n' "$m"`, "08\n"],
  ["printf-decimal", "sh", raw`m=0120; ¦printf '%d\n' "$m"`, "120\n"],
  ["printf-decimal", "sh", raw`¦printf '%d\n' 09`, "9\n"],
  ["quote-expansion", "sh", raw`c='New York'; ¦printf '%s has %s\n' $c parks`, "New York has parks\n"],
  ["quote-expansion", "sh", "¦echo $(cat <<END\none\ntwo\nEND\n)", "one\ntwo\n"],
  ["quote-expansion", "sh", "touch f; ¦echo select * from t", "select * from t\n"],
  ["expand-variable", "sh", `name=Ada; ¦echo 'Hello, $name: "5$"'`, 'Hello, Ada: "5$"\n'],
  ["drop-final-newline", "bash", "v='a b'; ¦echo $v | wc -c", "3\n"],
  ["drop-final-newline", "bash", 'wc -c ¦<<< "$1"', "4\n"],
  ["drop-final-newline", "bash", 'f() { n=$(wc -c); }; f ¦<<< abc; echo "$n"', "3\n"],
  ["heredoc-close", "sh", "f() {\n\tcat ¦<<END\nbody\n\tEND\n}\nf", "body\n"],
  ["heredoc-close", "sh", "if true; then\n  cat ¦<<-END\n\tbody\n  END\nfi", "body\n"],
  ["heredoc-close", "sh", "cat ¦<<END\nbody\nEND | tr a-z A-Z", "BODY\n"],
  ["heredoc-close", "sh", "cat ¦<<END\nbody\nEND; echo next", "body\nnext\n"],
  ["heredoc-close", "sh", "cat ¦<<END\none\nEND \ncat <<END\ntwo\nEND", "one\ntwo\n"],
  ["heredoc-close", "sh", "cat ¦<<END\nbody", "body\n"],
  ["heredoc-quote", "sh", "cat ¦<<-END\n\tone \\\ntwo \\\\\n\tEND", SAME],
  ["heredoc-quote", "sh", "cat ¦<<END\n$1 \\$2 $(echo \\$3)\nEND", "$1 $2 $(echo \\$3)\n"],
  ["escape-expansion", "sh", "v=1\ncat ¦<<END\nRun `tool init` for $v.\nEND", "Run `tool init` for 1.\n"],
  ["heredoc-trim-indent", "sh", "cat ¦<<'END'\n  all:\n  \tcc $x\nEND", "all:\n\tcc $x\n"],
  ["heredoc-trim-indent", "sh", "x=1\ncat ¦<<END\n  all:\n  \tcc $x\n \nEND", "all:\n\tcc 1\n\n"],
  ["heredoc-trim-indent", "sh", "cat ¦<<END\n  a \\\n  b\n  $(printf '%s' 'c\n  d')\nEND", "a   b\nc\n  d\n"],
  ["heredoc-indent", "sh", "cat ¦<<END\n\\\none\nEND", SAME],
  ["heredoc-indent", "sh", "cat <<A; cat ¦<<B\n\tone\nA\ntwo\nB", SAME],
  ["heredoc-trim-newline", "sh", "v=$(cat ¦<<END | wc -c\nab\nEND\n)\necho $v", "2\n"],
  ["heredoc-trim-newline", "bash", "IFS= read -r -d '' v ¦<<END\n a\nEND\necho \"[$v]\"", "[ a]\n"],
  ["heredoc-trim-newline", "sh", "set -u\ncat >f ¦<<END\n$1\nEND\ncat f", "a\\tb"],
  ["heredoc-trim-newline", "sh", "cat >f ¦<<END\n${X:=80} $X\nEND\ncat f", "80 80"],
  ["heredoc-trim-newline", "bash", 'cat >f ¦<<END\n${X:=80}\nEND\ncat f; echo "[$X]"', "80[]\n"],
  ["heredoc-trim-newline", "sh", 'cat ¦<<END\n"$1" "5%" \\n\n"$#"\nEND', '"a\\tb" "5%" \\n\n"1"'],
  ["heredoc-trim-indent", "sh", "tee f ¦<<'END'\n\ta\n\t\tb\nEND", "a\n\tb\n"],
  ["heredoc-trim-indent", "bash", "tee f ¦<<'END' >/dev/null\n\ta\n\t\tb\nEND\ncat f", "a\n\tb\n"],
  ["echo-to-printf", "sh", raw`c='\x1b[1m\u2714'; ¦echo -e "$c"`, "\x1b[1m✔\n"],
  ["heredoc-trim-newline", "sh", "f() { cat; }\nf ¦<<END\na\nEND", "a"],
  [
    "heredoc-keep-newline",
    "sh",
    'f() {\n  local v="$(cat ¦<<END | tr a b\na.\nEND\n)"\n  printf %s "$v"\n}\nf',
    "b.\n",
  ],
  ["heredoc-keep-newline", "sh", 'readonly v=$(cat ¦<<END\na\n\nEND\n)\nprintf %s "$v"', "a\n\n"],
  ["heredoc-to-printf", "sh", "tr a-z A-Z ¦<<END >out # why\n$1\nEND\ncat out", SAME],
  ["heredoc-to-printf", "bash", 'while read -r v; do last=$v; done ¦<<END\none\ntwo\nEND\necho "$last"', SAME],
  ["echoes-to-heredoc", "bash", "echo \"a $1\" >out\n¦echo '$b\\' >> out\necho c >out2\ncat out", SAME],
  ["echoes-to-heredoc", "sh", "if true; then\n  ¦echo 'a $b'\n  echo EOF\nfi", SAME],
  ["keep-final-newlines", "sh", raw`nl=¦$(printf '\n'); printf 'a%sb' "$nl"`, "a\nb"],
  ["real-delimiter", "bash", raw`IFS='¦\n'; v=$'an\nb'; printf '[%s]' $v`, "[an][b]"],
  ["real-delimiter", "sh", raw`IFS='¦\t\n'; v=$(printf 'an\tt\nb'); printf '[%s]' $v`, "[an][t][b]"],
  ["real-delimiter", "bash", raw`printf 'a\0' | { read -r -d '¦\0' v; echo "$? $v"; }`, "0 a\n"],
  ["read-raw", "bash", raw`¦read d <<< 'C:\x'; echo "$d"`, "C:\\x\n"],
  ["read-last-line", "sh", raw`printf 'a\nb' | while ¦read -r row; do echo "$row"; done`, "a\nb\n"],
  ["read-allow-end", "bash", "set -e\n¦read -r -d '' v <<END\na\nEND\necho \"$v\"", "a\n"],
  ["pipe-to-redirect", "bash", 'n=0\nseq 3 | while read -r f; do n=$((n + 1)); done\necho "¦$n"', "3\n"],
  ["remove-carriage-returns", "sh", "echo a¦\r\necho b\r", "a\nb\n"],
  ["heredoc-trim-indent", "sh", "cat ¦<<END\n  \\\n\\\na\nEND", "a\n"],
  ["replace-invisible", "sh", "echo¦\u00a0a", "a\n"],
  ["replace-invisible", "sh", "echo ¦“a  b”", "a  b\n"],
];

describe("does what it says, in the real shells", () => {
  test.each(OFFERED)("%s in %s: %j", async (id, shell, script, stdout) => {
    const fix = await fixAt(`${script}\n`, id, { shell, preset: "strict" });
    if (!fix) throw new Error("not offered");
    expect(fix.keepsBytes).toBe(stdout === SAME);
    const options = { args: [raw`a\tb`] };
    for (const live of (shellsNamed(shell) ?? []).filter(isInstalled)) {
      const wanted = stdout === SAME ? runShell(live, fix.before, options).stdout : encodeUtf8(stdout);
      expect(runShell(live, fix.after, options), `[${live}] ${fix.after}`).toMatchObject({
        stdout: wanted,
        clean: true,
      });
    }
  });

  test("for every fix", () => {
    // These need a workflow or sudo around them: test/hosts/fixes.test.ts runs them.
    const elsewhere = ["github-block", "expression-to-variable", "sudo-tee"];
    expect(new Set([...OFFERED.map(([id]) => id), ...elsewhere])).toEqual(new Set(FIXERS.map(({ id }) => id)));
  });
});

describe("is not offered", () => {
  test.each([
    ["heredoc-to-printf", "a pipe would lose the variable", "sh", "read -r v ¦<<END\na\nEND"],
    ["heredoc-to-printf", "cat is a function", "sh", "cat() { v=1; }\ncat ¦<<END\na\nEND"],
    ["heredoc-to-printf", "the body reads the file that is written", "bash", "cat >f ¦<<END\n$(cat f)\nEND"],
    ["heredoc-trim-newline", "read would fail", "bash", "while read -r v; do :; done ¦<<END\na\nEND"],
    ["heredoc-trim-newline", "the body is empty", "bash", "cat ¦<<END\nEND"],
    ["heredoc-indent", "it is inside another here-doc", "bash", "cat <<A\n\t$(cat ¦<<B\nb\nB\n)\nA"],
    ["heredoc-quote", "joined lines would spell the delimiter", "dash", "cat ¦<<END\nEN\\\nD\nEND"],
    ["heredoc-keep-newline", "nothing captures it", "bash", "cat ¦<<END\na\nEND"],
    ["echoes-to-heredoc", "the second echo truncates the file", "bash", "¦echo a >f\necho b >f"],
    ["echoes-to-heredoc", "the first echo is conditional", "bash", "false &&\n  echo a\n¦echo b"],
    ["echoes-to-heredoc", "the second echo prints the first one's status", "bash", "false\n¦echo a\necho $?"],
    ["printf-move-data", "the value is the format", "bash", raw`f='%s\n'; ¦printf "$f" a`],
    ["printf-move-data", "the arguments cannot be counted", "bash", raw`¦printf "$1: %s\n" "$@"`],
    ["pipe-to-redirect", "dash lacks <(…)", "sh", 'echo a | read -r v\necho "¦$v"'],
    ["real-delimiter", "a byte beyond ASCII would be saved as two", "bash", raw`IFS='¦\t\xe9'`],
    ["expand-variable", "the value would land in a format", "bash", raw`v=a; ¦printf 'Hello, $v\n'`],
  ])("%s, where %s", async (id, _, shell, script) => {
    expect(await fixAt(`${script}\n`, id, { shell })).toBeUndefined();
  });
});
