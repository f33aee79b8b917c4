import { describe, expect, test } from "vitest";
import { lineOf, textOf } from "../../server/src/bytes/source";
import { parseScript } from "../../server/src/syntax/parse";
import { loadRecovery } from "../../server/src/syntax/recovery";
import { seeded } from "../fuzz/random";
import { loadGrammar } from "../support/grammar";
import { mutatedLine, SOUND_LINES } from "./mutations";
import { allOf, featuresOf, nodesOf, parsed, siteTexts } from "./nodes";

const recovery = await loadRecovery(loadGrammar);

const HALF_TYPED = [
  ...[
    'x="a',
    "x='a",
    "x=$'a",
    "x=`a",
    "x=$(a",
    'x="$(a',
    "x=${a",
    "x=$((1 +",
    "x=(a",
    "(( 1 +",
    "[[ -f a",
    "cat <<",
    "ls >",
  ],
  ...[
    "if a; then",
    "if a",
    "for i in a; do",
    "while a; do",
    "case a in",
    "g() {",
    "(",
    "fi",
    "done",
    ")",
    ";;",
    "else",
  ],
  ...["ls *(.) (a|b)", "for k v in a b; do :; done", "if [[ a ]] { b }", "foreach x (a b)", "() { a }"],
];

const SURROUNDINGS = {
  "at the top level": 'echo "1"\n%\necho "2" \'b\'\nx=`echo 3`\nif a; then\n  echo "${x} $(echo 4)"\nfi\n',
  "in a function": 'f() {\n  echo "1"\n  %\n  echo "2" \'b\'\n}\nx=`echo 3`\necho "${x} $(echo 4)"\n',
  "in a case":
    'case a in\n  a) echo "1"\n    %\n    echo "2" \'b\' ;;\n  b) x=`echo 3` ;;\nesac\necho "${x} $(echo 4)"\n',
};

describe.each([
  ["with tree-sitter", recovery],
  ["without it", undefined],
])("%s", (_, means) => {
  describe.each(Object.entries(SURROUNDINGS))("a half-typed line %s", (_, around) => {
    test.each(HALF_TYPED.filter((line) => line !== ";;" || !around.startsWith("case")))(
      "%s leaves the other sites",
      (line) => {
        const script = parseScript({ text: around.replace("%", () => line) }, means);
        expect(siteTexts(script)).toEqual(siteTexts(parsed(around.replace("%", ":"))));
        expect(script.problems).toHaveLength(1);
        expect(script.sites.at(-1)?.recovered).toBe(true);
      },
    );
  });

  test("the lines before the error are not marked", () => {
    const script = parseScript({ text: 'echo 1\necho "2\necho "3"\n' }, means);
    expect(script.lines.map(({ recovered }) => recovered)).toEqual([false, true, true]);
    expect(script.problems.map(lineOf)).toEqual([2]);
  });

  test("the function around the error stays whole", () => {
    const script = parseScript({ text: 'f() {\n  if [ "$a = b ]; then\n    echo "1"\n  fi\n}\n' }, means);
    expect(
      nodesOf(script)
        .slice(0, 4)
        .map(({ kind }) => kind),
    ).toEqual(["function", "group", "if", "broken"]);
  });

  test("a quote that closes in a comment is found from the error that it causes", () => {
    const script = parseScript({ text: "x='a\nif b; then\n  echo 1 # it's\n  echo 2\nfi\necho 3\n" }, means);
    expect(siteTexts(script)).toEqual(["echo 1", "echo 2", "echo 3"]);
    expect(script.problems.map(lineOf)).toEqual([1]);
  });

  test("an open ${ is found whatever stands before the next brace", () => {
    const script = parseScript({ text: "x=${a\necho 1 \\\n  b\necho }\n" }, means);
    expect([script.sites.length, script.problems.map(lineOf)]).toEqual([2, [1]]);
  });

  test("several errors cost only their lines", () => {
    const script = parseScript({ text: "a (b)\necho 1\nf() {\n  c (d)\n  echo 2\n  e (f)\n}\ndone\necho 3\n" }, means);
    expect(siteTexts(script)).toEqual(["echo 1", "echo 2", "echo 3"]);
    expect(script.problems.map(lineOf)).toEqual([1, 4, 6, 8]);
  });

  test.each(["if a; then\n  cat <<E\n  b\n  E\nfi\n", "f() {\n  cat <<E\n  E\n}\n", 'x="$(cat <<E\n  b\n  E\n)"\n'])(
    "a here-doc that swallows the end of %j is a site",
    (text) => {
      const { sites, problems } = parseScript({ text }, means);
      expect(sites).toMatchObject([{ kind: "heredoc", recovered: true, redirect: { terminator: undefined } }]);
      expect(problems).toHaveLength(1);
    },
  );

  test("any text gives a tree whose spans lie in it", () => {
    const random = seeded(2);
    const whole = SOUND_LINES.join("\n");
    const prefixes = Array.from({ length: whole.length / 3 }, (_, index) =>
      whole.slice(Math.max(0, index * 3 - 150), index * 3),
    );
    const mutants = Array.from({ length: 200 }, () => mutatedLine(random) + mutatedLine(random));
    for (const text of [...prefixes, ...mutants]) {
      const script = parseScript({ text }, means);
      const spans = [...script.lines, ...script.sites, ...script.problems, ...nodesOf(script)];
      expect(
        spans.filter(({ start, end }) => !(0 <= start && start <= end && end <= text.length)),
        text,
      ).toEqual([]);
      expect(
        script.problems.filter(({ message }) => message.includes("parser failed")),
        text,
      ).toEqual([]);
      const reached = new Set<unknown>(nodesOf(script));
      expect(script.sites.filter(({ command }) => !reached.has(command)).map(textOf), text).toEqual([]);
    }
  });
});

