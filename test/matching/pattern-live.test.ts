import { describe, expect, test } from "vitest";
import { type Pattern, type PatternRules, compilePattern } from "../../server/src/matching/pattern";
import { type LiveShell, isInstalled } from "../support/shells";
import { type Random, compare, quote, words } from "./differential";

const BASH: PatternRules = { locale: "utf8", extglob: false, ignoreCase: false, corners: true, caretNegates: true };
const OTHER: PatternRules = { ...BASH, corners: false, caretNegates: undefined };

const SETUPS: [string, LiveShell, string, PatternRules][] = [
  ["bash", "bash", "", BASH],
  ["bash in C", "bash", "LC_ALL=C", { ...BASH, locale: "c" }],
  ["bash with extglob", "bash", "shopt -s extglob", { ...BASH, extglob: true }],
  ["bash with nocasematch", "bash", "shopt -s nocasematch", { ...BASH, ignoreCase: true }],
  ["dash", "dash", "", { ...OTHER, locale: "c" }],
  ["busybox", "busybox", "", OTHER],
  ["zsh", "zsh", "", OTHER],
  ["ksh", "ksh", "", { ...OTHER, extglob: true }],
];

const COMMON = words("a a a b b c A é");
const RARE = [...words("- ] [ ! ^ \\ * ? . : / 1 _ 日 É ~ # % & ( ) | , = + @ { }"), " ", "\n", "\xff", "\x01"];
const MEMBERS = words(
  "a b a-c A-Z b-a 0-9 +-a é à-ü 一-龥 - ] [ ! ^ * . : \\ [:alpha:] [:upper:] [:lower:] [:space:] [:punct:] [:word:] [:no:] [=a=] [.a.]",
);

function character(random: Random) {
  return random.pick(random.below(5) > 0 ? COMMON : RARE);
}

function partsOf(random: Random, extglob: boolean, depth = 0): { bytes: string; quoted: boolean }[] {
  const bare = (bytes: string) => ({ bytes, quoted: false });
  return random
    .some(depth > 0 ? 2 : 4, () => {
      const kind = random.below(extglob && depth < 2 ? 14 : 10);
      if (kind < 4) return [{ bytes: character(random), quoted: random.below(4) === 0 }];
      if (kind < 8) return [bare(kind < 7 ? "*" : "?")];
      if (kind < 10) {
        const member = () =>
          random.below(8) > 0 ? bare(random.pick(MEMBERS)) : { bytes: character(random), quoted: true };
        return [bare(random.pick(["[", "[", "[!", "[^"])), member(), ...random.some(2, member), bare("]")];
      }
      const others = random.some(2, () => [bare("|"), ...partsOf(random, extglob, depth + 1)]).flat();
      return [bare(`${random.pick([..."?*+@!"])}(`), ...partsOf(random, extglob, depth + 1), ...others, bare(")")];
    })
    .flat();
}

/** What the script of `trial` prints. */
function predict(pattern: Pattern, subject: string, form: string) {
  if (form === "case") return { true: "y", false: "n" }[String(pattern.matches(subject))];
  if (form === "/") {
    const found = pattern.find(subject, 0);
    return found
      ? `${subject.slice(0, found.start)}X${subject.slice(found.end)}`
      : found === null
        ? subject
        : undefined;
  }
  const length = pattern[form.startsWith("#") ? "prefix" : "suffix"](subject, form.length === 2);
  if (length === undefined) return undefined;
  return form.startsWith("#") ? subject.slice(length ?? 0) : subject.slice(0, subject.length - (length ?? 0));
}

function trial(random: Random, shell: LiveShell, rules: PatternRules) {
  const parts = partsOf(random, rules.extglob);
  const subject = random.some(5, () => character(random)).join("");
  const forms = rules.ignoreCase ? ["case", "/"] : ["case", "#", "##", "%", "%%", shell === "dash" ? "case" : "/"];
  const form = random.pick(forms);
  // In bash the unquoted parts come from variables, so any byte can stand there. Elsewhere they are typed.
  const typed = (bytes: string) => !rules.corners && /^[\w*?[\]!^.:+,@\x80-\xfe-]*$|^.\($|^[|)]$/.test(bytes);
  const bare = parts.map((part) => !part.quoted && (rules.corners || typed(part.bytes)));
  const word = parts.map(({ bytes }, at) => (!bare[at] ? `"$p${at}"` : rules.corners ? `\${p${at}}` : bytes)).join("");
  const values = parts.map(({ bytes }, at) => `p${at}=${quote(bytes)}`).join(" ");
  const use =
    form === "case"
      ? `case $s in ${word || '""'}) r=y;; *) r=n;; esac`
      : `r=\${s${form}${word}${form === "/" ? "/X" : ""}}`;
  const pattern = compilePattern(
    parts.map(({ bytes }, at) => ({ bytes, quoted: !bare[at] })),
    rules,
  );
  // These belong to the expansion, not to the pattern: an empty pattern or subject, and an anchor.
  const expansion = form === "/" && (parts.length === 0 || subject === "" || /^[#%/]/.test(parts[0].bytes));
  return {
    script: `s=${quote(subject)} r=failed ${values}; ${rules.corners ? use : `eval ${quote(use)}`}; printf %s "$r"`,
    predicted: pattern && !expansion ? predict(pattern, subject, form) : undefined,
  };
}

describe("random patterns match as in the real shell", () => {
  test.for(SETUPS)("%s", ([, shell, prelude, rules], { skip }) => {
    if (!isInstalled(shell)) skip();
    const { wrong, share } = compare(shell, 2000, (random) => trial(random, shell, rules), prelude);
    expect(wrong).toEqual([]);
    expect(share).toBeGreaterThan(0.25);
  });
});
