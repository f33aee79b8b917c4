import { isAscii } from "../../bytes/encoding";
import { labelOf, textOf } from "../../bytes/source";
import { bytesOf, gap, knownPrefix, type Text } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { has, type Machine } from "../machine/machine";
import { hasUsualSeparators, listsIn, type Segment, separatorsOf } from "./segment";

// Words that a shell splits where it should not, or the other way round. Each is a gap.

/** A list makes bash split the unquoted rest of its word, even in a `case` word or `[[ ]]`, and join it again. */
export function splitsBesideList(m: Machine, word: Word, segments: readonly Segment[]): boolean {
  if (listsIn(word) === 0) return false;
  if (!hasUsualSeparators(m)) return word.parts.length > 1 || segments.some(({ kind }) => kind !== "quoted");
  return word.text.includes('"') && /[@!]/.test(word.text) && segments.some(({ kind }) => kind === "expanded");
}

/** Beside an `@` list, bash also splits a `*` list in a here-doc, or a quoted one that has an operator. */
export function withLooseListsUnknown(m: Machine, word: Word, segments: Segment[]): Segment[] {
  if (!has(m, "declare") || listsIn(word) < 2 || !/\$\{?@|\[@\]|\$\{!\w+[^*[\w]/.test(word.text)) return segments;
  return segments.map((segment) =>
    segment.loose ? { kind: "more", text: gap(labelOf(segment.at)), at: segment.at } : segment,
  );
}

/** A `$` that starts no expansion makes bash forget the expansions before it, so that it may split nothing. */
function hidesSplitting(m: Machine, segments: readonly Segment[]): boolean {
  const dollar = segments.findLastIndex(({ kind, text }) => kind === "typed" && knownPrefix(text).includes("$"));
  if (dollar < 1 || !has(m, "declare")) return false;
  const maySplit = (text: Text): boolean => !hasUsualSeparators(m) || /\s/.test(bytesOf(text) ?? " ");
  return segments.slice(0, dollar).some(({ kind, text }) => kind === "expanded" && maySplit(text));
}

/** dash loses the empty last field of a list where another expansion follows it, and comes to nothing. */
function losesEmptyField(m: Machine, word: Word, segments: readonly Segment[]): boolean {
  if (has(m, "corners") || listsIn(word) === 0) return false;
  const lastField = segments.slice(segments.findLastIndex(({ kind }) => kind === "break") + 1);
  return lastField.every(({ text }) => text.length === 0);
}

/** In a `case` word or pattern, bash keeps a mark of its own where an operator has left nothing between quotes. */
export function keepsEmptyMark(m: Machine, segments: readonly Segment[]): boolean {
  const isEmptied = ({ kind, text, at }: Segment): boolean =>
    kind === "quoted" && text.length === 0 && /\$\{[\w[\]]+(?:[#%/^,@]|:[^-+=?])/.test(textOf(at));
  return segments.length > 1 && has(m, "declare") && segments.some(isEmptied);
}

/** With a character of several bytes in `IFS`, bash also splits quoted text, between those bytes. */
function splitsInsideQuotes(m: Machine, word: Word, segments: readonly Segment[]): boolean {
  const isWide = ({ text }: Segment): boolean => text.some((piece) => piece.kind === "known" && !isAscii(piece.bytes));
  return !isAscii(separatorsOf(m) ?? "") && word.plain === undefined && segments.some(isWide);
}

/** For a word that is to be split into fields. */
export function splitsWrongly(m: Machine, word: Word, segments: readonly Segment[]): boolean {
  if (word.parts.length > 1 && (hidesSplitting(m, segments) || losesEmptyField(m, word, segments))) return true;
  return (segments.length > 1 || word.text.includes("@")) && splitsInsideQuotes(m, word, segments);
}
