import type { Locale } from "../bytes/field";
import { CLASSES } from "./classes";

export interface RegexRules {
  readonly locale: Locale;
  readonly ignoreCase: boolean;
  /** POSIX's basic syntax, where groups are `\(…\)`. */
  readonly basic?: boolean | undefined;
}

/** One character of an expression. A quoted one stands for itself. */
export interface RegexToken {
  readonly character: string;
  readonly quoted: boolean;
}

/** What is learnt about an expression while it is translated. */
interface Traits {
  groups: number;
  readonly classes: Set<string>;
  /** It has a word boundary, which RE2 knows only in ASCII. */
  boundary: boolean;
  /** It has an anchor that is not at an edge. glibc lets that match beside a newline. */
  innerAnchor: boolean;
  /** It has a `$` or `\b` that a match need not pass through. */
  optionalEnd: boolean;
  /** glibc may divide a match among the groups in another way than RE2. */
  oddGroups: boolean;
  /** It uses what only GNU has, such as `\w` or a basic `\+`. */
  gnu: boolean;
  /** A match can be of any length. */
  unbounded: boolean;
}

interface Translated {
  /** In RE2's syntax. */
  readonly source: string;
  /** About how many instructions it compiles to. */
  readonly size: number;
  readonly mayBeEmpty: boolean;
  readonly anchored: boolean;
}

export interface Translation extends Readonly<Traits> {
  readonly source: string;
  readonly size: number;
}

interface RegexCursor {
  readonly tokens: readonly RegexToken[];
  readonly rules: RegexRules;
  readonly traits: Traits;
  at: number;
}

/** `$` and `\b` in a translation, which spells every other backslash in hex. */
export const END_ANCHOR = /\\[zb]/g;

const MAX_NESTING = 50;
const MAX_SIZE = 2000;
const MAX_COUNT = 255;
const BACKSLASHED_IN_BASIC = new Set("(){}|+?");
const SHORTHANDS = new Map([
  ["w", { name: "alnum", extra: "_" }],
  ["s", { name: "space", extra: "" }],
]);

function spelled(character: string): string {
  return /\w/.test(character) ? character : `\\x{${(character.codePointAt(0) ?? 0).toString(16)}}`;
}

function countEnds(source: string): number {
  return source.match(END_ANCHOR)?.length ?? 0;
}

function single(source: string): Translated {
  return { source, size: 1, mayBeEmpty: false, anchored: false };
}

function anchor(source: string): Translated {
  return { source, size: 1, mayBeEmpty: true, anchored: true };
}

/** The unquoted character `ahead` of the reader, or nothing. */
function peek({ tokens, at }: RegexCursor, ahead = 0): string {
  const token = tokens[at + ahead];
  return token && !token.quoted ? token.character : "";
}

function lookAhead(reader: RegexCursor, length: number): string {
  return Array.from({ length }, (_, ahead) => peek(reader, ahead) || " ").join("");
}

/** How many tokens spell this operator here, or 0 if they do not. */
function operatorLength(reader: RegexCursor, operator: string): number {
  if (!reader.rules.basic || !BACKSLASHED_IN_BASIC.has(operator)) return peek(reader) === operator ? 1 : 0;
  return peek(reader) === "\\" && peek(reader, 1) === operator ? 2 : 0;
}

function take(reader: RegexCursor, operator: string): boolean {
  const length = operatorLength(reader, operator);
  reader.at += length;
  if (length === 2 && "|+?".includes(operator)) reader.traits.gnu = true;
  return length > 0;
}

function atBranchEnd(reader: RegexCursor): boolean {
  return reader.at >= reader.tokens.length || operatorLength(reader, "|") + operatorLength(reader, ")") > 0;
}

function membersOf({ traits, rules }: RegexCursor, name: string): string | undefined {
  traits.classes.add(name);
  const members = CLASSES.get(name);
  return rules.locale === "utf8" ? members?.join("") : members?.[0];
}

