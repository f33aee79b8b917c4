import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { renderMarkdown, renderText } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { readCases } from "../support/cases";
import { explained, highlighted, hover } from "./hover";

const headingOf = async (...args) => (await hover(...args)).split("\n")[0];

test("a plain echo gets a small hover", async () => {
  expect(await hover("echo hello")).toBe(
    ["echo → stdout · 6 bytes · ends in a newline · bash", "hello⏎", "00000000  68 65 6c 6c 6f 0a  |hello.|"].join(
      "\n\n",
    ),
  );
});

test("every recorded output has its count in the first line, and its first 64 bytes in the dump", async () => {
  const cases = readCases("escapes").filter(({ stdout }) => stdout.bash?.exact && stdout.bash.clean);
  let checked = 0;
  for (const { script, stdout } of cases.filter((_, at) => at % 4 === 0)) {
    if (!/^(echo|printf) [^\n|;>]*\n?$/.test(script)) continue;
    const explanation = await explained(script);
    const { hex } = stdout.bash;
    for (const html of [true, false]) {
      const text = renderMarkdown(explanation, { html })
        .replace(/<[^>]*>/g, "\0")
        .replaceAll("\0", "");
      expect(text.split("\n")[0]).toMatch(new RegExp(`\\b${hex.length / 2} byte${hex.length === 2 ? "" : "s"}\\b`));
      const dumped = [...text.matchAll(/^0000\w{4} {2}([^|]*)/gm)].map(([, pairs]) => pairs.replaceAll(" ", ""));
      expect(dumped.join("").slice(0, 128)).toBe(hex.slice(0, 128));
    }
    checked++;
  }
  expect(checked).toBeGreaterThan(30);
});

test.each([
  ["printf a", "printf → stdout · 1 byte · no final newline · bash"],
  ["echo -n", "echo → stdout · 0 bytes · bash"],
  ["printf 'a\\n\\n' >&2", "printf → stderr · 3 bytes · ends in 2 newlines · bash"],
  ['echo "a $1" >> log', "echo → the end of log · at least 3 bytes · ends in a newline · bash"],
  ['printf "a%s" "$1" >/dev/null', "printf → discarded · at least 1 byte · bash"],
  ["echo a | tr a b | wc", "echo → tr → wc · 2 bytes · ends in a newline · bash"],
  ["printf -v x ab", "printf → $x · 2 bytes · no final newline · bash"],
  ["x=$(▮echo a)", "echo → $(…) · 2 bytes · ends in a newline · bash"],
  ["cat ▮<<< a > f", "here-string → cat → f · 2 bytes · ends in a newline · bash"],
  ["#!/bin/sh\nf() { ▮echo a; }\nf", "echo → stdout · 2 bytes · ends in a newline · called from line 3 · dash"],
])("the heading of %j", async (script, heading) => {
  expect(await headingOf(script)).toBe(heading);
});

test.each([
  ["▮cat <<END\nab\nEND"],
  ["cat <▮<END\nab\nEND"],
  ["cat <<END\na▮b\nEND"],
  ["cat <<END\nab\nE▮ND"],
  ["cat <<END\nab\nEND▮"],
  ["echo ▮  ab"],
  ["echo ab >▮/dev/stdout"],
])("any part of a site answers: %j", async (script) => {
  expect(await headingOf(script)).toContain("3 bytes");
});

test("each here-doc of one command answers for itself, and a site inside one wins over it", async () => {
  expect(await hover("cat <<A <<B\na\nA\n▮bb\nB")).toContain("bb⏎");
  expect(await headingOf("cat <<A\n$(▮printf x) and more\nA")).toMatch(/^printf/);
  expect(await headingOf("cat <<A\n$(printf x) and ▮more\nA")).toMatch(/^here-doc/);
});

test.each(["# ▮echo a", "echo a\n▮\necho b", "▮true"])("nothing answers at %j", async (script) => {
  expect(await hover(script)).toBeUndefined();
});

describe("notes", () => {
  test.each([
    [String.raw`echo -e 'a\e[m'`, String.raw`-e turns \e into ESC.`],
    [String.raw`echo 'a\nb'`, String.raw`\n stays as typed`],
    [String.raw`printf %s 'a\tb'`, "%s expands no escapes"],
    [String.raw`echo a\nb`, String.raw`removes the backslash of \n`],
    ["#!/bin/sh\n▮echo 'a\\tb'", String.raw`In dash, echo turns \t into a tab.`],
    ["#!/bin/sh\n▮echo -e a", "-e is not an option"],
    [String.raw`echo -e 'a\cb'`, String.raw`\c ends the output`],
    ["x=-n; ▮echo $x a", "$x gives -n"],
    ["x='a  b'; ▮echo $x", "$x is split into 2 arguments"],
    ["echo a   b", "joins them with one space"],
    ["printf '%s %s' a", "No argument is left for %s"],
    ["printf a b", "ignores 1 argument"],
    ["printf %s a b c", "used 3 times"],
    ["printf %d 010", "octal: 8"],
    ["printf %d x", "x is not a valid number"],
    [String.raw`echo "$(printf 'a\0b')"`, "A NUL is lost"],
    ["echo a | read x; ▮echo $x", "lost with its subshell"],
    ["/bin/echo a", "the program echo"],
    ["echo a\r\n", "CRLF"],
    ["cat <<-END\n  a\nEND", "removes leading tabs, not spaces"],
    [String.raw`printf '\033]0;a\a'`, "sets the window title"],
    ["printf ab | ▮head -c -1", "GNU"],
    ['echo "$1"', "Assumes that $1"],
    ["f() { ▮echo a; }", "nothing in this file calls its function"],
    ["if then\n▮echo a\n", "rests on recovery"],
    ["#!/bin/sh\na=(1); ▮echo a", "rejected by dash"],
  ])("%j", async (script, note) => {
    expect(await hover(script)).toContain(note);
  });

  test("UTF-8 is said to be assumed only where the file's encoding decides bytes", async () => {
    expect(await hover("echo é", {}, { assumesUtf8: true })).toContain("saved as UTF-8");
    expect(await hover("echo é")).not.toContain("UTF-8");
    expect(await hover(String.raw`printf '\303\251' # é`, {}, { assumesUtf8: true })).not.toContain("UTF-8");
  });
});

