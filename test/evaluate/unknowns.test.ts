import { describe, expect, test } from "vitest";
import { alternativesOf } from "../../server/src/bytes/join";
import { lineOf } from "../../server/src/bytes/source";
import { bytesOf, caveatsOf, type Text } from "../../server/src/bytes/text";
import { fits, judge } from "../support/judge";
import { isInstalled, runShell } from "../support/shells";
import { traceOf } from "../support/trace";

const shape = (text: Text) => text.map((piece) => (piece.kind === "known" ? piece.bytes : `‹${piece.name}›`)).join("");
const records = (script: string) => [...traceOf(script).sites.values()];
const outputs = (script: string) => records(script).map(({ output }) => shape(output));
const last = (script: string) => records(script).at(-1)?.output ?? [];

describe("a function that nothing calls", () => {
  test("knows the script's constants, and has gaps for its arguments", () => {
    const script = `YELLOW='\\033[33m' NC='\\033[0m'\nwarn() { echo -e "\${YELLOW}warning:\${NC} $1"; }\n`;
    expect(outputs(script)).toEqual(["\x1b[33mwarning:\x1b[0m ‹$1›\n"]);
  });

  test("does not take one of a variable's values for the only one", () => {
    expect(alternativesOf(last(`x=1\nf() { echo "$x"; }\nx=2\n`)).map(bytesOf).sort()).toEqual(["1\n", "2\n"]);
    expect(outputs(`x=1\ng() { x=$1; }\nf() { echo "$x"; }\n`)).toEqual(["‹$x›\n"]);
  });

  test("is not narrowed by a call from another such function", () => {
    expect(outputs(`say() { echo "m: $1"; }\ndie() { say fatal; }\n`)).toEqual(["m: ‹$1›\n"]);
  });
});

test("dead code has previews, and leaves the script's output alone", () => {
  const script = `v=a\nif false; then echo "$v$1"; fi\ntrue || echo or\n: \${v:-$(echo in)}\nexit\necho after\n`;
  expect(outputs(script)).toEqual(["a‹$1›\n", "or\n", "in\n", "after\n"]);
  expect(traceOf(script).stdout).toEqual([]);
});

test("colours that one branch sets and the other blanks vary together", () => {
  const set = `if [ -t 1 ]; then on='\\033[1m' off='\\033[0m'; else on= off=; fi\n`;
  for (const use of [`echo -e "\${on}hi\${off}"`, `f() { echo -e "\${on}hi\${off}"; }`]) {
    expect(alternativesOf(last(set + use)).map(bytesOf)).toEqual(["\x1b[1mhi\x1b[0m\n", "hi\n"]);
  }
});

test("a helper lists its runs, each with its call, and a summary of them all", () => {
  const [record] = records(`say() { echo "m: $1"; }\nsay a\nsay b\n`);
  expect(record?.runs.map(({ output, call }) => [bytesOf(output), call && lineOf(call.at)])).toEqual([
    ["m: a\n", 2],
    ["m: b\n", 3],
  ]);
  expect(shape(record?.output ?? [])).toBe("m: ‹$1›\n");
});

test("a loop of unknown length forgets only what it assigns", () => {
  const script = `a=1 b=2 c=3 n=0\nset_c() { c=4; }\nwhile read -r l; do b=x; set_c; n=$((n + 1)); done\necho "$a $b $c $n"\n`;
  expect(outputs(script)).toEqual(["1 ‹$b› ‹$c› ‹$n›\n"]);
});

test("a failure that may end the script is a caveat, and the output after it is still shown", () => {
  const { stdout } = traceOf(`echo a\n[ -f x ] || exit 1\necho b\n`);
  expect(shape(stdout)).toBe("a\n‹may stop at line 2›b\n");
  expect(caveatsOf(stdout)).toEqual(["the script does not stop with an error at line 2"]);
});

test("code that cannot be seen is a stated assumption", () => {
  const trace = traceOf(`v=a\n. "$1"\necho "$v"\n`);
  const [[site, record] = []] = trace.sites;
  expect(bytesOf(record?.output ?? [])).toBe("a\n");
  expect(site && trace.caveatsOf(site)).toEqual([expect.stringContaining('. "$1"')]);
});

