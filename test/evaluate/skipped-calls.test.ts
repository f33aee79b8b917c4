import { expect, test } from "vitest";
import { textOf } from "../../server/src/bytes/source";
import { fits, spell } from "../support/judge";
import { isInstalled, type LiveShell, runShell } from "../support/shells";
import { traceOf } from "../support/trace";

/** A function with this in it has used its share of steps after one call. */
const COSTLY = "for p in 1 2 3 4 5 6 7 8 9 10 11; do for q in 1 2 3 4 5 6 7 8 9 10; do :; done; done";
/** After this, a function that has been called once is not followed again. */
const SPEND = "printf '%999999s' >/dev/null; printf '%999999s' >/dev/null";

/** `f` does `step` in its last call only, which is not followed. */
function skipping(step: string, call = "f 2", earlier = "f 1; f 1; "): string {
  return `f() { ${COSTLY}; if [ "$1" = 2 ]; then ${step}; fi; }\n${SPEND}; ${earlier}${call}`;
}

const shows = (words: string) => `g() { ${COSTLY}; echo "at ${words}"; }`;

const CASES: [what: string, shell: LiveShell, script: string][] = [
  ["a prefix before an inner call", "bash", `n=1\n${shows("$n")}\ng\n${skipping("n=5 g")}`],
  ["an assignment in a subshell", "bash", `n=1\n${shows("$n")}\ng\n${skipping("(n=5; g)")}`],
  ["a caller's local", "bash", `n=1\n${shows("$n")}\ng\n${skipping("local n=5; g")}`],
  ["a call through a variable", "bash", `n=1 w=g\n${shows("$n")}\ng\n${skipping("n=5 $w")}`],
  ["a prefix that a special builtin keeps", "dash", `n=1\n${skipping("n=5 eval :")}\necho "at $n"`],
  ["a prefix that local inherits", "bash", `${skipping('local n; echo "at $n"', "f 2; n=5 f 2")}`],
  ["a prefix that export keeps", "bash", `n=1\ng() { command export n; }\n${skipping("n=5 g")}\necho "at $n"`],
  [
    "a prefix that export keeps, past a local",
    "bash",
    `n=1\ng() { export n; }\nh() { local n; f 2; }\n${skipping("n=5 g", "h")}\necho "at $n"`,
  ],
  ["a function called by eval", "bash", `n=1 w=g\ng() { n=5; }\n${skipping('eval "$w 2"')}\necho "at $n"`],
  ["a name reference", "bash", `n=1\n${skipping("local -n ref=n; ref=5")}\necho "at $n"`],
  ["declare -g", "bash", `n=1\n${skipping("local n; declare -g n=5")}\necho "at $n"`],
  ["an attribute", "bash", `${skipping("declare -gi n")}\nn=1+1; echo "at $n"`],
  [
    "an attribute behind a caller's local",
    "bash",
    `h() { local n; f 2; }\n${skipping('declare -gi n; n=1+1; echo "at $n"', "h")}`,
  ],
  [
    "an attribute behind a prefix",
    "bash",
    `n=1\nh() { f 1; f 2; }\n${skipping("declare -gu n", "n=a h", "")}\nn=a; echo "at $n"`,
  ],
  [
    "an attribute that unset uncovers",
    "bash",
    `declare -i n\nh() { local -i n; f 2; }\n${skipping('unset n; n=1+1; echo "at $n"', "h")}`,
  ],
  [
    "a name that a variable held before it was forgotten",
    "bash",
    `w=g\ng() { n=5; }\nunset -v $(cat /dev/null)\nn=1\n${skipping('eval "$w 2"')}\necho "at $n"`,
  ],
  ["arithmetic in [[ ]]", "bash", `n=1\n${skipping("[[ n=6 -eq 6 ]]")}\necho "at $n"`],
  ["an option", "bash", `${skipping("shopt -s xpg_echo")}\necho 'at a\\tb'`],
  ["a definition", "bash", `g() { n=1; }\n${skipping("g() { n=5; }")}\ng; echo "at $n"`],
  ["an export of what is unset", "zsh", `unset n\n${skipping("export n")}\necho "at \${n-unset}"`],
  ["arithmetic on what is unset", "zsh", `unset n\n${skipping(": $((n = 7))")}\nn=; echo "at $n"`],
  ["a handler of a trap", "bash", `n=1\n${shows("$n")}\ng\ntrap 'n=5; g' EXIT`],
  ["an assignment after the trap is set", "bash", `n=1\n${shows("$n")}\ng\ntrap g EXIT\nn=5`],
];

test.each(CASES.filter(([, shell]) => isInstalled(shell)))(
  "a preview holds across a call that is not followed: %s, in %s",
  (_, shell, script) => {
    const sites = [...traceOf(`${script}\n`, shell, { emptyEnvironment: true }).sites];
    const output = sites.find(([site]) => /^echo .at /.test(textOf(site)))?.[1].output ?? [];
    const lines = runShell(shell, `${script}\n`).stdout.match(/.*\n/g) ?? [];
    expect(lines).not.toEqual([]);
    for (const line of lines) expect(fits(output, line), `${spell(output)} against ${line}`).toBe(true);
    // The gap shows that the call was not followed, so that the case still tests what it says.
    expect(spell(output)).toContain("‹");
  },
);

test("a call that is not followed leaves what it cannot change", () => {
  const script = `n=1 k=1\n${skipping("(k=5); n=5")}\necho "$n $k"\n`;
  expect(spell([...traceOf(script).sites.values()].at(-1)?.output ?? [])).toBe("‹$n› 1\n");
});