function isSureRange(low: string, high: string, { locale, ignoreCase }: RegexRules): boolean {
  if (low > high) return false;
  if (locale === "unknown") return /^\d\d$/.test(low + high);
  return (ignoreCase ? /^(?:[a-z]{2}|[A-Z]{2}|[ -@]{2})$/ : /^[^\x80-\uffff]{2}$/).test(low + high);
}

function readMember(reader: RegexCursor): string | undefined {
  if (peek(reader) === "[" && /[:.=]/.test(reader.tokens[reader.at + 1]?.character ?? "")) return undefined;
  const token = reader.tokens[reader.at++];
  // bash takes the quotes off inside brackets, so these would be operators after all.
  return token?.quoted && "[]^-\\:".includes(token.character) ? undefined : token?.character;
}

function readBracket(reader: RegexCursor): Translated | undefined {
  // grep and sed refuse `[:alpha:]`, as a mistake for `[[:alpha:]]`.
  if (/^\^?:.*:\]/.test(lookAhead(reader, 12))) return undefined;
  let source = take(reader, "^") ? "[^" : "[";
  const first = reader.at;
  while (reader.at === first || !take(reader, "]")) {
    const name = peek(reader) === "[" ? /^\[:([a-z]+):\]/.exec(lookAhead(reader, 10))?.[1] : undefined;
    if (name !== undefined) {
      const members = membersOf(reader, name);
      if (members === undefined) return undefined;
      reader.at += name.length + 4;
      source += members;
      continue;
    }
    if (reader.at > first && peek(reader) === "-" && peek(reader, 1) !== "]") return undefined;
    const low = readMember(reader);
    if (low === undefined) return undefined;
    source += spelled(low);
    if (peek(reader, 1) === "]" || !take(reader, "-")) continue;
    const high = readMember(reader);
    if (high === undefined || !isSureRange(low, high, reader.rules)) return undefined;
    source += `-${spelled(high)}`;
  }
  return single(`${source}]`);
}

