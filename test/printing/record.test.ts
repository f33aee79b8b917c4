import { expect, test } from "vitest";
import { textOf } from "../../server/src/bytes/source";
import { known } from "../../server/src/bytes/text";
import type { ShellName } from "../../server/src/dialects/dialect";
import { spell } from "../support/judge";
import { fieldOf, type Name, predict } from "./commands";

function printed(shell: ShellName, name: Name, ...args: string[]) {
  const typed = (text: string) => known(text, { source: { text }, start: 0, end: text.length, made: "single-quoted" });
  return predict(
    shell,
    name,
    args.map((arg) => fieldOf(typed(arg))),
  );
}

test("each piece of echo's output says what made it", () => {
  const { output } = printed("bash", "echo", "-e", "a\\x41b", "c");
  expect(output.map(({ origin }) => origin && [origin.made, textOf(origin)])).toEqual([
    ["single-quoted", "a"],
    ["escape", "\\x41"],
    ["single-quoted", "b"],
    ["separator", ""],
    ["single-quoted", "c"],
    ["terminator", ""],
  ]);
});

test("each conversion names its argument and its pass", () => {
  const conversions = printed("bash", "printf", "%s=%3d", "a", "1", "b").events.filter(
    ({ kind }) => kind === "conversion",
  );
  expect(conversions).toMatchObject([
    { letter: "s", pass: 0, field: { text: [{ bytes: "a" }] } },
    { letter: "d", pass: 0, field: { text: [{ bytes: "1" }] } },
    { letter: "s", pass: 1, field: { text: [{ bytes: "b" }] } },
    { letter: "d", pass: 1, field: undefined },
  ]);
});

test.each<[ShellName, Name, string[], { kind: string } & Record<string, unknown>]>([
  ["dash", "echo", ["-e", "a"], { kind: "option-printed" }],
  ["zsh", "echo", ["a"], { kind: "mode", escapes: true, newline: true }],
  ["bash", "echo", ["-e", "a\\cb"], { kind: "cut", context: "echo" }],
  ["dash", "printf", ["\\x41"], { kind: "escape-unknown", context: "format" }],
  ["dash", "printf", ["%q", "a"], { kind: "bad-format", why: "conversion" }],
  ["bash", "printf", ["100%"], { kind: "bad-format", why: "unfinished" }],
  ["bash", "printf", ["--- a"], { kind: "bad-format", why: "option" }],
  ["bash", "printf", ["a", "b"], { kind: "format", passes: 1, unused: [{ text: [{ bytes: "b" }] }] }],
  ["bash", "printf", ["%d", "08"], { kind: "bad-number", why: "invalid" }],
  ["macos-sh", "printf", ["%d", "08"], { kind: "bad-number", why: "invalid" }],
  ["bash", "printf", ["%d", "9223372036854775808"], { kind: "bad-number", why: "range" }],
  ["bash", "printf", ["%d", "010"], { kind: "octal-number" }],
])("%s: %s %j is noted as %j", (shell, name, args, event) => {
  expect(printed(shell, name, ...args).events.find(({ kind }) => kind === event.kind)).toMatchObject(event);
});

test("-v and -u say where the output goes", () => {
  expect(spell(printed("bash", "printf", "-v", "name", "a").variable ?? [])).toBe("name");
  expect(spell(printed("bash", "printf", "-vname", "--", "-a").variable ?? [])).toBe("name");
  expect(printed("busybox", "printf", "-v", "name").variable).toBeUndefined();
  expect(printed("ksh", "print", "-ru2", "a").descriptor).toBe(2);
  expect(printed("zsh", "print", "-u", "3", "a").descriptor).toBe(3);
});
