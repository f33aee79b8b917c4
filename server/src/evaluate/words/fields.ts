import { type Joining, overChoices, hasChoice as textHasChoice } from "../../bytes/join";
import { labelOf, type Span } from "../../bytes/source";
import { EMPTY, gap, type Text } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { mayFail, notModelled } from "../machine/doubts";
import type { Field } from "../../bytes/field";
import { has, hasQuirk, type Machine } from "../machine/machine";
import { optionOf } from "../state/state";
import { forgetInputs } from "../state/streams";
import { forgetChangedSince } from "../state/variables";
import { expandBraces } from "./braces";
import { constantOf } from "./constants";
import { runsCommands, type Segment } from "./segment";
import { MAYBE_WILD, splitWord } from "./splitting";
import { expandParts, textOfSegments } from "./word";

/** A word with its expansions done, before it is split and globbed. */
export interface Expanded {
  readonly word: Span;
  readonly segments: readonly Segment[];
  /** In place of segments, for a word that is one field as it stands. */
  readonly field?: Field | undefined;
}

export function expandWord(m: Machine, word: Word, into: Expanded[]): void {
  const constant = constantOf(word);
  if (constant && !m.state.obscured) return void into.push(constant);
  const braces = word.text.includes("{") && has(m, "braces") ? optionOf(m.state, "braceexpand") : false;
  const words = braces === false ? undefined : expandBraces(m, word);
  if (words === undefined) {
    into.push({ word, segments: expandParts(m, word, word.parts, "fields"), field: undefined });
  } else if (typeof words === "string" || !braces) {
    expandParts(m, word, word.parts, "other");
    if (hasQuirk(m, "no-match-fails") && MAYBE_WILD.test(word.text)) mayFail(m, word);
    const name = words === "too many words" ? `${labelOf(word)}: past the limit on words` : labelOf(word);
    into.push({ word, segments: [{ kind: "more", text: gap(name), at: word }] });
  } else {
    const { variables } = m.state;
    const first = into.length;
    for (const parts of words) into.push({ word, segments: expandParts(m, word, parts, "fields") });
    // zsh and ksh take the braces last, so that what the word assigns or runs happens once.
    if (has(m, "subscripts") || (variables === m.state.variables && !runsCommands(word))) return;
    forgetChangedSince(m.state, variables);
    forgetInputs(m.state);
    into.length = first;
    into.push({ word, segments: [{ kind: "more", text: notModelled(m, word), at: word }] });
  }
}

function isWhole(segment: Segment): boolean {
  if (segment.kind === "quoted") return true;
  const piece = segment.text[0];
  return (
    segment.kind === "typed" && segment.text.length === 1 && piece?.kind === "known" && !MAYBE_WILD.test(piece.bytes)
  );
}

function wholeField({ word, segments }: Expanded): Field | undefined {
  const only = segments.length === 1 ? segments[0] : undefined;
  if (only?.kind === "quoted") return { text: only.text, word, spread: false };
  return segments.length > 0 && segments.every(isWhole)
    ? { text: textOfSegments(segments), word, spread: false }
    : undefined;
}

export function fieldsOf(m: Machine, words: readonly Expanded[]): Field[] {
  const fields: Field[] = [];
  for (let index = 0, expanded = words[0]; expanded; expanded = words[++index]) {
    const whole = expanded.field ?? wholeField(expanded);
    if (whole) fields.push(whole);
    else splitWord(m, expanded, fields);
  }
  // The record keeps these, and an array that has grown has room for many more.
  return fields.slice();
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
      hasChoice(expanded) ? { word: expanded.word, segments: expanded.segments.map(put), field: undefined } : expanded,
    );
  };
  const choices: Text[] = [];
  words.forEach(({ segments }) => segments.forEach(({ text }) => textHasChoice(text) && choices.push(text)));
  return overChoices(choices, (texts) => compute(rebuilt(texts)), join);
}
