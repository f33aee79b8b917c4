import { describe, expect, test } from "vitest";
import { analyseScript } from "../support/analyse";

const previewsOf = async (script, settings = {}) => (await analyseScript(script, settings)).previews;

test("show --json gives segments, and each site's place from 1", async () => {
  const previews = await previewsOf("printf 'é%s!' \"$1\"\n: 😀; cat <<END\na\nEND\n");
  expect(previews.shown()).toEqual({
    shell: "bash",
    stdout: [{ hex: "c3a9" }, { unknown: "$1" }, { hex: "21610a" }],
    caveats: [],
    files: [],
    sites: [
      {
        kind: "printf",
        line: 1,
        column: 1,
        output: [{ hex: "c3a9" }, { unknown: "$1" }, { hex: "21" }],
        caveats: [],
        to: "stdout",
        shell: "bash",
      },
      { kind: "heredoc", line: 2, column: 11, output: [{ hex: "610a" }], caveats: [], to: "stdout", shell: "bash" },
    ],
  });
  expect(previews.shown({ start: 0, end: 5 }).sites).toHaveLength(1);
});

describe("the output view", () => {
  const script = "x=é\necho a b\ncat <<END\none\ntwo é\nthree\nEND\ndate\necho $x\n";
  const linesOf = ({ offsets }) => offsets.map((offset) => script.slice(0, offset).split("\n").length);

  test("has the source line of each line", async () => {
    const view = (await previewsOf(script)).output({ form: "text" });
    expect(view.text).toMatch(/^a·b⏎\none⏎\ntwo·é⏎\nthree⏎\n‹.*date.*›é⏎\n$/);
    expect(linesOf(view)).toEqual([2, 4, 5, 6, 9]);
    expect(view.marks[0]).toEqual({ line: 0, start: 1, end: 2, kind: "blank" });
  });

  test("in hex, counts from the last gap", async () => {
    const view = (await previewsOf(script)).output({ form: "hex" });
    expect(view.text).toMatch(
      /^00000000 {2}61 20 62 0a .*\n00000010 {2}68 72 65 65 0a .*\n‹.*›\n\+0000000 {2}c3 a9 0a /,
    );
    expect(linesOf(view)).toEqual([2, 6, 8, 9]);
  });

  test("shows one site in any shell", async () => {
    const previews = await previewsOf("echo a; echo -e b");
    const place = { kind: "site", start: 14, end: 14 };
    expect(previews.output({ form: "text", place }).text).toBe("b⏎\n");
    expect(previews.output({ form: "text", place, shell: "dash" }).text).toBe("-e·b⏎\n");
    expect(previews.output({ form: "text", place: { kind: "site", start: 99, end: 99 } })).toBeUndefined();
  });

  test("shows each run of a site, and says what was tried", async () => {
    const previews = await previewsOf('f() { echo "$1"; }\nf a\nf "$x"', { values: new Map([["x", "b"]]) });
    const { text } = previews.output({ form: "text", place: { kind: "site", start: 6, end: 6 } });
    expect(text).toMatch(/line 2.*\na⏎\n.*line 3.*\nb⏎\n\nWith a tried value: \$x = b/);
  });
});

describe("inlay hints", () => {
  const labels = async (script, mode = "surprising") =>
    (await previewsOf(script)).hints(mode).map(({ label }) => label);

  test.each([
    "echo hello",
    String.raw`echo -E "a\n"`,
    'echo "$1" $2',
    String.raw`echo -e '\e[1ma\e[m'`,
    String.raw`printf '%s\n' a b`,
    String.raw`echo 'printf("a\n");' > a.c`,
    "cat <<END\nprintf 'a\\n'\nEND",
    '#!/bin/sh\necho "a $1"',
  ])("%j is calm", async (script) => {
    expect(await labels(script)).toEqual([]);
  });

  test.each([
    [String.raw`echo 'a\nb'`, String.raw`a\nb⏎`],
    ["printf '%s %s' a", "a·"],
    ["#!/bin/sh\necho -e a", "dash: -e·a⏎"],
    ["#!/bin/sh\necho -n a", "macos-sh: -n·a⏎"],
  ])("%j surprises", async (script, label) => {
    expect(await labels(script)).toEqual([label]);
  });

  test("all and off", async () => {
    expect(await labels("echo a; echo b", "all")).toEqual(["a⏎", "b⏎"]);
    expect(await labels("echo 'a\\n'", "off")).toEqual([]);
  });

  test("stand at the end of the line, before a CR", async () => {
    const previews = await previewsOf("echo a # b\r\ncat <<E\nx\nE\n");
    expect(previews.hints("all").map(({ offset }) => offset)).toEqual([10, 19]);
  });
});

test.each([
  [String.raw`echo -e 'a\n\q' "é\t"`, ["+\\n", "-\\q", "+\\t"]],
  [String.raw`echo 'a\n' b\t $'\e'`, ["-\\n", "-\\t", "+\\e"]],
  [String.raw`printf '%s%b\n' '\t' '\033'`, ["+\\n", "-\\t", "+\\033"]],
  [String.raw`R='\e[31m'; B='\e[1m'; echo -e "$R"; echo "$B"`, ["+\\e", "-\\e"]],
  [String.raw`grep 'a\n'`, []],
])("escapes in %s are told apart", async (script, expected) => {
  const spans = (await previewsOf(script)).escapes();
  expect(spans.map(({ start, end, expanded }) => (expanded ? "+" : "-") + script.slice(start, end))).toEqual(expected);
});