test("given values fill variables, arguments and named gaps", () => {
  const values = new Map([
    ["USER", "ada"],
    ["2", "two"],
    ["$(date)", "today"],
  ]);
  expect(shape(traceOf(`echo "a $USER $1 $2 $(date)"`, "bash", { values }).stdout)).toBe("a ada ‹$1› two today\n");
});

// Each script ends by printing what the unknown steps before it may have changed.
const FORKING = [
  `if false; then :; else [ "$1" = a ] && exit; fi; echo "v=1"`,
  `f() { if [ "$1" = b ]; then v=1; else [ "$1" = a ] && return; v=2; fi; echo "v=$v"; }; f "$1"`,
  `v=0; f() { [ "$1" = a ] && return; v=1; }; f "$1"; echo "v=$v"`,
  `v=g; f() { [ "$1" = a ] && local v; v=1; }; f "$1"; echo "v=$v"`,
  `v=0; for w in "$@"; do case $w in a) v=1; break ;; b) continue ;; esac; v=2; done; echo "v=$v"`,
  `v=0; while [ $# -gt 0 ]; do eval v=1; shift; done; echo "v=$v"`,
  `f() { while [ $# -gt 0 ]; do local v=1; shift; done; v=2; }; v=0; f "$@"; echo "v=$v"`,
  `v=$(set -e; [ "$1" = a ]; echo in); echo "v=$v"`,
  `v=$(echo x; printf %s "$2"); printf 'v=%q.\\n' "$v"`,
  `[ "$1" = a ] && shopt -s xpg_echo; echo 'a\\tb'`,
  `[ "$1" = a ] && f() { v=1; } || f() { v=2; }; f; echo "v=$v"`,
  `v=1; [ "$1" = a ] && declare -i v; unset v; echo "v=$v"`,
  `v=g; f() { local v=1; [ "$1" = a ] && declare -u v; g; echo "f:$v"; }; g() { unset v; }; f "$1"`,
  `v=0; g() { export v=3; }; f() { v=2 g; }; v=1 f; echo "v=$v"`,
  `v=0; g() { export v=3; }; f() { local v; v=2 g; }; f; echo "v=$v"`,
  `g() { local v; echo "g:$v"; }; f() { local v=2; g; }; v=1 f`,
  `v=0; g() { unset v; echo "g:$v"; v=3; }; f() { local v; g; }; v=1 f; echo "v=$v"`,
  `[ "$1" = a ] && PATH=/no/such/folder; v=$(printf x | cat); echo "v=$v"`,
  `v=0; v=1 eval 'set -o posix'; echo "v=$v"`,
  `[ "$1" = a ] && IFS=:; v='a:b c'; printf '[%s]' $v`,
  `f() { v=$1; echo "f:$1"; }; [ "$1" != z ] && { ${Array.from({ length: 300 }, (_, i) => `f ${i};`).join(" ")} }; echo "v=$v"`,
  `g() { echo "g:$c"; }; c=1; [ "$1" != z ] && { ${"g; ".repeat(300)} c=2; g; c=1; }; echo end`,
];

test.runIf(isInstalled("bash")).each(FORKING.map((script) => [script.slice(0, 70), script]))(
  "whatever the arguments are, each line that bash prints fits a preview: %s",
  (_, script) => {
    const trace = traceOf(script);
    const shown = [...trace.sites.values()].filter(({ runs }) => runs[0]?.destination.kind === "stdout");
    for (const args of [[], ["a"], ["b"], ["c", "a"], [""]]) {
      const { stdout } = runShell("bash", script, { args });
      expect(fits(trace.stdout, stdout), `${shape(trace.stdout)} with ${args.join()}`).toBe(true);

      for (const line of stdout.match(/.*\n/g) ?? []) {
        expect(
          shown.some(({ output }) => fits(output, line)),
          line,
        ).toBe(true);
      }
    }
  },
);

test("a site that a shell splits into other words is a gap in that shell alone", () => {
  const script = `f() {\n  echo $'it\\'s' "'"\n  echo plain &>/dev/null\n}\n`;
  const known = (shell: "bash" | "dash") =>
    [...traceOf(script, shell).sites.values()].map(({ output }) => bytesOf(output));
  expect(known("bash")).toEqual(["it's '\n", "plain\n"]);
  expect(known("dash")).toEqual([undefined, "plain\n"]);
});

