import { type Matcher, RE2JS, RE2JSException } from "re2js";
import { type Bytes, decodeUtf8, encodeUtf8, isAscii, isValidUtf8 } from "../bytes/encoding";
import { isSettled } from "./classes";
import { createMemo } from "./memo";
import { keyOf, type PatternPart } from "./pattern-syntax";
import { END_ANCHOR, type RegexRules, translate, type Translation } from "./regex-syntax";

export interface RegexMatch {
  /** Offsets in bytes. */
  readonly start: number;
  readonly end: number;
  /** The whole match, then each group; one that took no part is empty. */
  readonly groups: readonly Bytes[];
}

/** Counted work, which several searches may share. */
export interface Budget {
  steps: number;
}

export interface Regex extends Pick<Translation, "groups" | "oddGroups" | "gnu"> {
  /** The first `limit` leftmost longest matches. As in sed, an empty one right after another does not count. */
  search(subject: Bytes, limit: number, budget: Budget): RegexMatch[] | undefined;
}

const BASE_STEPS = 50_000;
const STEPS_PER_BYTE = 128;
const MAX_STEPS = 4_000_000;
const MAX_PROGRAMS = 128;
/** Matches nothing, since a subject with a NUL is refused. */
const NOTHING = "\\x00";

const compiled = createMemo<Regex | undefined>(MAX_PROGRAMS);

export function createBudget(input: Bytes): Budget {
  return { steps: Math.min(BASE_STEPS + STEPS_PER_BYTE * input.length, MAX_STEPS) };
}

/** The text for RE2 to read, one character for each of the locale's. */
function decoded(bytes: Bytes, { locale, ignoreCase }: RegexRules): string | undefined {
  if (isAscii(bytes)) return bytes;
  if (ignoreCase || locale === "unknown") return undefined;
  if (locale === "c") return bytes;
  return isValidUtf8(bytes) ? decodeUtf8(bytes) : undefined;
}

function isSure(translation: Translation, text: string, wide: boolean): boolean {
  if (translation.innerAnchor && text.includes("\n")) return false;
  if (text.includes("\0")) return false;
  return !wide || (!translation.boundary && [...translation.classes].every((name) => isSettled(name, text)));
}

function groupsOf(matcher: Matcher): string[] {
  return Array.from({ length: matcher.groupCount() + 1 }, (_, group) => matcher.group(group) ?? "");
}

/** Whether another reading of the expression has the same match, but divides it in another way. */
function dividesOtherwise(other: Matcher, matcher: Matcher): boolean {
  if (!other.find(matcher.start()) || other.start() !== matcher.start() || other.end() !== matcher.end()) return false;
  return groupsOf(other).join("\0") !== groupsOf(matcher).join("\0");
}

function regexOf(translation: Translation, rules: RegexRules): Regex {
  const { source, groups: count, optionalEnd, oddGroups, gnu, size, unbounded } = translation;
  const flags = RE2JS.LONGEST_MATCH | (rules.ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
  const program = RE2JS.compile(source, flags);
  // Given the choice, glibc ends a match without an anchor: `(.*)(,|$)` takes a final comma for its second group.
  const anchorless = optionalEnd && count > 0 ? RE2JS.compile(source.replace(END_ANCHOR, NOTHING), flags) : undefined;

  function search(subject: Bytes, limit: number, budget: Budget): RegexMatch[] | undefined {
    const text = decoded(subject, rules);
    const wide = text !== subject;
    if (text === undefined || !isSure(translation, text, wide)) return undefined;
    const encoded = (part: string): Bytes => (wide ? encodeUtf8(part) : part);
    const matcher = program.matcher(text);
    const matches: RegexMatch[] = [];
    let lastEnd = 0;
    budget.steps -= size * text.length;
    for (let from = 0; from <= text.length && matches.length < limit;) {
      // To find the longest match, each search may have to read on to the end.
      budget.steps -= 32 + ((unbounded || optionalEnd) && from > 0 ? text.length - from : size);
      if (budget.steps < 0) return undefined;
      if (!matcher.find(from)) break;
      const empty = matcher.start() === matcher.end();
      // sed steps over one byte after an empty match, even into a character.
      if (empty && wide && limit > 1 && !isAscii(text.charAt(matcher.end()))) return undefined;
      from = matcher.end() + (empty ? 1 : 0);
      if (matches.length > 0 && matcher.end() === lastEnd) continue;
      if (anchorless && dividesOtherwise(anchorless.matcher(text), matcher)) return undefined;
      const groups = groupsOf(matcher).map(encoded);
      const start = (matches.at(-1)?.end ?? 0) + encoded(text.slice(lastEnd, matcher.start())).length;
      matches.push({ start, end: start + (groups[0]?.length ?? 0), groups });
      lastEnd = matcher.end();
    }
    return matches;
  }

  return { groups: count, oddGroups, gnu, search };
}

function build(parts: readonly PatternPart[], rules: RegexRules): Regex | undefined {
  if (parts.some(({ bytes }) => decoded(bytes, rules) === undefined)) return undefined;
  const tokens = parts.flatMap(({ bytes, quoted }) =>
    Array.from(decoded(bytes, rules) ?? "", (character) => ({ character, quoted })),
  );
  const translation = translate(tokens, rules);
  if (!translation) return undefined;
  try {
    return regexOf(translation, rules);
  } catch (error) {
    // RE2 has limits of its own, as on nested counts.
    if (error instanceof RE2JSException) return undefined;
    throw error;
  }
}

/** A POSIX regular expression as glibc reads it; `undefined` if it is invalid or not modelled. */
export function compileRegex(parts: readonly PatternPart[], rules: RegexRules): Regex | undefined {
  return compiled(keyOf([rules.locale, rules.ignoreCase, rules.basic], parts), () => build(parts, rules));
}

/**
 * `[[ subject =~ parts ]]`: the elements of `BASH_REMATCH`, `null` for no match, or `undefined` if unsure.
 * `gnu: false` leaves out what only glibc has.
 */
export function matchRegex(
  subject: Bytes,
  parts: readonly PatternPart[],
  rules: RegexRules & { readonly gnu?: boolean },
): Bytes[] | null | undefined {
  const regex = compileRegex(parts, rules);
  const matches = regex?.search(subject, 1, createBudget(subject));
  if (!regex || !matches || (regex.gnu && rules.gnu === false)) return undefined;
  if (!matches[0]) return null;
  return regex.oddGroups && regex.groups > 0 ? undefined : [...matches[0].groups];
}
