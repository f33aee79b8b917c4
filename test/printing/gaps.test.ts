import { describe, expect, test } from "vitest";
import { caveatsOf, gap, known, knownLength, MAX_BYTES, type Text } from "../../server/src/bytes/text";
import type { ShellName } from "../../server/src/dialects/dialect";
import { spell } from "../support/judge";
import { fieldOf, type Name, predict } from "./commands";

/** In an argument, ‹$1› is a gap, ‹#n› an integer gap, and a leading … makes the field spread. */
function printed(shell: ShellName, name: Name, ...args: string[]) {
  const textOf = (arg: string): Text =>
    arg
      .split(/‹(.*?)›/)
      .flatMap((part, index) => (index % 2 ? gap(part, { integer: part.startsWith("#") }) : known(part)));
  return predict(
    shell,
    name,
    args.map((arg) => fieldOf(textOf(arg.replace(/^…/, "")), arg.startsWith("…"))),
  );
}

const NO_OPTION = "$1 is not an option such as -n";

test.each<[ShellName, Name, string[], string, string[]]>([
  ["bash", "echo", ["‹$1›"], "‹$1›\n", [NO_OPTION]],
  ["bash", "echo", ["-n", "‹$1›"], "‹$1›", []],
  ["bash", "echo", ["‹$1›: done"], "‹$1›: done\n", []],
  ["bash", "echo", ["‹#n›"], "‹#n›\n", []],
  ["bash", "echo", ["-‹$1›"], "‹-›‹$1›\n", ["the argument with $1 is not an option such as -n"]],
  ["macos-sh", "echo", ["‹$1›"], "‹$1›\n", ["$1 has no \\c"]],
  ["dash", "echo", ["a ‹$1›\\t"], "a ‹$1›\t\n", ["$1 has no \\c and does not end in a backslash"]],
  ["dash", "echo", ["a ‹$1›7"], "a ‹$1›7\n", ["$1 has no \\c and does not end in part of an escape"]],
  ["dash", "echo", ["\\033[‹#n›m"], "\x1b[‹#n›m\n", []],
  ["bash", "echo", ["a", "…‹$x›", "b"], "a ‹$x› b\n", ["$x is not empty"]],
  ["bash", "echo", ["a", "…‹$x›"], "a‹space›‹$x›\n", []],
  ["bash", "printf", ["[%s]\\n", "‹$1›"], "[‹$1›]\n", []],
  ["bash", "printf", ["%s\\n", "…‹$@›"], "‹$@›\n", []],
  ["bash", "printf", ["[%s]", "a", "…‹$@›"], "[a]‹$@›", []],
  ["bash", "printf", ["%s=%s;", "…‹$x›", "b"], "‹$x›=‹$x›;", []],
  ["bash", "printf", ["%-9s|", "a‹$1›b"], "a‹$1›b‹padding›|", []],
  ["bash", "printf", ["%.2s|%.3s|", "ab‹$1›", "ab‹$1›c"], "ab|ab‹$1›|", []],
  ["bash", "printf", ["%‹#n›s|", "a"], "‹%*s›|", []],
  ["bash", "printf", ["%-‹$w›s|", "a"], "‹%-*s›|", ["$w is a number"]],
  ["bash", "printf", ["a ‹$1›\\n"], "a ‹$1›\n", ["$1 has no % and does not end in a backslash"]],
  ["bash", "printf", ["‹$1›"], "‹$1›", []],
  ["bash", "printf", ["‹$1›", "a", "b"], "‹$1›", ["$1 does not start with -"]],
  ["bash", "printf", ["%.1b|", "a‹$1›"], "a‹$1›|", ["$1 has no \\c"]],
  ["bash", "printf", ["%.20f|%a|%(%Y)T|", "0.1", "1"], "‹%.20f›|‹%a›|‹%(%Y)T›|", []],
  ["macos-bash", "/bin/echo", ["-e", "a"], "‹echo›", []],
])("%s: %s %j keeps what is known", (shell, name, args, output, caveats) => {
  const result = printed(shell, name, ...args);
  expect([spell(result.output), caveatsOf(result.output)]).toEqual([output, caveats]);
});

test("a status that rests on a gap is unknown", () => {
  expect(printed("bash", "printf", "%d", "‹$1›").status).toBe("unknown");
  expect(printed("bash", "printf", "%d", "‹#n›").status).toBe(0);
});

test("an argument that may assign a variable raises a doubt", () => {
  expect(printed("zsh", "printf", "%d", "x=1").doubt).toBeDefined();
  expect(printed("ksh", "printf", "%d", "‹$1›").doubt).toBeDefined();
  expect(printed("bash", "printf", "a%n", "x").doubt).toBeDefined();
  expect(printed("bash", "printf", "%d", "x=1").doubt).toBeUndefined();
});

describe("limits", () => {
  test.each([
    ["%2000000000s", "x"],
    ["%-2000000000s", "x"],
    ["%.999999999f", "0.5"],
    ["%.999999999d", "1"],
    ["%0999999999x", "1"],
    ["%#.999999999g", "1"],
  ])("%s is cut at the limit", (...args) => {
    const { output } = printed("bash", "printf", ...args);
    expect([knownLength(output), output.at(-1)?.kind]).toEqual([MAX_BYTES, "gap"]);
  });

  test("a huge exponent is a gap", () => {
    expect(spell(printed("bash", "printf", "%f|", "1e999999999").output)).toBe("‹%f›|");
  });

  test("a precision past the last digit adds only zeros", () => {
    expect(spell(printed("dash", "printf", "%.2000f|%.999999999g", "0.5", "0.5").output)).toBe(
      `0.5${"0".repeat(1999)}|0.5`,
    );
  });

  test("events are capped, and the output is not", () => {
    const { events, output } = printed("bash", "printf", "%s\\n", ...Array<string>(5000).fill("a"));
    expect(events.length).toBeLessThan(300);
    expect(knownLength(output)).toBe(10_000);
  });
});
