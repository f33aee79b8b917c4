import { expect, test } from "vitest";
import { alternativesOf } from "../../server/src/bytes/join";
import { spell } from "../support/judge";
import { traceOf } from "../support/trace";

function outputOf(script: string, values: Record<string, string> = {}, index = -1) {
  const { sites } = traceOf(`${script}\n`, "bash", { values: new Map(Object.entries(values)) });
  return [...sites.values()].at(index)?.output ?? [];
}

test.each([
  ['a=$1; shift; b=$1; echo "$a $b"', "‹$1› ‹$2›", "x ‹$2›"],
  ['a=$1; shift 2; echo "$a $1 $2"', "‹$1› ‹$3› ‹$4›", "x ‹$3› ‹$4›"],
  ['f() { echo "$1 $2"; }; shift; f a "$@"', "a ‹$2›", "a ‹$2›"],
  ['f() { echo "$a $1"; }; a=$1; f $other', "‹$1› ‹$1 of f›", "x ‹$1 of f›"],
  ['a=$1; f() { echo "$a $1"; }', "‹$1› ‹$1 of f›", "x ‹$1 of f›"],
  ['f() { a=$1; shift; echo "$a $1"; }', "‹$1› ‹$2›", "x ‹$2›"],
  [
    'a=$1; while [ -e "$1" ]; do shift; done; echo "$a $1"',
    "‹$1› ‹$1 after shift or set›",
    "x ‹$1 after shift or set›",
  ],
  ['a=$1; [ -e x ] && shift; echo "$a $1"', "‹$1› ‹$1 after shift or set›", "x ‹$1 after shift or set›"],
  ['a=$1; set -- a $(ls); echo "$a $2"', "‹$1› ‹$2 after set›", "x ‹$2 after set›"],
  ['read v; a=$v; read v; echo "$a $v"', "‹$v› ‹$v at line 1›", "x ‹$v at line 1›"],
])("two values have two names in %j", (script, gaps, tried) => {
  expect(spell(outputOf(script))).toBe(`${gaps}\n`);
  expect(spell(outputOf(script, { 1: "x", v: "x" }))).toBe(`${tried}\n`);
});

test.each([
  ['say() { local msg="copy $1 to $2"; echo "$msg"; }; say a.txt /tmp; say b.txt /opt', "copy ‹$1› to ‹$2›"],
  ['say() { line="[x] $1"; echo "$line"; }; say "got $a"; say done; say again', "[x] ‹$1›"],
  ['say() { echo "$1"; }; say "step one done"; say "step once done"', "step ‹$1› done"],
])("a summary of runs names what varies, and cuts no word: %j", (script, summary) => {
  expect(spell(outputOf(script))).toBe(`${summary}\n`);
});

test.each([
  ['f() { [ -e x ] || return 1; v=ok; }; v=none; f; echo "$v"', ["ok\n"]],
  ['f() { [ -e x ] || return 1; v=ok; }; v=none; f || :; echo "$v"', ["none\n", "ok\n"]],
  ['f() { [ -e x ] || { printf no; return 1; }; printf ok; }; v=$(f); echo "$v"', ["ok\n"]],
  ['v=$([ -e x ] || exit 3; printf ok); echo "$v"', ["ok\n"]],
  ['v=$([ -e x ] || exit 3; printf ok) || :; echo "$v"', ["\n", "ok\n"]],
])("a path that set -e ends is no alternative: %j", (script, alternatives) => {
  const { sites } = traceOf(`set -e\n${script}\n`);
  const [, record] = [...sites].find(([{ kind }]) => kind === "echo") ?? [];
  expect(
    alternativesOf(record?.output ?? [])
      .map(spell)
      .sort(),
  ).toEqual(alternatives);
});
