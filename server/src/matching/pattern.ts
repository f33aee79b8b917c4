import { type Bytes, isAscii, isValidUtf8 } from "../bytes/encoding";
import type { Truth } from "../bytes/field";
import { groupMatcher } from "./group-matcher";
import { createMemo } from "./memo";
import { type Atom, keyOf, parsePattern, type PatternPart, type PatternRules, type Term } from "./pattern-syntax";
import type { Matcher, Range, Scan } from "./scan";
import { starMatcher } from "./star-matcher";

export type { PatternPart, PatternRules };

/** In each answer, `null` is "no match" and `undefined` is "cannot be known". */
export interface Pattern {
  matches(subject: Bytes): Truth;
  /** How many bytes match at the start. */
  prefix(subject: Bytes, longest: boolean): number | null | undefined;
  /** How many bytes match at the end. */
  suffix(subject: Bytes, longest: boolean): number | null | undefined;
  /** The leftmost longest match, as `${name/pattern/}` takes it. */
  find(subject: Bytes, from: number): Range | null | undefined;
  /** The one subject that matches, if there is no wildcard. */
  readonly literal: Bytes | undefined;
  /** It is only stars. */
  readonly matchesAnything: boolean;
  /** It has a group of `extglob`. */
  readonly hasGroups: boolean;
}

const BASE_STEPS = 20_000;
const STEPS_PER_BYTE = 16;

const compiled = createMemo<Pattern | undefined>();

type Encoding = "ascii" | "utf8" | "invalid";

function encodingOf(bytes: Bytes): Encoding {
  if (isAscii(bytes)) return "ascii";
  return isValidUtf8(bytes) ? "utf8" : "invalid";
}

function matcherOf(terms: readonly Term[]): Matcher {
  const segments: Atom[][] = [[]];
  for (const term of terms) {
    if (term.kind === "group") return groupMatcher(terms);
    if (term.kind === "star") segments.push([]);
    else segments.at(-1)?.push(term);
  }
  return starMatcher(segments);
}

function literalOf(terms: readonly Term[]): Bytes | undefined {
  const [first] = terms;
  if (!first) return "";
  return terms.length === 1 && first.kind === "literal" ? first.bytes : undefined;
}

/** Whether to read a subject as UTF-8 rather than bytes; `undefined` where that is not certain, and matters. */
function readsWide(own: Encoding, subject: Encoding, counts: boolean, rules: PatternRules): Truth {
  if (own === "ascii" && subject === "ascii") return false;
  if (rules.ignoreCase) return undefined;
  if (rules.locale === "c") return false;
  if (own === "invalid" || subject === "invalid")
    return own === "ascii" && !counts && rules.corners ? false : undefined;
  return (rules.locale === "utf8" && rules.corners) || !counts ? true : undefined;
}

function build(parts: readonly PatternPart[], rules: PatternRules): Pattern | undefined {
  const encodings = new Set(parts.map((part) => encodingOf(part.bytes)));
  const own = encodings.has("invalid") ? "invalid" : encodings.has("utf8") ? "utf8" : "ascii";
  const terms = parsePattern(parts, rules, rules.locale !== "c");
  if (!terms) return undefined;
  const matcher = matcherOf(terms);
  const counts = terms.some((term) => term.kind !== "literal" && term.kind !== "star");

  // To search, bash first works out a pattern's length, and there it takes `[!]` for a whole bracket.
  const mismeasured = /\[[!^]\]/.test(parts.map((part) => part.bytes).join(""));

  function begin(subject: Bytes): Scan | undefined {
    const wide = readsWide(own, encodingOf(subject), counts, rules);
    if (wide === undefined) return undefined;
    const steps = Math.min(BASE_STEPS + STEPS_PER_BYTE * subject.length, matcher.maxSteps);
    return { subject, wide, ignoreCase: rules.ignoreCase, steps };
  }

  function answer<Answer>(scan: Scan | undefined, ask: (scan: Scan) => Answer): Answer | undefined {
    const result = scan && ask(scan);
    return scan && scan.steps >= 0 ? result : undefined;
  }

  return {
    literal: rules.ignoreCase ? undefined : literalOf(terms),
    matchesAnything: terms.length === 1 && terms[0]?.kind === "star",
    hasGroups: terms.some((term) => term.kind === "group"),
    matches: (subject) => answer(begin(subject), (scan) => matcher.matches(scan)),
    prefix: (subject, longest) =>
      answer(begin(subject), (scan) => {
        const end = matcher.endFrom(scan, 0, longest);
        return end < 0 ? null : end;
      }),
    suffix: (subject, longest) =>
      answer(begin(subject), (scan) => {
        const start = matcher.suffixStart(scan, longest);
        return start < 0 ? null : subject.length - start;
      }),
    find(subject, from) {
      if (mismeasured) return undefined;
      if (from === 0 || search?.matcher !== matcher || search.scan?.subject !== subject) {
        search = { matcher, scan: begin(subject) };
      }
      return answer(search.scan, (scan) => matcher.find(scan, from));
    },
  };
}

/** The finds of one `${name//pattern/}` share a scan, so that together they stay linear in the subject. */
let search: { readonly matcher: Matcher; readonly scan: Scan | undefined } | undefined;

/** `undefined` for a pattern that is not modelled under these rules. */
export function compilePattern(parts: readonly PatternPart[], rules: PatternRules): Pattern | undefined {
  const key = keyOf([rules.locale, rules.extglob, rules.ignoreCase, rules.corners, rules.caretNegates], parts);
  return compiled(key, () => build(parts, rules));
}

/** Whether a word with these parts undergoes filename expansion. */
export function hasWildcard(parts: readonly PatternPart[], extglob: boolean): boolean {
  let open = false;
  for (const { bytes, quoted } of parts) {
    if (quoted) continue;
    for (let at = 0; at < bytes.length; at++) {
      const character = bytes.charAt(at);
      if (character === "*" || character === "?" || (character === "]" && open)) return true;
      if (character === "[") open = true;
    }
    if (extglob && /[+@!]\(/.test(bytes)) return true;
  }
  return false;
}
