import { type Bytes, isAscii } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import { labelOf, type Span, textOf } from "../../bytes/source";
import {
  bounded,
  bytesOf,
  gap,
  isEmpty,
  type Known,
  knownLength,
  type Piece,
  slicePiece,
  type Text,
  withoutChoice,
} from "../../bytes/text";
import { hasWildcard, type PatternPart } from "../../matching/pattern";
import { mayFail, notModelled } from "../machine/doubts";
import { charge, has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { emit } from "../machine/recording";
import type { Expanded, Stretch } from "../state/expansion";
import { optionOf } from "../state/state";
import { lookUp } from "./lookup";
import { hasUsualSeparators, separatorsOf } from "./stretches";

// One expanded word is split into fields, and each is taken for a pattern if it has a wildcard.

/** A field while it is being put together. */
interface Draft {
  readonly pieces: Piece[];
  /** For each piece, whether its wildcards count. */
  readonly globs: boolean[];
  /** It is a field even if it has no bytes. */
  present: boolean;
  spread: boolean;
  /** The stretch with its first unquoted character that may be a wildcard. */
  wild: Stretch | undefined;
}

export const MAYBE_WILD = /[*?[(]/;
const PLAIN = /^[\w./=:,+-]{1,31}$/;
export const BLANKS = " \t\n";

function newDraft(): Draft {
  return { pieces: [], globs: [], present: false, spread: false, wild: undefined };
}

function addPiece(draft: Draft, piece: Piece, stretch: Stretch): void {
  draft.pieces.push(piece);
  draft.present = true;
  const globs = stretch.kind === "typed" || stretch.kind === "expanded";
  draft.globs.push(globs);
  if (globs && piece.kind === "known" && MAYBE_WILD.test(piece.bytes)) draft.wild ??= stretch;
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
    const unclosed = hasQuirk(m, "word-modifiers") && bytesOf(text)?.length !== 1;
    return unclosed ? { text: notModelled(m, word), word, spread: true } : { text, word, spread };
  }
  const expanded = wild.kind === "expanded";
  emit(m, { kind: "glob", at: expanded ? wild.at : word, pattern: text, expanded });
  if (hasQuirk(m, "no-match-fails") || optionOf(m.state, "failglob") !== false) mayFail(m, word);
  const start = expanded ? [] : startOfMatches(m, draft);
  const rest = `${/[*?[].*/s.exec(textOf(word))?.[0] ?? "*"} as file names`;
  const name = expanded ? `files that match ${labelOf(word)}` : start.length > 0 ? rest : labelOf(word);
  return { text: [...start, ...gap(name, { via: expanded ? wild.at : undefined })], word, spread: true };
}

/** What stands before the first wildcard starts every match, and also the pattern that is left if there is none. */
function startOfMatches(m: Machine, { pieces, globs }: Draft): Piece[] {
  const mayVanish = ["nullglob", "nocaseglob"].some((name) => optionOf(m.state, name) !== false);
  if (mayVanish || hasQuirk(m, "word-modifiers")) return [];
  const start: Piece[] = [];
  for (const [index, piece] of pieces.entries()) {
    const end = piece.kind === "known" ? piece.bytes.search(globs[index] ? /[*?[\\]|[+@!]?\(|\/\// : /\/\//) : -1;
    if (end < 0) start.push(piece);
    else return piece.kind === "known" && end > 0 ? [...start, slicePiece(piece, 0, end)] : start;
  }
  return [];
}

/** Blanks in `IFS` run together, and take one other separator with them. */
function splitStretches(m: Machine, { word, stretches }: Expanded, fields: Field[]): void {
  let draft = newDraft();
  let afterBlank = false;
  const end = (): void => {
    if (!draft.present && !draft.spread) return;
    if (draft.present) fields.push(finish(m, draft, word));
    draft = newDraft();
  };
  const splitKnown = (piece: Known, stretch: Stretch, separators: Bytes): boolean => {
    let from = 0;
    for (let at = 0; at < piece.bytes.length; at++) {
      const byte = piece.bytes.charAt(at);
      if (!separators.includes(byte)) continue;
      if (at > from) addPiece(draft, slicePiece(piece, from, at), stretch);
      from = at + 1;
      const blank = BLANKS.includes(byte);
      const hadField = draft.present;
      if (!blank && !afterBlank) draft.present = true;
      afterBlank = blank && (hadField || afterBlank);
      end();
    }
    if (from < piece.bytes.length) addPiece(draft, slicePiece(piece, from), stretch);
    return from > 0;
  };
  let index = -1;
  for (const stretch of stretches) {
    index++;
    if (
      stretch.kind === "break" ||
      (stretch.kind === "more" && index === stretches.length - 1 && stretches[index - 1]?.at === stretch.at)
    ) {
      end();
      afterBlank = false;
    }
    draft.present ||= stretch.kind === "quoted";
    // zsh drops an unquoted variable that is empty, though it splits none.
    draft.spread ||= stretch.kind === "more" || (stretch.kind === "inert" && isEmpty(stretch.text) === undefined);
    if (stretch.kind !== "expanded" && stretch.kind !== "split") {
      for (const piece of stretch.text) addPiece(draft, piece, stretch);
      continue;
    }
    const separators = separatorsOf(m);
    const before = fields.length;
    let wasSplit = false;
    // Shells differ on whether a blank joins a separator in the next expansion.
    const joins = afterBlank && !draft.present && !isBash5(m) && /[^ \t\n]/.test(separators ?? "");
    // dash does not split what follows "$@" in the same word.
    const follows =
      stretch.at.start > word.start &&
      !isBash5(m) &&
      /\$\{?@/.test(word.source.text.slice(word.start, stretch.at.start));
    for (const piece of splittable(m, stretch, joins || follows ? undefined : separators)) {
      if (piece.kind === "known") {
        wasSplit = splitKnown(piece, stretch, separators ?? "") || wasSplit;
        continue;
      }
      const whole = piece.integer && !/[\d-]/.test(separators ?? "0");
      addPiece(draft, whole ? piece : withoutChoice(piece), stretch);
      draft.spread ||= !whole;
    }
    if (wasSplit)
      emit(m, {
        kind: "split",
        at: stretch.at,
        value: stretch.text,
        fields: fields.length - before + Number(draft.present),
      });
  }
  end();
}

export function splitWord(m: Machine, expanded: Expanded, fields: Field[]): void {
  const { word, stretches } = expanded;
  const only = stretches.length === 1 && stretches[0]?.kind === "expanded" ? stretches[0] : undefined;
  const piece = only?.text.length === 1 ? only.text[0] : undefined;
  // Most unquoted words are one unknown value, or one with nothing to split or match.
  if (!only || !piece || only.at.start !== word.start || !hasUsualSeparators(m)) splitStretches(m, expanded, fields);
  else if (piece.kind === "gap" && !piece.integer && !piece.choice)
    fields.push({ text: only.text, word, spread: true });
  else if (piece.kind === "known" && PLAIN.test(piece.bytes)) fields.push({ text: only.text, word, spread: false });
  else splitStretches(m, expanded, fields);
}

/** The stretch's text, or a gap where it is not known how this shell splits it. */
function splittable(m: Machine, { text, at }: Stretch, separators: Bytes | undefined): Text {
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
    (!separators.includes("\n") && m.learned.readWith.has(lookUp(m, "IFS").value) && holds(/\n/)) ||
    (!isBash5(m) && /[^ \t\n]/.test(separators) && splitsOddly(m, separators, holds));
  return unknown && text.length > 0 ? gap(labelOf(at), { via: at }) : text;
}

function splitsOddly(m: Machine, separators: Bytes, holds: (pattern: RegExp) => boolean): boolean {
  if (has(m, "word-splitting")) return /[\\*?[\]]|(.).*\1/s.test(separators);
  // zsh keeps an empty field after a final separator.
  return separators !== m.dialect.language.separators || holds(/\0/);
}