function readEscape(reader: RegexCursor): Translated | undefined {
  const character = peek(reader);
  reader.at++;
  if (/^[ -&(-/:;=?@[-_{-~]$/.test(character)) return single(spelled(character));
  reader.traits.gnu = true;
  const shorthand = SHORTHANDS.get(character.toLowerCase());
  if (shorthand) {
    const members = (membersOf(reader, shorthand.name) ?? "") + shorthand.extra;
    return single(character === character.toLowerCase() ? `[${members}]` : `[^${members}]`);
  }
  if (character === "b") {
    reader.traits.boundary = true;
    return anchor("\\b");
  }
  // glibc has no `\d` or `\n`: the letter stands for itself.
  return /^[adfnrtv]$/.test(character) && !reader.rules.ignoreCase ? single(character) : undefined;
}

function readGroup(reader: RegexCursor, depth: number): Translated | undefined {
  reader.traits.groups++;
  const inner = depth < MAX_NESTING ? readBranches(reader, depth + 1) : undefined;
  return inner && take(reader, ")") ? { ...inner, source: `(${inner.source})`, size: inner.size + 2 } : undefined;
}

function readAtom(reader: RegexCursor, depth: number, first: boolean): Translated | undefined {
  const { basic } = reader.rules;
  if (take(reader, "(")) return readGroup(reader, depth);
  if (basic && first && take(reader, "*")) return single(spelled("*"));
  if (["*", "+", "?", "{"].some((operator) => operatorLength(reader, operator) > 0)) return undefined;
  if (basic && operatorLength(reader, "}") > 0) return undefined;
  if (take(reader, "[")) return readBracket(reader);
  if (take(reader, "\\")) return readEscape(reader);
  if (take(reader, ".")) return single("(?s:.)");
  const special = peek(reader);
  const character = reader.tokens[reader.at++]?.character ?? "";
  const atEdge = special === "^" ? first : atBranchEnd(reader);
  if ((special !== "^" && special !== "$") || (basic && !atEdge)) return single(spelled(character));
  if (depth > 0 || !atEdge) reader.traits.innerAnchor = true;
  return anchor(special === "^" ? "\\A" : "\\z");
}

/** `null` if no repetition follows. */
function readCounts(reader: RegexCursor): readonly [least: number, most: number] | null | undefined {
  if (take(reader, "*")) return [0, Infinity];
  if (take(reader, "+")) return [1, Infinity];
  if (take(reader, "?")) return [0, 1];
  if (!take(reader, "{")) return null;
  const [typed = "", least = "", most = least] = /^(\d+)(?:,(\d*))?/.exec(lookAhead(reader, 8)) ?? [];
  reader.at += typed.length;
  if (typed === "" || !take(reader, "}") || Math.max(+least, +most) > MAX_COUNT) return undefined;
  if (most === "") return [+least, Infinity];
  return +most >= Math.max(+least, 1) ? [+least, +most] : undefined;
}

function readPiece(reader: RegexCursor, depth: number, first: boolean): Translated | undefined {
  const { traits } = reader;
  const groups = traits.groups;
  const atom = readAtom(reader, depth, first);
  const counts = atom && readCounts(reader);
  if (!atom || counts === undefined) return undefined;
  if (counts === null) return atom;
  const [least, most] = counts;
  if (atom.anchored && (most > 1 || traits.groups === groups)) return undefined;
  const counted = least > 1 || (most > 1 && most < Infinity);
  if (atom.mayBeEmpty || (traits.groups > groups && counted && most - least > 1 && most < Infinity))
    traits.oddGroups = true;
  if (most === Infinity) traits.unbounded = true;
  if (countEnds(atom.source) > 0) traits.optionalEnd = true;
  return {
    source: `${atom.source}{${String(least)},${most === Infinity ? "" : String(most)}}`,
    size: (atom.size + 1) * (most === Infinity ? least + 1 : most),
    mayBeEmpty: atom.mayBeEmpty || least === 0,
    anchored: atom.anchored,
  };
}

function joined(fragments: readonly Translated[], separator: "" | "|"): Translated | undefined {
  const size = fragments.reduce((sum, fragment) => sum + fragment.size, 0);
  if (size > MAX_SIZE) return undefined;
  const empties = fragments.filter((fragment) => fragment.mayBeEmpty).length;
  return {
    source: fragments.map((fragment) => fragment.source).join(separator),
    size,
    mayBeEmpty: separator === "|" ? empties > 0 : empties === fragments.length,
    anchored: fragments.some((fragment) => fragment.anchored),
  };
}

function readBranches(reader: RegexCursor, depth: number): Translated | undefined {
  const branches: Translated[] = [];
  do {
    const pieces: Translated[] = [];
    while (!atBranchEnd(reader)) {
      const piece = readPiece(reader, depth, pieces.length === 0);
      if (!piece) return undefined;
      // glibc would rather match something after a `\b` than end there.
      if (piece.mayBeEmpty && pieces.at(-1)?.source.includes("\\b")) reader.traits.oddGroups = true;
      pieces.push(piece);
    }
    const branch = joined(pieces, "");
    if (!branch) return undefined;
    if (pieces.length === 0) reader.traits.gnu = true;
    // glibc tries an empty branch last, wherever it stands.
    if (pieces.length === 0 && operatorLength(reader, "|") > 0) reader.traits.oddGroups = true;
    branches.push(branch);
  } while (take(reader, "|"));
  if (branches.length > 1 && branches.some(({ source }) => countEnds(source) > 0)) reader.traits.optionalEnd = true;
  return joined(branches, "|");
}

/** From POSIX's syntax, as glibc reads it, to RE2's. `undefined` if it is invalid or not modelled. */
export function translate(tokens: readonly RegexToken[], rules: RegexRules): Translation | undefined {
  const flags = {
    boundary: false,
    innerAnchor: false,
    optionalEnd: false,
    oddGroups: false,
    gnu: false,
    unbounded: false,
  };
  const reader: RegexCursor = { tokens, rules, traits: { groups: 0, classes: new Set(), ...flags }, at: 0 };
  const whole = tokens.length <= MAX_SIZE ? readBranches(reader, 0) : undefined;
  if (reader.traits.optionalEnd && countEnds(whole?.source ?? "") > 1) reader.traits.oddGroups = true;
  return whole && reader.at === tokens.length
    ? { ...reader.traits, source: whole.source, size: whole.size }
    : undefined;
}
