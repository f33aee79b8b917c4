import { describe, expect, test } from "vitest";
import { matchRegex } from "../../server/src/matching/regex";

function match(subject: string, bytes: string, gnu = true) {
  return matchRegex(subject, [{ bytes, quoted: false }], { locale: "utf8", ignoreCase: false, gnu });
}

describe("=~", () => {
  test.for([
    ["v1.22.3-rc", "^v?([0-9]+)\\.([0-9]+)(\\.[0-9]+)?(\\+.*)?", ["v1.22.3", "1", "22", ".3", ""]],
    ["key = a b", "^([[:alnum:]_]+)[[:space:]]*=[[:space:]]*(.*)$", ["key = a b", "key", "a b"]],
    ["10.0.0.1", "^([0-9]{1,3}\\.){3}[0-9]{1,3}$", ["10.0.0.1", "0."]],
    ["a,b", "([^,]*)(,|$)", ["a,", "a", ","]],
    ["abc", "a|ab|abc", ["abc"]],
    ["12", "\\d", null],
  ] as const)("matches %s against %s", ([subject, expression, groups]) => {
    expect(match(subject, expression)).toEqual(groups);
  });

  test.for(["(a", "*a", "(a)\\1", "[[:word:]]", "(a*)*", "(a{200}){200}", "(".repeat(5000)])(
    "leaves expression %# alone",
    (expression) => {
      expect(match("aa", expression)).toBeUndefined();
    },
  );

  test("leaves GNU's escapes alone where the library is another", () => {
    expect([match("a", "\\w"), match("a", "\\w", false)]).toEqual([["a"], undefined]);
  });

  test("leaves a match alone that could end with or without an anchor", () => {
    expect([match("a,", "(.*)(,|$)"), match("a", ".?\\b(a)?")]).toEqual([undefined, undefined]);
  });

  test("does not backtrack, and gives up on too much work", () => {
    expect(match("a".repeat(5000), "^(a+)+b")).toBeNull();
    expect(match("a".repeat(1 << 20), "(a|b){200}c")).toBeUndefined();
  });
});