test("a function that the arguments may name is not taken to have only its visible calls", () => {
  const script = `set_up() { v=known; }\nsay() { echo "$v: $1"; }\nset_up\nsay a\n"$@"\n`;
  expect(outputs(script)[0]).toMatch(/: ‹.*›\n$/);
  expect(outputs(script.replace('"$@"', "cmd_$1"))).toEqual(["known: a\n"]);
});

test("a function that is called after the shell is no longer known is not taken to have only its earlier calls", () => {
  for (const call of ["say b", "name=say; $name b", "outer"]) {
    const script = `say() { echo "$1"; }\nouter() { say b; }\nsay a\nenable -n test\n${call}\n`;
    expect(bytesOf(last(script)), call).toBeUndefined();
  }
  expect(outputs(`say() { echo "$1"; }\nsay a\nenable -n test\ndate\n`)).toEqual(["a\n"]);
});

test
  .runIf(isInstalled("bash"))
  .each([
    "declare -i x; : $((1/0)); exit\nx=1+2; echo $x",
    'unset v; set -u; x=1\n: ${#v[@]}; x=2\necho "$x"',
    'declare -a v; set -u; x=1\n: ${#v[@]}; x=2\necho "$x"',
    'v="a y=2" y=1\ndeclare x={a,b}$v\necho "$? $y"',
    'x=0\n: $((1/0)); declare -i x\nx=1+1; echo "$x"',
    'set -- a\nset -- b; : $((1/0)); set -- a\necho "$1"',
    'f() { local x=in; : $((1/0)); exit; }; x=out; f b\necho "$x $1"',
    "set -o posix\nf() { echo \"${v:-$'a\\tb'}\"; }\nset +o posix; f",
  ])("the last site is true of what bash prints, when an error or a mode has come between: %j", (script) => {
  const { stdout } = runShell("bash", `${script}\n`);
  expect(stdout).not.toBe("");
  expect(fits(last(`${script}\n`), stdout), shape(last(`${script}\n`))).toBe(true);
});

test("what was printed before an error is still known when the line also exits", () => {
  expect(shape(traceOf("echo a; : $((1/0)); exit\necho b\n").stdout)).toMatch(/^a\n‹/);
});

test.runIf(isInstalled("zsh"))("arithmetic in zsh may make an integer of a variable from the environment", () => {
  const script = `for ((i = 0; i < 2; i++)); do echo "$i"; done\ni=1+1; echo "$i"\n`;
  const { stdout } = traceOf(script, "zsh");
  expect(shape(stdout)).toMatch(/^0\n1\n/);
  for (const env of [{}, { i: "a" }]) expect(fits(stdout, runShell("zsh", script, { env }).stdout)).toBe(true);
});

test.each((["bash", "busybox"] as const).filter(isInstalled))(
  "an error message may land inside the output of printf in %s",
  (shell) => {
    const script = "printf 'a%db\\n%dc' x y 2>&1\n";
    expect(fits(traceOf(script, shell).stdout, runShell(shell, script).stdout)).toBe(true);
  },
);

test.runIf(isInstalled("zsh"))("zsh may undo what a prefix assigns to its own variable on the way", () => {
  const script = `y=\ny=\${y:=d} :\necho "[$y]"\n`;
  expect(fits(traceOf(script, "zsh").stdout, runShell("zsh", script).stdout)).toBe(true);
});

test.runIf(isInstalled("busybox"))("BusyBox prints nothing more once it replaces each match of a star", () => {
  const script = "v=abc; echo a; w=${v//*/x}; echo b\n";
  const real = runShell("busybox", script, { timeoutMs: 1000 });
  expect(judge(traceOf(script, "busybox").stdout, real)).toBe("partial");
});

test.runIf(isInstalled("bash"))("an export that an error may have skipped is not taken to be missing", () => {
  const script = "y=1\nLINENO=5; export y\necho $(declare -p y)\n";
  const [site] = traceOf(script, "bash", { emptyEnvironment: true }).sites.values();
  expect(fits(site?.output ?? [], runShell("bash", script).stdout)).toBe(true);
});

test.runIf(isInstalled("ksh"))("a function does not know an argument that ksh has unquoted", () => {
  const script = `f() { echo "$@"; }\nset -- 'a  b'\nf "\${1+"$@"}"\n`;
  const [site] = traceOf(script, "ksh", { emptyEnvironment: true }).sites.values();
  expect(fits(site?.output ?? [], runShell("ksh", script).stdout)).toBe(true);
});
