import { describe, expect, test } from "vitest";
import { analyseScript } from "../support/analyse";

const LIBRARY = { path: "/w/lib.sh", text: 'say() {\n  echo "lib: $1"\n}\n' };
const host = { read: (path) => (path === LIBRARY.path ? LIBRARY : undefined) };

async function viewOf(text, request = {}, settings = {}) {
  const { previews } = await analyseScript({ text, path: "/w/main.sh" }, settings, host);
  const view = previews.output({ form: "text", ...request });
  const lines = view?.offsets.map((offset) => offset === undefined || text.slice(0, offset).split("\n").length);
  return view && { ...view, lines };
}

describe("each line leads to its command", () => {
  test.each([
    [":\neval 'echo a'", [2]],
    [":\necho piped | tr a-z A-Z", [2]],
    [":\ntrap 'echo bye' EXIT\necho a", [3, 2]],
    ["f() {\n  echo a\n}\nf", [2]],
  ])("%j", async (script, lines) => {
    expect((await viewOf(script)).lines).toEqual(lines);
  });

  test("in a sourced file, and to the call in this one", async () => {
    const { lines, elsewhere } = await viewOf(". /w/lib.sh\nsay a\nsay b");
    expect(lines.slice(0, 2)).toEqual([2, 3]);
    expect(elsewhere).toEqual([0, 1].map((line) => ({ line, path: "/w/lib.sh", sourceLine: 1 })));
  });
});

test("the view of one command names it", async () => {
  const view = await viewOf("echo a\ncat <<END\nb\nEND", { place: { kind: "site", start: 7, end: 7 } });
  expect(view).toMatchObject({ title: "here-doc on line 2", text: "b⏎\n", place: { kind: "site", start: 11 } });
});

test("whole lines that depend on a branch are set out", async () => {
  const { text } = await viewOf('if [ "$1" ]; then echo yes; else echo no; fi');
  expect(text).toBe("── on one branch ──\nyes⏎\n── or on another ──\nno⏎\n── end of branches ──\n");
});

test("the plain form has real blanks", async () => {
  expect((await viewOf("printf 'a b\\tc\\n%s\\n' \"$1\"", { form: "plain" })).text).toBe("a b\tc\n‹$1›\n");
});

describe("a gap gives its reason in full", () => {
  const markOf = async (script) => (await viewOf(script)).marks.find(({ kind }) => kind === "gap");

  test("a long command is not cut", async () => {
    const command = "$(some very long command --with --many --options here)";
    expect((await markOf(`echo "${command}"`)).detail).toMatch(`${command}\nAnother program prints it`);
  });

  test("a file in another encoding", async () => {
    const { previews } = await analyseScript({ text: "echo caf\ufffd", encode: () => undefined });
    const mark = previews.output({ form: "text" }).marks.find(({ kind }) => kind === "gap");
    expect(mark).toMatchObject({ advice: "encoding", detail: expect.stringContaining("Reopen with Encoding") });
  });
});

describe("two shells", () => {
  const sides = (script) =>
    Promise.all([
      viewOf(script, { shell: "bash", against: "dash" }),
      viewOf(script, { shell: "dash", against: "bash" }),
    ]);

  test.each([
    ["echo a", "The same in bash and dash."],
    ['echo "a $1"\ndate\necho b', "All known bytes are the same in bash and dash."],
    ['echo "$RANDOM" x', "All known bytes are the same in bash and dash."],
  ])("read alike for %j", async (script, message) => {
    const [left, right] = await sides(script);
    expect(left.text).toBe(right.text);
    expect([left.comparison, right.comparison]).toEqual([0, 1].map(() => ({ verdict: "same", message })));
  });

  test.each([
    ["date", "No byte is known in bash and dash, so they may or may not be the same."],
    ["echo a >&2", "The same in bash and dash. All that is known to be written goes to standard error."],
    ["echo a; echo -e b >f", "Standard output is the same in bash and dash. They differ in f."],
    ['echo a; [ "$(echo -e)" ] && echo b >f', "Standard output is the same in bash and dash. They differ in f."],
  ])("say no more than is known of %j", async (script, message) => {
    expect((await sides(script)).map(({ comparison }) => comparison.message)).toEqual([message, message]);
  });

  test.each(["RUN echo a\nRUN date", "RUN date\nRUN echo a"])("speak for all the scripts of %j", async (steps) => {
    const { previews } = await analyseScript({ text: `FROM debian\n${steps}\n`, path: "/w/Dockerfile" });
    expect(previews.output({ form: "text", shell: "bash", against: "dash" }).comparison.message).toBe(
      "All known bytes are the same in bash and dash.",
    );
  });

  test("differ only where the bytes do", async () => {
    const [left, right] = await sides('echo "$1"\necho -e b');
    expect([left.text, right.text]).toEqual(["‹$1›⏎\nb⏎\n", "‹$1›⏎\n-e·b⏎\n"]);
    expect(left.comparison.verdict).toBe("differs");
  });

  test("are compared without pairing lines, if the output is long", async () => {
    const [left] = await sides("printf '%300000s\\n' a; echo -e b");
    expect(left.comparison.verdict).toBe("differs");
  });
});
