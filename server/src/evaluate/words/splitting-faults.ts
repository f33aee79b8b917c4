import { isAscii } from "../../bytes/encoding";
import { labelOf, textOf } from "../../bytes/source";
import { bytesOf, gap, knownPrefix, type Text } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { isBash, isBash5, type Machine } from "../machine/machine";
import type { Stretch } from "../state/expansion";
import { hasUsualSeparators, listsIn, separatorsOf } from "./stretches";

// Words that a shell splits where it should not, or the other way round. Each is a gap.

/** A list makes bash split the unquoted rest of its word, even in a `case` word or `[[ ]]`, and join it again. */
export function splitsBesideList(m: Machine, word: Word, stretches: readonly Stretch[]): boolean {
  if (listsIn(word) === 0) return false;
  if (!hasUsualSeparators(m)) return word.parts.length > 1 || stretches.some(({ kind }) => kind !== "quoted");
  return word.text.includes('"') && /[@!]/.test(word.text) && stretches.some(({ kind }) => kind === "expanded");
}

/** Beside an `@` list, bash also splits a `*` list in a here-doc, or a quoted one that has an operator. */
export function withLooseListsUnknown(m: Machine, word: Word, stretches: Stretch[]): Stretch[] {
  if (!isBash(m) || listsIn(word) < 2 || !/\$\{?@|\[@\]|\$\{!\w+[^*[\w]/.test(word.text)) return stretches;
  return stretches.map((stretch) =>
    stretch.loose ? { kind: "more", text: gap(labelOf(stretch.at)), at: stretch.at } : stretch,
  );
}

/** A `$` that starts no expansion makes bash forget the expansions before it, so that it may split nothing. */
function hidesSplitting(m: Machine, stretches: readonly Stretch[]): boolean {
  const dollar = stretches.findLastIndex(({ kind, text }) => kind === "typed" && knownPrefix(text).includes("$"));
  if (dollar < 1 || !isBash(m)) return false;
  const maySplit = (text: Text): boolean => !hasUsualSeparators(m) || /\s/.test(bytesOf(text) ?? " ");
  return stretches.slice(0, dollar).some(({ kind, text }) => kind === "expanded" && maySplit(text));
}

/** dash loses the empty last field of a list where another expansion follows it, and comes to nothing. */
function losesEmptyField(m: Machine, word: Word, stretches: readonly Stretch[]): boolean {
  if (isBash5(m) || listsIn(word) === 0) return false;
  const lastField = stretches.slice(stretches.findLastIndex(({ kind }) => kind === "break") + 1);
  return lastField.every(({ text }) => text.length === 0);
}

/** In a `case` word or pattern, bash keeps a mark of its own where an operator has left nothing between quotes. */
export function keepsEmptyMark(m: Machine, stretches: readonly Stretch[]): boolean {
  const isEmptied = ({ kind, text, at }: Stretch): boolean =>
    kind === "quoted" && text.length === 0 && /\$\{[\w[\]]+(?:[#%/^,@]|:[^-+=?])/.test(textOf(at));
  return stretches.length > 1 && isBash(m) && stretches.some(isEmptied);
}

/** With a character of several bytes in `IFS`, bash also splits quoted text, between those bytes. */
function splitsInsideQuotes(m: Machine, word: Word, stretches: readonly Stretch[]): boolean {
  const isWide = ({ text }: Stretch): boolean => text.some((piece) => piece.kind === "known" && !isAscii(piece.bytes));
  return !isAscii(separatorsOf(m) ?? "") && word.plain === undefined && stretches.some(isWide);
}

/** For a word that is to be split into fields. */
export function splitsWrongly(m: Machine, word: Word, stretches: readonly Stretch[]): boolean {
  if (word.parts.length > 1 && (hidesSplitting(m, stretches) || losesEmptyField(m, word, stretches))) return true;
  return (stretches.length > 1 || word.text.includes("@")) && splitsInsideQuotes(m, word, stretches);
}
