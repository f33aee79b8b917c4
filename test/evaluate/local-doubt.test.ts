import { expect, test } from "vitest";
import type { ShellName } from "../../server/src/dialects/dialect";
import { analyseScript } from "../support/analyse";
import { spell } from "../support/judge";
import { traceOf } from "../support/trace";

const BEFORE = 'usage() { echo "usage: x"; }\n';
const AFTER = `\nv=abc; echo "v is $v"\necho hello\nprintf '%s and %s\\n' one\n`;

// With whether typed text then carries an assumption.
const UNMODELLED: [ShellName, string, boolean][] = [
  ["bash", "set +H", false],
  ["bash", "set -euH +o history", false],
  ["bash", "fg %1", false],
  ["bash", 'unset -f "$1"', false],
  ["bash", 'mapfile -C "$1" lines', false],
  ["bash", "declare -ni r=w", false],
  ["bash", "declare -n r; r=(a b)", false],
  ["bash", "f() { local w; declare -gi w=1; }; f", false],
  ["bash", '\\alias "${1-}"', true],
  ["bash", "shopt -s compat32", true],
  ["bash", "shopt -s eval_unsafe_arith", false],
  ["bash", 'set -o "$1"', true],
  ["bash", 'if [ -n "$DEBUG" ]; then enable -n foo; fi', true],
  ["bash", "hash -p /bin/x y", true],
  ["bash", "BASH_COMPAT=4.2", true],
  ["bash", "shopt -s expand_aliases\nalias l='a; b'\nl", true],
  ["dash", "command export w=$1", true],
  ["zsh", "zmodload zsh/datetime", false],
  ["zsh", "setopt hist_ignore_dups", false],
  ["zsh", "emulate -L zsh -o nonomatch", true],
  ["zsh", "zparseopts -D a=opts", true],
  ["ksh", "nameref r=w", true],
];

test.each(UNMODELLED)("in %s, %j costs no other command its bytes or findings", async (shell, line, assumes) => {
  const script = BEFORE + line + AFTER;
  const trace = traceOf(script, shell);
  const sites = [...trace.sites];
  expect(sites.map(([, { output }]) => spell(output))).toEqual(["usage: x\n", "v is abc\n", "hello\n", "one and \n"]);
  expect(sites.flatMap(([, { runs }]) => runs.map(({ provider }) => provider))).not.toContain("missing");
  const [hello] = sites[2] ?? [];
  expect(hello && trace.caveatsOf(hello).map((caveat) => /\(line \d\)/.test(caveat))).toEqual(assumes ? [true] : []);
  const { findings } = await analyseScript(script, { shell });
  expect(findings().map(({ rule }) => rule)).toContain("printf-argument-count");
});

test("a flag in the shebang that is not modelled is an assumption", () => {
  const trace = traceOf('#!/bin/bash -i\nv=abc; echo "$v"\n');
  expect([...trace.sites].map(([site, { output }]) => [spell(output), trace.caveatsOf(site)])).toEqual([
    ["abc\n", [expect.stringContaining("#!/bin/bash -i (line 1)")]],
  ]);
});

test("a builtin that is not modelled costs the variables that it names", () => {
  const [record] = traceOf('a=1 b=2\ninteger a=3\necho "$a $b"\n', "zsh").sites.values();
  expect(spell(record?.output ?? [])).toBe("‹$a› 2\n");
});
