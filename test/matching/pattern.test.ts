import { describe, expect, test } from "vitest";
import { encodeUtf8 } from "../../server/src/bytes/encoding";
import { inClass, CLASSES } from "../../server/src/matching/classes";
import { type PatternRules, compilePattern, hasWildcard } from "../../server/src/matching/pattern";
import { isInstalled, runShell } from "../support/shells";

const BASH: PatternRules = { locale: "utf8", extglob: true, ignoreCase: false, corners: true, caretNegates: true };
const LONG = "a".repeat(100_000);

function compile(bytes: string, rules: Partial<PatternRules> = {}) {
  return compilePattern([{ bytes, quoted: false }], { ...BASH, ...rules });
}

describe("a pattern", () => {
  test("is literal only without a wildcard", () => {
    expect(compilePattern([{ bytes: "a*", quoted: true }], BASH)?.literal).toBe("a*");
    expect(["a\\*", "[a", "", "a*", "[a]"].map((bytes) => compile(bytes)?.literal)).toEqual([
      "a*",
      "[a",
      "",
      undefined,
      undefined,
    ]);
    expect(compile("a", { ignoreCase: true })?.literal).toBeUndefined();
  });

  test("matches anything only if it is all stars", () => {
    expect(["*", "**", "*?", "", "\\*"].map((bytes) => compile(bytes)?.matchesAnything)).toEqual([
      true,
      true,
      false,
      false,
      false,
    ]);
  });

  test("counts characters by the locale", () => {
    const locales = ["utf8", "c", "unknown"] as const;
    expect(locales.map((locale) => compile("?", { locale })?.prefix(encodeUtf8("é"), true))).toEqual([2, 1, undefined]);
  });

  test("finds one match after another", () => {
    expect([0, 2, 5].map((from) => compile("[bc]")?.find("abaacd", from))).toEqual([
      { start: 1, end: 2 },
      { start: 4, end: 5 },
      null,
    ]);
  });

  test.for(["[a", "a\\*", "(a)", "a|b", "<1-9>", "[^a]", "!(a)", "@(a|)"])("%s is left alone outside bash", (bytes) => {
    expect(compile(bytes, { corners: false, caretNegates: undefined })).toBeUndefined();
  });

  test("with [!]…] matches, but is not searched for, as bash misjudges its length", () => {
    expect(compile("[!]]")?.matches("a")).toBe(true);
    expect(compile("[!]]")?.find("a", 0)).toBeUndefined();
  });

  test("is refused where bash would skip an empty group", () => {
    expect([compile("*@(|a)"), compile("?@()")]).toEqual([undefined, undefined]);
  });

  test("of many stars is answered on a long subject", () => {
    const pattern = compile(`${"*a".repeat(50)}*b`);
    expect([pattern?.matches(LONG), pattern?.suffix(LONG, true), pattern?.find(LONG, 0)]).toEqual([false, null, null]);
  });

  test.for(["+(+(a)|+(a*))b", "!(!(!(a)))b", `${"?".repeat(5000)}b`])("that would take long gives up: %#", (bytes) => {
    expect(compile(bytes)).toBeDefined();
    expect(compile(bytes)?.find(LONG, 0)).toBeUndefined();
  });

  test("is refused if it nests too deeply or has endless open brackets", () => {
    expect(compile(`${"@(".repeat(5000)}a${")".repeat(5000)}`)).toBeUndefined();
    expect(compile("[".repeat(100_000))).toBeUndefined();
  });
});

test("a word is globbed only for an unquoted wildcard", () => {
  const globbed = (bytes: string, extglob = false) => hasWildcard([{ bytes, quoted: false }], extglob);
  expect(["*", "a?", "[a]"].filter((word) => !globbed(word))).toEqual([]);
  expect(["[", "]", "][", "@(a)"].filter((word) => globbed(word))).toEqual([]);
  expect(globbed("@(a)", true)).toBe(true);
  expect(hasWildcard([{ bytes: "*", quoted: true }], true)).toBe(false);
});

test.skipIf(!isInstalled("bash"))("each character that has classes has those that bash gives it", () => {
  const settled = Array.from({ length: 0x20000 }, (_, code) => code + 1).filter(
    (code) => inClass("alpha", code) !== undefined,
  );
  const sample = settled.filter((code) => code < 0x4e00 || code > 0xffff || code % 97 === 0);
  const names = [...CLASSES.keys()];
  const script = `for c; do ${names.map((name) => `[[ $c = [[:${name}:]] ]]; r+=$?`).join("; ")}; done; echo $r`;
  const { stdout } = runShell("bash", script, { args: sample.map((code) => String.fromCodePoint(code)) });
  expect(stdout).toBe(`${sample.flatMap((code) => names.map((name) => (inClass(name, code) ? 0 : 1))).join("")}\n`);
});
