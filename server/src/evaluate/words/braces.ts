import { textOf } from "../../bytes/source";
import { originAt, originWithin } from "../../bytes/text";
import type { Literal, Part, Word } from "../../syntax/tree";
import { charge, has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { MAX_WORDS } from "../state/limits";

/** Why a word's braces were not expanded. */
export type BraceFailure = "too many words" | "not modelled";

type Words = readonly (readonly Part[])[] | BraceFailure;

const MAX_MARKS = 2000;

function isTyped(part: Part | undefined): part is Literal {
  return part?.kind === "literal" && part.made === "unquoted";
}

function typedBytes(part: Part | undefined): string | undefined {
  return isTyped(part) ? part.bytes : undefined;
}

/** Gives each unquoted brace and comma a literal of its own. */
function atomsOf(parts: readonly Part[]): Part[] {
  return parts.flatMap((part): Part | Part[] => {
    if (!isTyped(part)) return part;
    return [...part.bytes.matchAll(/[{},]|[^{},]+/g)].map(({ 0: bytes, index }) => ({
      ...originAt(
        originWithin({ kind: "known", bytes: part.bytes, origin: part }, index, index + bytes.length) ?? part,
        "unquoted",
      ),
      kind: "literal",
      bytes,
    }));
  });
}

/** The commas of the braces that open at `open`, then the closing brace. bash passes a `}` that ends no list. */
function boundsOf(atoms: readonly Part[], open: number): number[] | undefined {
  const bounds: number[] = [];
  let level = 0;
  let dots = false;
  for (let index = open + 1; index < atoms.length; index++) {
    const bytes = typedBytes(atoms[index]);
    if (bytes === "{") level++;
    else if (bytes === "}" && level > 0) level--;
    else if (level > 0) continue;
    else if (bytes === "}" && (dots || bounds.length > 0)) return [...bounds, index];
    else if (bytes === ",") bounds.push(index);
    else if (
      bytes?.includes("..") &&
      !(bytes.indexOf("..") === bytes.length - 2 && typedBytes(atoms[index + 1]) === "}")
    )
      dots = true;
  }
  return undefined;
}

/** `undefined`: it is no sequence, and stays as typed. */
function sequenceOf(m: Machine, text: string): string[] | BraceFailure | undefined {
  const match = /^(?:([-+]?\d+)\.\.([-+]?\d+)|([a-zA-Z])\.\.([a-zA-Z]))(?:\.\.([-+]?\d+))?$/.exec(text);
  if (!match) return isBash5(m) ? undefined : "not modelled";
  const [, low = "", high = "", lowLetter, highLetter = "", increment] = match;
  if (increment !== undefined && !has(m, "brace-steps")) return undefined;
  const from = lowLetter ? lowLetter.charCodeAt(0) : Number(low);
  const to = lowLetter ? highLetter.charCodeAt(0) : Number(high);
  const step = Math.abs(Number(increment ?? 1)) || 1;
  const mixesCases = lowLetter !== undefined && from <= 90 !== to <= 90;
  const plain =
    !/[+-]/.test(text) && (increment === undefined || (!lowLetter && from <= to && /^[1-9]/.test(increment)));
  if (mixesCases || Math.max(Math.abs(from), Math.abs(to), step) >= 2 ** 31 || text.includes("+"))
    return "not modelled";
  if (!plain && !isBash5(m)) return "not modelled";
  const count = Math.floor(Math.abs(to - from) / step) + 1;
  if (count > MAX_WORDS) return "too many words";
  const pads = has(m, "brace-padding") && (/^-?0\d/.test(low) || /^-?0\d/.test(high));
  if (pads && low.length !== high.length && !isBash5(m)) return "not modelled";
  const width = pads ? Math.max(low.length, high.length) : 0;
  return Array.from({ length: count }, (_, index) => {
    const value = from + index * (from <= to ? step : -step);
    if (lowLetter) return String.fromCharCode(value);
    return value < 0 ? `-${String(-value).padStart(width - 1, "0")}` : String(value).padStart(width, "0");
  });
}

function alternativesAt(m: Machine, atoms: readonly Part[], open: number, bounds: readonly number[]): Words {
  const close = bounds.at(-1) ?? open;
  if (bounds.length > 1) {
    const words: (readonly Part[])[] = [];
    for (const [index, end] of bounds.entries()) {
      const inner = expandAtoms(m, atoms.slice((bounds[index - 1] ?? open) + 1, end));
      if (typeof inner === "string") return inner;
      if (words.length + inner.length > MAX_WORDS) return "too many words";
      for (const word of inner) words.push(word);
    }
    return words;
  }
  const inside = atoms.slice(open + 1, close);
  const [only] = inside;
  if (inside.length !== 1 || !isTyped(only)) {
    const nested = inside.some((part) => part.kind === "literal" && /[{,]/.test(part.bytes));
    return isBash5(m) && !nested ? [atoms.slice(open, close + 1)] : "not modelled";
  }
  const sequence = sequenceOf(m, only.bytes);
  if (typeof sequence === "string") return sequence;
  return sequence ? sequence.map((bytes) => [{ ...only, bytes }]) : [atoms.slice(open, close + 1)];
}

function expandAtoms(m: Machine, atoms: readonly Part[]): Words {
  for (let open = 0; open < atoms.length; open++) {
    if (typedBytes(atoms[open]) !== "{" || (open === 0 && typedBytes(atoms[1]) === "}")) continue;
    const bounds = boundsOf(atoms, open);
    if (!bounds) continue;
    const middles = alternativesAt(m, atoms, open, bounds);
    const ends = typeof middles === "string" ? middles : expandAtoms(m, atoms.slice((bounds.at(-1) ?? open) + 1));
    if (typeof middles === "string") return middles;
    if (typeof ends === "string") return ends;
    if (middles.length * ends.length > MAX_WORDS || middles.length * ends.length * atoms.length > 50 * MAX_WORDS)
      return "too many words";
    const start = atoms.slice(0, open);
    return middles.flatMap((middle) => ends.map((end) => [...start, ...middle, ...end]));
  }
  return [atoms];
}

/** bash expands braces in the word's text, so `{$a,b}c` is `$ac bc`. */
function withLongerNames(parts: readonly Part[]): Part[] {
  const joined: Part[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    const more = /^\w+/.exec(typedBytes(part) ?? "")?.[0];
    if (
      more === undefined ||
      !isTyped(part) ||
      last?.kind !== "parameter" ||
      last.braced ||
      !/^[A-Za-z_]/.test(last.name)
    )
      joined.push(part);
    else {
      joined[joined.length - 1] = { ...last, name: last.name + more };
      if (more !== part.bytes) joined.push({ ...part, bytes: part.bytes.slice(more.length) });
    }
  }
  return joined;
}

/** Likewise `{$,x}a` is `$a xa`. */
function changesNames(parts: readonly Part[]): boolean {
  return parts.some((part, index) => {
    const next = parts[index + 1];
    if (!next || next.start === part.end) return false;
    if (typedBytes(part)?.endsWith("$")) return true;
    return (
      part.kind === "parameter" && !part.braced && /^[A-Za-z_]/.test(part.name) && /^\w/.test(typedBytes(next) ?? "")
    );
  });
}

/** Shells differ on empty words, on braces that are left over, and on whether variables come first. */
function isCorner(m: Machine, word: Word, words: readonly (readonly Part[])[]): boolean {
  const quotesBrace = (part: Part): boolean => !isTyped(part) && /[{}]/.test(textOf(part));
  if (hasQuirk(m, "late-braces") && word.parts.some(quotesBrace)) return true;
  // zsh expands the braces in each element of a list on its own.
  if ((hasQuirk(m, "late-braces") || /[@*]/.test(word.text)) && word.plain === undefined) return true;
  return words.some(
    (parts) =>
      parts.every(({ kind }) => kind !== "literal" && kind !== "double") ||
      parts.some((part) => /[{}]/.test(typedBytes(part) ?? "")),
  );
}

/** The words that a word's braces give; `undefined` if it stays as it is. */
export function expandBraces(m: Machine, word: Word): Words | undefined {
  if (!word.parts.some((part) => typedBytes(part)?.includes("{"))) return undefined;
  // In its search for braces, bash pairs those in an operand, and so finds another end for the expansion.
  if (word.parts.some((part) => part.kind === "parameter" && /[^$]\{/.test(textOf(part)))) return "not modelled";
  const atoms = atomsOf(word.parts);
  const closes = atoms.some((atom) => typedBytes(atom) === "}");
  if (closes && atoms.length > MAX_MARKS) return "too many words";
  const words = closes ? expandAtoms(m, atoms) : [atoms];
  if (typeof words === "string") return words;
  charge(m, words.length * 8);
  if (words[0] === atoms) return hasQuirk(m, "late-braces") && word.plain === undefined ? "not modelled" : undefined;
  if (!isBash5(m) && words.length > 1 && isCorner(m, word, words)) return "not modelled";
  const joined = isBash5(m) ? words.map(withLongerNames) : words;
  return joined.some(changesNames) ? "not modelled" : joined;
}
