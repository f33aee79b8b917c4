import { expect, test } from "vitest";
import { traceOf } from "../support/trace";

function factsOf(script: string) {
  const trace = traceOf(`${script}\n`);
  const [site] = trace.sites.keys();
  return site && { times: trace.timesRun(site), why: trace.whyNotRun(site) };
}

test.each([
  ["for i in 1 2 3; do echo a; done", 3],
  ["f() { echo a; }; x=$(f); f", 2],
  ['f() { echo a; }; case "$1" in a) f;; b) f;; c) f;; esac', undefined],
  ['f() { for i in 1 2 3; do echo a; [ -e "$i" ] && return 0; done; }; f', undefined],
  ['for i in 1 2 3; do (echo a); [ -e "$i" ] && exit; done', undefined],
  ['set -e; for i in 1 2 3; do echo a; rm "$i"; done', undefined],
  ['f() { echo a; }; f; f; . "$lib"', undefined],
  ["while read -r l; do echo a; done", undefined],
])("%j runs %s times", (script, times) => {
  expect(factsOf(script)?.times).toBe(times);
});

test.each([
  ["exit; echo a", "dead"],
  ["if false; then echo a; fi", "dead"],
  ["f() { echo a; }", "uncalled"],
  ["f() { echo a; }; timed f", undefined],
  ["f() { echo a; }; export -f f", undefined],
  ['do_a() { echo a; }; run() { "do_$1"; }', undefined],
  ['v=1; . "$lib"; [ "$v" = 1 ] || echo a', undefined],
])("%j is known not to run as %s", (script, why) => {
  expect(factsOf(script)?.why).toBe(why);
});
