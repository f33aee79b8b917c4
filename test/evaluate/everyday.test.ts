import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { fits, spell } from "../support/judge";
import { isInstalled, type LiveShell, runShell } from "../support/shells";
import { traceOf } from "../support/trace";

const ASH: LiveShell[] = ["dash", "busybox"];
const CASES: [LiveShell[], string][] = [
  [ASH, '[[ a == a ]]; echo "$?"; echo next'],
  [ASH, 'v=1; if [[ -n "$v" && $v -lt 2 ]]; then echo yes; else echo no; fi'],
  [ASH, '[[ ! a = b ]] || echo no; echo "$?"'],
  [["busybox"], '[[ a == b || b == b ]]; echo "$?"'],
  [ASH, '[ a == a ]; echo "$?"'],
  [ASH, 'v=a; v+=b; echo "$? $v"'],
  [ASH, 'echo x | { read -p "name: " v; echo "$v"; }'],
  [["zsh", "ksh"], 'a=(x "y z"); i=1; echo "${a[1]}|${a[0]}|${a[$i]}|${a[-1]}|${a[5]}"'],
  [ASH, "alias echo=/bin/echo\necho 'a\\tb'; f() { echo -e 'c\\td'; }; f; v=$(echo -n e); echo $v"],
  [ASH, 'let v=1; echo "$?"; declare v=2; shopt -s extglob; pushd /; echo next'],
  [["zsh"], 'a=(x "" "y z"); printf "<%s>" $a "$a" ${#a}'],
  [["bash", ...ASH, "zsh", "ksh"], "v=1; trap 'echo \"bye $v $?\"' EXIT; v=2; echo hi; exit 3"],
  [["bash", ...ASH, "zsh", "ksh"], "f() { echo bye; }; trap f EXIT; echo hi"],
  [["bash", ...ASH], "trap 'echo bye' EXIT; trap - EXIT; echo hi"],
  [["bash", ...ASH], '[ -t 1 ] || echo pipe; v=$([ -t 1 ] && echo tty); echo "<$v>"'],
];

test.each(CASES.flatMap(([shells, script]) => shells.filter(isInstalled).map((shell) => [shell, script] as const)))(
  "every byte is known in %s for %j",
  (shell, script) => {
    const { stdout } = traceOf(`${script}\n`, shell, { terminal: false });
    expect(spell(stdout)).toBe(runShell(shell, `${script}\n`).stdout);
  },
);

test.runIf(isInstalled("zsh")).each([
  ['echo "first: $a[1], last: $a[-1] of $#a items"', "first: x, last: z of 3 items\n"],
  ['echo "name $v:t here, $a[$i] there"', "name ‹$v:t› here, ‹$a[$i]› there\n"],
  ['echo "loud ${(U)v} now"', "loud ‹${(U)v}› now\n"],
])("zsh's own expansions leave the words around them: %s", (line, expected) => {
  const script = `a=(x y z) v=/b/c i=2\n${line}\n`;
  const [{ output = [] } = {}] = traceOf(script, "zsh").sites.values();
  expect(spell(output)).toBe(expected);
  expect(fits(output, runShell("zsh", script).stdout)).toBe(true);
});

test("(( )) in dash costs only its own output", () => {
  expect(spell(traceOf('i=1; ((i++)); echo "$i"\n', "dash").stdout)).toBe("‹((i++))›1\n");
});

test("a long text keeps its own words between the values that vary", () => {
  const lines = Array.from({ length: 60 }, (_, index) => `key${index}=$${index % 20 ? "HOME" : "v"}`).join("\n");
  for (const script of [`[ "$1" ] && v=a || v=b; echo "${lines}"\n`, `for v in a b; do echo "${lines}"; done\n`]) {
    const [{ output = [] } = {}] = traceOf(script).sites.values();
    expect(spell(output).match(/key\d+=/g)).toHaveLength(60);
  }
});

const COLOURS = 'if [ -t 1 ] && command -v tput >/dev/null; then b=$(tput bold); else b=; fi\necho "${b}hi"\n';

test.each([
  [true, "\x1b[1mhi\n"],
  [false, "hi\n"],
  [undefined, "‹${b}›hi\n"],
])("colour set-up follows the choice of a terminal: %s", (terminal, output) => {
  expect(spell(traceOf(COLOURS, "bash", { terminal }).stdout)).toBe(output);
});

const tput = (args: string) =>
  spawnSync("tput", args.split(" "), { env: { PATH: process.env.PATH, TERM: "xterm-256color" }, encoding: "latin1" });

test.runIf(tput("bold").status === 0)("tput gives the bytes of the real program", () => {
  const colours = [0, 7, 8, 15, 16, 255].flatMap((colour) => [`setaf ${colour}`, `setab ${colour}`]);
  const others = "bold dim sitm smul blink rev smso ritm rmul rmso sgr0 op el ed cuu1 cr sc rc civis cnorm colors";
  for (const args of [...colours, ...others.split(" ")])
    expect(spell(traceOf(`tput ${args}\n`, "bash", { terminal: true }).stdout), args).toBe(tput(args).stdout);
});

// bash 3.2 is not at hand, so these hold only that it shows a gap where bash 5.2 has bytes.
test.each([
  'v=" a b "; printf "<%s>" ""$v""',
  'IFS=:; v=a:; printf "<%s>" ${v}:b',
  's=abc; typeset s+=(d e); echo "$?"',
  'v=abc; echo "${v/}"',
])("bash 3.2 has a gap for %j", (script) => {
  expect(spell(traceOf(`${script}\n`, "bash").stdout)).toBe(runShell("bash", `${script}\n`).stdout);
  for (const shell of ["macos-bash", "macos-sh"] as const)
    expect(spell(traceOf(`${script}\n`, shell).stdout)).toContain("‹");
});
