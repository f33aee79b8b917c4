import { describe, expect, test } from "vitest";
import { gap, known } from "../../server/src/bytes/text";
import { INTEGER, evaluateWith } from "./variables";

/** An expression in which `N` is an unknown integer, and `G` is any text. */
function withGaps(expression: string) {
  return expression
    .split(/([NG])/)
    .flatMap((part) => (part === "N" ? INTEGER : part === "G" ? gap("$1") : known(part)));
}

describe("bash's arithmetic", () => {
  test.for([
    ["", 0n],
    ["3 ** 9223372036854775807", -6148914691236517205n],
    ["-9223372036854775808 / -1", -9223372036854775808n],
    ["1--2", 3n],
    ["m[a b] = 4, m[a b] * 2", 8n],
    ["0 && 1 / 0", 0n],
    ["__proto__ = 2, constructor + __proto__", 2n],
    ["1+".repeat(50_000) + "1", 50_001n],
  ] as const)("works out case %#", ([expression, value]) => {
    expect(evaluateWith(expression).result).toEqual({ kind: "value", value });
  });

  test.for([
    ["1 / 0", "division by 0"],
    ["08", "a digit too great for its base"],
    ["1.5", "a syntax error"],
    ["0 && 2 ** -1", "an operand that may fail even when it is skipped"],
    ["v[v[1]] + ~5", "a subscript within a subscript"],
    ["self", "more than the limit of recursion"],
    ["x0", "more than the limit of steps"],
    ["(".repeat(5000), "more than the limit of 200 levels of nesting"],
    [`${"v[".repeat(5000)}1${"]".repeat(5000)}`, "more than the limit of steps"],
  ])("has a reason to doubt case %#", ([expression, reason]) => {
    const doubling = Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`x${at}`, `x${at + 1}+x${at + 1}`]));
    expect(evaluateWith(expression, { self: "self", ...doubling }).result).toEqual({ kind: "doubt", reason });
  });

  test("forgets, on a doubt, just what may be assigned", () => {
    const { values } = evaluateWith("1 / 0, a = b, ++c, v[1] += d", { b: "1", d: "e--" });
    expect(values).toEqual({ a: "?", b: "1", c: "?", d: "e--", e: "?", "v[?]": "?" });
  });
});

describe("a gap", () => {
  test.for([
    ["N + 1", false],
    ["N / 2", false],
    ["2 / N", true],
    ["N ? 1 / 0 : 2", true],
    ["2 % N, 10", true],
    ["G + 1", true],
    ["10#G", true],
    ["0 && G", true],
  ] as const)("makes %s unknown", ([expression, mayFail]) => {
    expect(evaluateWith(withGaps(expression)).result).toEqual({ kind: "unknown", mayFail });
  });

  test("in a condition forgets what either side assigns", () => {
    const { values } = evaluateWith(withGaps("c = 3, N ? a++ : (b = 2)"), { a: "1", b: "1" });
    expect(values).toEqual({ a: "?", b: "?", c: "3" });
  });

  test("in a subscript makes the element unknown", () => {
    expect(evaluateWith(withGaps("v[N] = 1, m[aN] = 2")).values).toEqual({ "v[?]": "1", "m[?]": "2" });
  });

  test("cannot be assigned to", () => {
    expect(evaluateWith(withGaps("G = 1")).result.kind).toBe("doubt");
  });
});

test.for([
  ["zsh", "1 + 1 << 2", 5n],
  ["zsh", "010", 10n],
  ["zsh", "a = 0x10", undefined],
  ["zsh", "2 ** 9223372036854775807", undefined],
  ["ksh", "name", undefined],
  ["zsh", "v[0] = 1", undefined],
  ["ksh", "v[unset] = 1", undefined],
  ["zsh", "4294967296 || a++", undefined],
  ["ksh", "inf", undefined],
  ["ksh", "0x10 + 010", 26n],
  ["ksh", "a = 0 * -1", undefined],
  ["ksh", "a = 1 << 62", undefined],
  ["busybox", "0 ? 1 ? 2 : 3 : 4", undefined],
  ["dash", "name", undefined],
  ["dash", "++a", 1n],
  ["macos-bash", "0 && 1 / 0", undefined],
] as const)("in %s, %s is %s", ([shell, expression, value]) => {
  const { result } = evaluateWith(expression, { a: "1", name: "unset" }, shell);
  expect(result).toMatchObject(value === undefined ? { kind: "doubt" } : { kind: "value", value });
});
