import { describe, expect, test } from "vitest";
import { bytesOf } from "../../server/src/bytes/text";
import { judge, spell } from "../support/judge";
import { INSTALLED_SHELLS, runShell } from "../support/shells";
import { traceOf } from "../support/trace";

// In each of these scripts, some shell does not do what its text suggests.
const CORNERS = {
  "a redirection reaches out of a subshell": [
    "( { exec >/dev/null; } >/dev/null ); echo a",
    "{ { cat; } < <(echo a); } >/dev/null; echo b",
    "f() { echo a; }; y=$(f >>/dev/stdout)",
    'f() { echo a; }; o=/dev/stdout; y=$(f >>"$o")',
  ],
  "a redirection fails, or applies early": [
    'cat </dev/null >&-; echo "$?"',
    'cat <&- >/dev/null; echo "$?"',
    '( exec >&""; echo a ); echo b',
    "( exec >>/dev/fd/3; echo a ) 3>&-; echo b",
    "echo a 3>&1 3<<<i; echo b",
    "exec 3>&1; y=$(echo a >&3) 3<<<i; echo b",
    "command exec >/dev/null; echo a",
    '{ y=$(echo a >&2; echo b); } >&-; echo "<$y>"',
  ],
  "ksh reads braces and slices in its own way": ['echo "{"{a,b}', "v=abcdefg; echo ${v: 1 : 2}"],
  "a trap runs in a forked command": [
    "trap 'echo bye' EXIT; : ${u?} | cat; echo a",
    "trap 'echo bye' EXIT; : ${u?} & wait; echo a",
  ],
  "a part of a background list runs in the shell": [
    'x=1 y=1; x=2 && { y=2; } & wait; echo "$x$y"',
    'false && : & echo "$?"',
    'x=1; for i in $(id -u); do x=2 && : & done; wait; echo "$x"',
  ],
  "a program is not waited for": [
    'cat </dev/null | echo "$(env echo a; echo b)"',
    "echo x | { eval 'env echo a; echo b'; }",
  ],
  "a value that is not known makes an error": [
    'v=$(uname | cut -c1); echo "a${v:1:(-2)}"',
    "v=😀z; echo a ${v:2:(-2)}",
    "k=0; printf 'a %*s\\n' \"$(env -i H=a.b printenv H)\" 0",
  ],
  "a pattern is an error": [
    "case $1 in [) echo a ;; *) echo ab ;; esac",
    "v=a; w=${v/[\\]/b}; echo a",
    "w=${u#[}; echo a",
    ": ${u:-[a}; echo a",
    `printf '<%s>' ["$-"`,
    ": ${u:-*.none}; echo a",
    "u=; : ${u:-<1-2>}; echo a",
  ],
  "an expansion does not end where it seems to": [
    ...["${u#[}", "${u#[[]}", "${v#(a}", "${v%@([)}", "${v/a/)}", "${1:-(}", '"${1+(}"', "${v:1&1}"].map(
      (word) => `v=abc; echo a ${word}`,
    ),
    ...["${#-$v}", "${#=}", "${#+}", "${#!}"].map((word) => `echo a ${word}`),
    "v=a; cat <<E\n<${v/}>\nE",
    "v=a; cat <<E\n<${v/a/${u-$(echo b)}}>\nE",
  ],
  "a list is joined in a way of its own": [
    "set -- 'a  b' c; cat <<E\n$* $@\nE",
    `set -- a b; printf '<%s>' "\${*#z}/$@"`,
    `set -- ''; x=\${@:-d} y=\${*:+d}; echo "$x/$y"`,
    `set -- '' a:b; IFS=:; printf '<%s>' \${u:-$@}`,
    `set -- a b; IFS=; x=\${u:-$*}; printf '<%s>' "$x" k\${@+$*}k`,
    `set -- a ''; x=\${u:-$*}; echo "<$x>"`,
    `a=(' a' b); IFS=; b[1]=\${a[@]#z}; echo "\${b[1]}"`,
    'set -- a y=b; y=c; export x={a,b}"$@"; echo "$y"',
  ],
  "an assignment is refused": [
    'readonly v=1; getopts a v -a\necho "a $?"',
    'readonly v=1; getopts a v\necho "a $?"',
    'readonly v=1; : {v}>/dev/null\necho "a $?"',
    'v=(a b); export v=c\necho "a $?"',
    "declare -n v='w[1]'; v+=(x); echo a\necho b",
    "set -u; declare -i v; read -a v <<<x; echo a",
    "n=3; echo $((--n +++ 1))\necho a",
  ],
  "a builtin does more, or less": [
    'alias w=f; echo "$_"',
    "set -o posix; y=a :; y=b; declare -p y",
    'x=a; c() { export x; }; b() { x=b c; }; a() { b; unset x; echo "<$x>"; }; a',
    'x=a; c() { export x; }; a() { x=b c; local x; echo "<$x>"; }; a',
    "set -a; a=(1); b[0]=1; c=(1); c=2; declare d=(1); declare -p a b c d",
    "[[ 0 < $'\\0z' ]]; echo $?",
    '[ a -o -v b ]; echo "$?"',
    `printf 'a\\\\\\nb\\n' | { IFS='\\' read x y; cat; }`,
  ],
  "a word is read in another way": [
    "printf %s $'\\u00e9'$x",
    "printf %s ${x:-$'\\u00e9'}",
    `v=a; printf '<%s>' $'\\0'"$v"`,
    `printf '<%s>' $'\\0'a{b,c} $'\\0'a*; set -f; printf '<%s>' $'\\0'"a" $'\\0'a? $'\\0'$'b'`,
    "v='ab*c'; cat <<E\n${v#${u:-a}$'*'c}.\nE",
    `a=(b) k=$'\\001'; x=\${a[@]/b/"$k"}; echo "$x"`,
    'v=a; echo ${v/""%/b}',
    `v=a; echo "\${v/a/'"'}"`,
    "v=a; cat <<E\n<${v/$e/b}>\nE",
    "set -f; printf '<%s>' ${u:-\\\\a}",
    'v=b; case a"${v#b}" in a) echo y ;; *) echo n ;; esac',
    'v=; case a in a"${v/b}") echo y ;; *) echo n ;; esac',
    `set -- a ''; e=; printf '<%s>' "$@"$e b`,
    'f() { :; }\necho a "$_"==',
    'v=a vb=c; echo "${u:-"$v"b}" "${v:+$v"b"}" "${u:-"$"v}"',
    'v=a vb=c; : "${u:="$v"b}"; echo "$u"',
    `set -- a b; printf '<%s>' "\${u:-\\ "$@"}"`,
    'v=a; case $v${v:+""} in a) echo y ;; *) echo n ;; esac',
    'v=a; set -- b c; echo "${u:-$${u:-x}$@}" | tr -d 0-9; printf "<%s>" "${v/a/$${v}}"',
    "v=a; echo ~:$v ~=~$v",
    "echo a$(echo ' ')~",
    "echo a }[{1..2}",
    "echo a$(echo ' ')=none",
    'x=~é:~; echo "$x"',
  ],
};

