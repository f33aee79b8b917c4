import { type Bytes, isAscii } from "../../bytes/encoding";
import { hasChoice as textHasChoice, type Joining, overChoices } from "../../bytes/join";
import { labelOf, type Span } from "../../bytes/source";
import {
  bounded,
  EMPTY,
  gap,
  isEmpty,
  known,
  type Known,
  knownLength,
  type Piece,
  slicePiece,
  type Text,
  withoutChoice,
} from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { lookUp } from "../assign";
import type { Field } from "../field";
import { mayFail, notModelled } from "../doubts";
import { charge, emit, has, hasQuirk, type Machine } from "../machine";
import { hasWildcard, type PatternPart } from "../matching/pattern";
import { optionOf } from "../state/state";
import { forgetInputs } from "../state/streams";
import { forgetChangedSince } from "../state/variables";
import { expandBraces } from "./braces";
import { type Segment, separatorsOf } from "./segment";
import { expandParts, textOfSegments } from "./word";

/** A word with its expansions done, before it is split and globbed. */
export interface Expanded {
  readonly word: Span;
  readonly segments: readonly Segment[];
  /** In place of segments, for a word that is one field as it stands. */
  readonly field?: Field | undefined;
}

/** A field while it is being put together. */
interface Draft {
  readonly pieces: Piece[];
  /** For each piece, whether its wildcards count. */
  readonly globs: boolean[];
  /** It is a field even if it has no bytes. */
  present: boolean;
  spread: boolean;
  /** The segment with its first unquoted character that may be a wildcard. */
  wild: Segment | undefined;
}