test("tree-sitter finds the whole commands on the line at fault", () => {
  const text = "echo 1; echo 2; a (b)\necho 3\n";
  expect(siteTexts(parseScript({ text }, recovery))).toEqual(["echo 1", "echo 2", "echo 3"]);
});

test("an error in backticks or a here-doc is not one of the script", () => {
  const text = "echo `if`\ncat <<E\n`it\nE\n";
  expect(parsed(text).problems).toEqual([]);
  expect([allOf("broken", text).length, allOf("unread", text).length]).toEqual([1, 1]);
});

describe("nesting", () => {
  const SHAPES = [
    ["$(", ")"],
    ['"$(', ')"'],
    ["( ", " )"],
    ["{ ", ";}"],
    ["if a; then\n", "\nfi"],
    ["${a:-", "}"],
    ["$((", "))"],
  ];
  const nested = (open: string, close: string, levels: number) =>
    parsed(`echo 1\n${open.repeat(levels)}a${close.repeat(levels)}\necho 2\n`);

  test.each(SHAPES)("200 levels of %j are read", (open, close) =>
    expect(nested(open, close, 200).problems).toEqual([]),
  );

  test.each(SHAPES.flatMap(([open = "", close = ""]) => [201, 5000].map((levels) => ({ open, close, levels }))))(
    "$levels levels of $open cost only their statement",
    ({ open, close, levels }) => {
      const script = nested(open, close, levels);
      expect(script.problems.map(({ message }) => message)).toEqual([expect.stringContaining("200 levels")]);
      expect(siteTexts(script)).toEqual(["echo 1", "echo 2"]);
    },
  );
});

describe("binary data", () => {
  const payload = '\x1f\x8b\0\0\0("`\necho no\n\0'.repeat(1000);

  test("after exit it is not read", () => {
    const script = parsed(`echo 1\nexit 0\n${payload}`);
    expect([siteTexts(script), script.problems]).toEqual([["echo 1"], []]);
  });

  test("elsewhere it is one problem", () => {
    expect(parsed(`echo 1\n${payload}`).problems.map(({ message }) => message)).toEqual(["binary data"]);
  });

  test("a lone NUL costs no site", () => {
    const text = "echo 1\0\necho 2\nexit\n";
    expect([parsed(text).sites.length, featuresOf(text)]).toEqual([2, ["nul"]]);
  });
});