describe.each(Object.entries(CORNERS))("no wrong byte where %s", (_, scripts) => {
  test.each(scripts)("%j", (text) => {
    const script = `${text}\n`;
    for (const shell of INSTALLED_SHELLS) {
      const real = runShell(shell, script);
      for (const emptyEnvironment of [true, false]) {
        const { stdout } = traceOf(script, shell, { emptyEnvironment });
        expect(judge(stdout, real), `${shell}: ${spell(stdout)}`).toMatch(/^(exact|partial)$/);
      }
    }
  });
});

// A gap is never wrong, so the test must also see that the doubt stays where it belongs.
test("the commands around each of these keep their bytes", () => {
  for (const text of Object.values(CORNERS).flat())
    for (const shell of INSTALLED_SHELLS) {
      const outputs = [...traceOf(`echo before\n${text}\nprintf '%s\\n' after\n`, shell).sites.values()];
      expect(
        [outputs[0], outputs.at(-1)].map((record) => spell(record?.output ?? [])),
        `${shell}: ${text}`,
      ).toEqual(["before\n", "after\n"]);
    }
});

test("most of their own output commands are known in full in bash", () => {
  const outputs = Object.values(CORNERS)
    .flat()
    .flatMap((text) => [...traceOf(`${text}\n`, "bash", { emptyEnvironment: true }).sites.values()]);
  expect(outputs.filter(({ output }) => bytesOf(output) !== undefined).length).toBeGreaterThan(outputs.length / 2);
});
