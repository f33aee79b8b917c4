import { type Bytes, characters, codePointOf } from "../bytes/encoding";
import type { Locale } from "../bytes/field";
import { CLASSES } from "./classes";

/** A backslash in an unquoted part came from an expansion; in bash it escapes the next character. */
export interface PatternPart {
  readonly bytes: Bytes;
  readonly quoted: boolean;
}

export interface PatternRules {
  readonly locale: Locale;
  readonly extglob: boolean;
  readonly ignoreCase: boolean;
  /** Follow bash 5.2 where shells disagree. Without it, such a pattern is not modelled. */
  readonly corners: boolean;
  /** Whether `[^a]` is `[!a]`; `undefined` if unsure. */
  readonly caretNegates: boolean | undefined;
}

export interface Bracket {
  readonly kind: "bracket";
  readonly negated: boolean;
  readonly ranges: readonly (readonly [low: number, high: number])[];
  readonly classes: readonly string[];
}

/** What matches a fixed number of characters. */
export type Atom = { readonly kind: "literal"; readonly bytes: Bytes } | { readonly kind: "any" } | Bracket;

export interface Group {
  readonly kind: "group";
  readonly operator: string;
  readonly branches: readonly (readonly Term[])[];
}

export type Term = Atom | { readonly kind: "star" } | Group;

interface PatternCursor {
  /** Characters, each with a backslash in front if it is quoted or escaped. */
  readonly tokens: readonly Bytes[];
  readonly rules: PatternRules;
  at: number;
  /** An unclosed `[` is read twice, so reading is counted. */
  steps: number;
}

const MAX_NESTING = 200;
const GROUP_OPERATORS = new Set("?*+@!");
/** zsh reads groups, alternatives and `<1-9>` in any pattern, and ksh its groups and `{2}(a)`. */
const SPECIAL_ELSEWHERE = new Set("()|<>");

function unescaped(token: Bytes): Bytes {
  return token.length > 1 && token.startsWith("\\") ? token.slice(1) : token;
}

function tokenise(parts: readonly PatternPart[], corners: boolean, wide: boolean): Bytes[] | undefined {
  const tokens: Bytes[] = [];
  let escaping = false;
  for (const { bytes, quoted } of parts) {
    for (const character of wide ? characters(bytes) : bytes) {
      // bash marks quoted characters with these two bytes, and a backslash would escape the mark.
      if ((escaping && quoted) || (!quoted && (character === "\x01" || character === "\x7f"))) return undefined;
      if (quoted || escaping) tokens.push(`\\${character}`);
      else if (character !== "\\") tokens.push(character);
      else if (!corners) return undefined;
      escaping = !quoted && !escaping && character === "\\";
    }
  }
  return escaping ? undefined : tokens;
}

/** Reads the `:alpha:]` of a class. */
function readClass(reader: PatternCursor): string | undefined {
  const name = /^:([a-z]+):\]/.exec(reader.tokens.slice(reader.at, reader.at + 9).join(""))?.[1];
  if (name === undefined) return undefined;
  reader.at += name.length + 3;
  return name;
}

function opensClass({ tokens }: PatternCursor, at: number): boolean {
  return tokens[at] === "[" && ":=.".includes(unescaped(tokens[at + 1] ?? "-"));
}

/** Whether every shell and locale gives a range the same members. */
function isPlainRange(low: Bytes, high: Bytes, { locale }: PatternRules): boolean {
  return low <= high && (locale === "unknown" ? /^\d\d$/ : /^[ -,.-Z_-~]{2}$/).test(low + high);
}

/** Reads what follows a `[`. */
function readBracket(reader: PatternCursor): Bracket | "unclosed" | undefined {
  const { tokens, rules } = reader;
  const caret = tokens[reader.at] === "^";
  if (caret && rules.caretNegates === undefined) return undefined;
  const negated = tokens[reader.at] === "!" || (caret && rules.caretNegates === true);
  if (negated) reader.at++;
  const first = reader.at;
  const ranges: [number, number][] = [];
  const classes: string[] = [];
  for (let token = tokens[reader.at]; token !== undefined; token = tokens[reader.at]) {
    if (--reader.steps < 0) return undefined;
    const at = reader.at++;
    if (token === "]" && at > first) return { kind: "bracket", negated, ranges, classes };
    if (opensClass(reader, at)) {
      const name = readClass(reader);
      if (name === "word" && rules.corners) {
        classes.push("alnum");
        ranges.push([0x5f, 0x5f]);
      } else if (name === "ascii" && rules.corners) ranges.push([0, 0x7f]);
      else if (name !== undefined && CLASSES.has(name)) classes.push(name);
      else return undefined;
      if (tokens[reader.at] === "-" && tokens[reader.at + 1] !== "]") return undefined;
      continue;
    }
    const inner = at > first && tokens[reader.at] !== "]";
    if (!rules.corners && (/^\\[-\]\\!^]$/.test(token) || (token === "-" && inner))) return undefined;
    // ksh reads `[]-]` as the start of a range.
    if (!rules.corners && token === "]" && tokens[reader.at] === "-") return undefined;
    let last = token;
    if (tokens[reader.at] === "-" && tokens[reader.at + 1] !== "]") {
      last = tokens[reader.at + 1] ?? "";
      if (last === "" || unescaped(last) === "[") return undefined;
      if (!rules.corners && !isPlainRange(token, last, rules)) return undefined;
      reader.at += 2;
    }
    ranges.push([codePointOf(unescaped(token)), codePointOf(unescaped(last))]);
  }
  return classes.length > 0 ? undefined : "unclosed";
}