const MAYBE_WILD = /[*?[(]/;
const MAY_EXPAND = /[*?[({~$]|^=/;
const NO_SEGMENTS: readonly Segment[] = [];
export const BLANKS = " \t\n";

/** Most words are one literal to which no expansion applies in any shell. */
function literalField(m: Machine, word: Word): Field | undefined {
  const part = word.parts[0];
  if (word.parts.length > 1 || part?.kind !== "literal" || m.state.obscured) return undefined;
  if (part.made !== "single-quoted" && MAY_EXPAND.test(part.bytes) && part.bytes !== "[" && part.bytes !== "=")
    return undefined;
  return { text: known(part.bytes, part), word, spread: false };
}

export function expandWord(m: Machine, word: Word, into: Expanded[]): void {
  const field = literalField(m, word);
  if (field) return void into.push({ word, segments: NO_SEGMENTS, field });
  const braces = word.text.includes("{") && has(m, "braces") ? optionOf(m.state, "braceexpand") : false;
  const words = braces === false ? undefined : expandBraces(m, word);
  if (words === undefined) {
    into.push({ word, segments: expandParts(m, word, word.parts, "fields"), field: undefined });
  } else if (typeof words === "string" || !braces) {
    expandParts(m, word, word.parts, "other");
    const name = words === "too many words" ? `${labelOf(word)}: past the limit on words` : labelOf(word);
    into.push({ word, segments: [{ kind: "more", text: gap(name), at: word }] });
  } else {
    const { variables } = m.state;
    const first = into.length;
    for (const parts of words) into.push({ word, segments: expandParts(m, word, parts, "fields") });
    // zsh and ksh take the braces last, so that what the word assigns or runs happens once.
    if (has(m, "subscripts") || (variables === m.state.variables && !/\$\((?!\()|`/.test(word.text))) return;
    forgetChangedSince(m.state, variables);
    forgetInputs(m.state);
    into.length = first;
    into.push({ word, segments: [{ kind: "more", text: notModelled(m, word), at: word }] });
  }
}

function newDraft(): Draft {
  return { pieces: [], globs: [], present: false, spread: false, wild: undefined };
}

function addPiece(draft: Draft, piece: Piece, segment: Segment): void {
  draft.pieces.push(piece);
  draft.present = true;
  const globs = segment.kind === "typed" || segment.kind === "expanded";
  draft.globs.push(globs);
  if (globs && piece.kind === "known" && MAYBE_WILD.test(piece.bytes)) draft.wild ??= segment;
}

function finish(m: Machine, draft: Draft, word: Span): Field {
  const text = bounded(draft.pieces);
  const { wild, pieces, globs, spread } = draft;
  if (!wild || optionOf(m.state, "noglob")) return { text, word, spread };
  const pattern = pieces.map((piece, index): PatternPart =>
    piece.kind === "known" ? { bytes: piece.bytes, quoted: !globs[index] } : { bytes: "x", quoted: true },
  );
  const extended = hasQuirk(m, "extended-patterns") || optionOf(m.state, "extglob") !== false;
  if (!hasWildcard(pattern, extended)) {
    const unclosed = hasQuirk(m, "word-modifiers") && knownLength(text) > 1;
    return unclosed ? { text: notModelled(m, word), word, spread: true } : { text, word, spread };
  }
  const expanded = wild.kind === "expanded";
  emit(m, { kind: "glob", at: expanded ? wild.at : word, pattern: text, expanded });
  if (hasQuirk(m, "no-match-fails") || optionOf(m.state, "failglob") !== false) mayFail(m, word);
  const name = expanded ? `files that match ${labelOf(word)}` : labelOf(word);
  return { text: gap(name, { via: expanded ? wild.at : undefined }), word, spread: true };
}

/** Splits one word. Blanks in `IFS` run together, and take one other separator with them. */
function splitWord(m: Machine, { word, segments }: Expanded, fields: Field[]): void {
  let draft = newDraft();
  let afterBlank = false;
  const end = (): void => {
    if (!draft.present && !draft.spread) return;
    if (draft.present) fields.push(finish(m, draft, word));
    draft = newDraft();
  };
  const splitKnown = (piece: Known, segment: Segment, separators: Bytes): boolean => {
    let from = 0;
    for (let at = 0; at < piece.bytes.length; at++) {
      const byte = piece.bytes.charAt(at);
      if (!separators.includes(byte)) continue;
      if (at > from) addPiece(draft, slicePiece(piece, from, at), segment);
      from = at + 1;
      const blank = BLANKS.includes(byte);
      const hadField = draft.present;
      if (!blank && !afterBlank) draft.present = true;
      afterBlank = blank && (hadField || afterBlank);
      end();
    }
    if (from < piece.bytes.length) addPiece(draft, slicePiece(piece, from), segment);
    return from > 0;
  };
  let index = -1;
  for (const segment of segments) {
    index++;
    if (
      segment.kind === "break" ||
      (segment.kind === "more" && index === segments.length - 1 && segments[index - 1]?.at === segment.at)
    ) {
      end();
      afterBlank = false;
    }
    draft.present ||= segment.kind === "quoted";
    // zsh drops an unquoted variable that is empty, though it splits none.
    draft.spread ||= segment.kind === "more" || (segment.kind === "inert" && isEmpty(segment.text) === undefined);
    if (segment.kind !== "expanded" && segment.kind !== "split") {
      for (const piece of segment.text) addPiece(draft, piece, segment);
      continue;
    }
    const separators = separatorsOf(m);
    const before = fields.length;
    let wasSplit = false;
    // Shells differ on whether a blank joins a separator in the next expansion.
    const joins = afterBlank && !draft.present && !has(m, "corners") && /[^ \t\n]/.test(separators ?? "");
    // dash does not split what follows "$@" in the same word.
    const follows =
      segment.at.start > word.start &&
      !has(m, "corners") &&
      /\$\{?@/.test(word.source.text.slice(word.start, segment.at.start));
    for (const piece of splittable(m, segment, joins || follows ? undefined : separators)) {
      if (piece.kind === "known") {
        wasSplit = splitKnown(piece, segment, separators ?? "") || wasSplit;
        continue;
      }
      const whole = piece.integer && !/[\d-]/.test(separators ?? "0");
      addPiece(draft, whole ? piece : withoutChoice(piece), segment);
      draft.spread ||= !whole;
    }
    if (wasSplit)
      emit(m, {
        kind: "split",
        at: segment.at,
        value: segment.text,
        fields: fields.length - before + Number(draft.present),
      });
  }
  end();
}

/** The segment's text, or a gap where it is not known how this shell splits it. */
function splittable(m: Machine, { text, at }: Segment, separators: Bytes | undefined): Text {
  const length = knownLength(text);
  charge(m, length);
  if (length === 0 && separators === m.dialect.language.separators) return text;
  const holds = (pattern: RegExp): boolean => text.some((piece) => piece.kind === "known" && pattern.test(piece.bytes));
  const unknown =
    separators === undefined ||
    (!isAscii(separators) && holds(/[\x80-\xff]/)) ||
    // Shells differ on whether these count as blanks.
    (/[\v\f\r]/.test(separators) && holds(/[\v\f\r]/)) ||
    (hasQuirk(m, "late-braces") && holds(/\{/)) ||
    (!separators.includes("\n") && m.readWith.has(lookUp(m, "IFS").value) && holds(/\n/)) ||
    (!has(m, "corners") && /[^ \t\n]/.test(separators) && splitsOddly(m, separators, holds));
  return unknown && text.length > 0 ? gap(labelOf(at), { via: at }) : text;
}

function splitsOddly(m: Machine, separators: Bytes, holds: (pattern: RegExp) => boolean): boolean {
  if (has(m, "word-splitting")) return /[\\*?[\]]|(.).*\1/s.test(separators);
  // zsh keeps an empty field after a final separator.
  return separators !== m.dialect.language.separators || holds(/\0/);
}

function isWhole(segment: Segment): boolean {
  if (segment.kind === "quoted") return true;
  const piece = segment.text[0];
  return (
    segment.kind === "typed" && segment.text.length === 1 && piece?.kind === "known" && !MAYBE_WILD.test(piece.bytes)
  );
}

export function fieldsOf(m: Machine, words: readonly Expanded[]): Field[] {
  const fields: Field[] = [];
  for (const expanded of words) {
    const { word, segments, field } = expanded;
    if (field) fields.push(field);
    else if (segments.length > 0 && segments.every(isWhole))
      fields.push({ text: textOfSegments(segments), word, spread: false });
    else splitWord(m, expanded, fields);
  }
  return fields;
}

export function expandFields(m: Machine, words: readonly Word[]): Field[] {
  const expanded: Expanded[] = [];
  for (const word of words) expandWord(m, word, expanded);
  return fieldsOf(m, expanded);
}

function segmentHasChoice({ text }: Segment): boolean {
  return textHasChoice(text);
}

export function hasChoice({ segments }: Expanded): boolean {
  return segments.length > 0 && segments.some(segmentHasChoice);
}

/** Like `overChoices`, with each alternative split on its own. */
export function overWordChoices<Result>(
  words: readonly Expanded[],
  compute: (words: readonly Expanded[]) => Result,
  join: (a: Result, b: Result, joining: Joining) => Result,
): Result {
  const rebuilt = (texts: readonly Text[]): Expanded[] => {
    let next = 0;
    const put = (segment: Segment): Segment =>
      segmentHasChoice(segment) ? { kind: segment.kind, text: texts[next++] ?? EMPTY, at: segment.at } : segment;
    return words.map((expanded) =>
      hasChoice(expanded) ? { word: expanded.word, segments: expanded.segments.map(put) } : expanded,
    );
  };
  const choices: Text[] = [];
  for (const { segments } of words) for (const { text } of segments) if (textHasChoice(text)) choices.push(text);
  return overChoices(choices, (texts) => compute(rebuilt(texts)), join);
}