describe("the word under the cursor", () => {
  test.each([
    ["echo one t▮wo three", "two"],
    ['x=mid; echo "a ▮$x b"', "mid"],
    ['echo "a ▮$(echo in) b"', "in"],
    ["x=mid; cat <<END\na ▮$x b\nEND", "mid"],
    ["printf '%s-%s' a ▮b", "b"],
    ["echo ▮all", ""],
  ])("%j", async (script, bytes) => {
    expect(highlighted(await explained(script), "cursor")).toBe(bytes);
  });

  test("a variable also shows its own value", async () => {
    expect(await hover("x=' a '; echo b ▮$x")).toMatch(/^\$x +3 bytes +·a·$/m);
  });
});

test("arguments are listed when splitting changed them, and not otherwise", async () => {
  expect(await hover("x='a b'; ▮echo $x ''")).toContain("Arguments:\n  1: a   2: b   3: (no bytes)");
  expect(await hover("x='a b'; ▮echo \"$x\" c")).not.toContain("Arguments");
});

test("printf shows which argument fills which conversion", async () => {
  expect(await hover("printf '%s=%03d' a 7 b")).toContain(
    "  %s    ← a\n  %03d  ← 7            gives 007\n  %s    ← b\n  %03d  ← (none left)  gives 000",
  );
  expect(await hover("printf '%s\\n' a")).not.toContain("Conversions");
});

test("colours that one branch sets show as alternatives", async () => {
  const text = await hover("if [ -t 1 ]; then R='\\e[31m' N='\\e[m'; else R= N=; fi\n▮echo -e \"${R}no$N\"");
  expect(text).toMatch(/11 bytes +⟨ESC⟩\[31mno⟨ESC⟩\[m⏎/);
  expect(text).toMatch(/3 bytes +no⏎/);
  expect(text).toContain("(red: no)");
});

test("a helper lists its runs, each with its calls", async () => {
  const text = await hover('say() { ▮echo "> $1"; }\nboth() { say b; }\nsay a\nboth');
  expect(text).toContain("runs 2 times");
  expect(text).toMatch(/line 3 +4 bytes +>·a⏎\n +line 2 ← line 4 +4 bytes +>·b⏎/);
});

test("tried values are marked, named and can be cleared", async () => {
  const script = 'echo "a $1 $name $(date)"';
  const actions = ({ links }) =>
    links.map(({ action }) => action).filter(({ kind }) => kind === "try" || kind === "clear");
  expect(actions(await explained(script)).map(({ name }) => name)).toEqual(["1", "name", "$(date)"]);
  const tried = await explained(script, {
    values: new Map([
      ["name", "Bo"],
      ["$(date)", "Mon"],
    ]),
  });
  expect(highlighted(tried, "tried")).toBe("BoMon");
  expect(renderText(tried)).toContain("With tried values: $name = Bo, $(date) = Mon.");
  expect(actions(tried)).toEqual([{ kind: "try", name: "1" }, { kind: "clear" }]);
});

test("a link's place gives the text to copy, also after a trip through JSON", async () => {
  const { previews } = await analyseScript("echo a; echo b; echo $1");
  const [, second, third] = previews.explainSites();
  const { place, form } = JSON.parse(JSON.stringify(second.links[0].action));
  expect(previews.copy(place, form)).toBe("620a");
  expect(previews.copy(third.place, "hex")).toBeUndefined();
});

test("the hover of a huge here-doc is short, and `full` shows it all", async () => {
  const script = `cat <<END\nfirst\n${"some text\n".repeat(90_000)}last\nEND`;
  const markdown = renderMarkdown(await explained(script), { html: true });
  expect(markdown).toMatch(/900011 bytes[^]*first[^]*more bytes[^]*last/);
  expect(markdown.length).toBeLessThan(10_000);
  const whole = await hover(`cat <<END\n${"some text\n".repeat(100)}END`, {}, { full: true });
  expect(whole.match(/some·text⏎/g)).toHaveLength(100);
});

test("the example in docs/hover.md is what the product prints", async () => {
  const page = readFileSync(new URL("../../docs/hover.md", import.meta.url), "utf8");
  const [, script, shown] = /```sh\n([^]*?)\n```\n\n```text\n([^]*?)\n```/.exec(page);
  expect(await hover(script)).toBe(shown);
});

test("an argument that a gap may supply is not called missing", async () => {
  expect(await hover("printf '%s %s' a $1")).not.toContain("No argument is left");
});