function readGroup(reader: PatternCursor, operator: string, depth: number): Group | undefined {
  const { corners } = reader.rules;
  // ksh has faults of its own with groups that are negated, nested or have an empty branch.
  if (corners ? depth >= MAX_NESTING : depth > 0 || operator === "!") return undefined;
  const branches: Term[][] = [];
  do {
    reader.at++;
    const branch = readTerms(reader, depth + 1);
    if (!branch || (!corners && branch.every(mayBeEmpty))) return undefined;
    branches.push(branch);
  } while (reader.tokens[reader.at] === "|");
  return reader.tokens[reader.at++] === ")" ? { kind: "group", operator, branches } : undefined;
}

function readTerm(reader: PatternCursor, token: Bytes, depth: number): Term | undefined {
  const { tokens, rules } = reader;
  if (rules.extglob && GROUP_OPERATORS.has(token) && tokens[reader.at] === "(") return readGroup(reader, token, depth);
  if (token === "*") return { kind: "star" };
  if (token === "?") return { kind: "any" };
  if (token === "[") {
    const start = reader.at;
    const bracket = readBracket(reader);
    if (!rules.corners && depth > 0 && /^[!^]?\]|\[(?!:)/.test(tokens.slice(start, reader.at).join("")))
      return undefined;
    if (bracket !== "unclosed") return bracket;
    if (!rules.corners || depth > 0) return undefined;
    reader.at = start;
  }
  if (depth > 0 && token === "(") return undefined;
  if (!rules.corners && (SPECIAL_ELSEWHERE.has(token) || (depth > 0 && "&]".includes(token)))) return undefined;
  return { kind: "literal", bytes: unescaped(token) };
}

/** bash skips ahead after a star, and so misses matches of a later group that is empty or negated. */
function misreadAfterStar(term: Term): boolean {
  if (term.kind !== "group") return false;
  return "?*!".includes(term.operator) || term.branches.some((branch) => branch.every(mayBeEmpty));
}

function mayBeEmpty(term: Term): boolean {
  return term.kind === "star" || misreadAfterStar(term);
}

function readTerms(reader: PatternCursor, depth: number): Term[] | undefined {
  const terms: Term[] = [];
  let afterStar = false;
  for (let token = reader.tokens[reader.at]; token !== undefined; token = reader.tokens[reader.at]) {
    if (depth > 0 && (token === "|" || token === ")")) break;
    reader.at++;
    const term = readTerm(reader, token, depth);
    if (!term || (afterStar && misreadAfterStar(term))) return undefined;
    // To search, bash puts a star in front of the pattern.
    afterStar = term.kind === "star" || (term.kind === "any" && (afterStar || terms.length === 0));
    const last = terms.at(-1);
    if (term.kind === "literal" && last?.kind === "literal") {
      terms[terms.length - 1] = { kind: "literal", bytes: last.bytes + term.bytes };
    } else if (term.kind !== "star" || last?.kind !== "star") terms.push(term);
  }
  return terms;
}

/** `wide` reads UTF-8 characters rather than bytes. */
export function parsePattern(parts: readonly PatternPart[], rules: PatternRules, wide: boolean): Term[] | undefined {
  const tokens = tokenise(parts, rules.corners, wide);
  return tokens && readTerms({ tokens, rules, at: 0, steps: 1000 + tokens.length }, 0);
}

/** A cache key. The marks between the parts are not bytes. */
export function keyOf(rules: readonly (string | boolean | undefined)[], parts: readonly PatternPart[]): string {
  let key = rules.join();
  for (const { bytes, quoted } of parts) key += (quoted ? "\u0100" : "\u0101") + bytes;
  return key;
}
