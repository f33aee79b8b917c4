import type { Field } from "../../bytes/field";
import { hasChoice as textHasChoice, type Joining, overChoices } from "../../bytes/join";
import { labelOf } from "../../bytes/source";
import { EMPTY, gap, type Text } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { mayFail, notModelled } from "../machine/doubts";
import { has, hasQuirk, type Machine } from "../machine/machine";
import type { Expanded, Stretch } from "../state/expansion";
import { optionOf } from "../state/state";
import { forgetInputs } from "../state/streams";
import { forgetChangedSince } from "../state/variables";
import { expandBraces } from "./braces";
import { constantOf } from "./constants";
import { MAYBE_WILD, splitWord } from "./splitting";
import { runsCommands, textOfStretches } from "./stretches";
import { expandParts } from "./word";

export function expandWord(m: Machine, word: Word, into: Expanded[]): void {
  const constant = constantOf(m, word);
  if (constant) return void into.push(constant);
  const braces = word.text.includes("{") && has(m, "braces") ? optionOf(m.state, "braceexpand") : false;
  const words = braces === false ? undefined : expandBraces(m, word);
  if (words === undefined) {
    into.push({ word, stretches: expandParts(m, word, word.parts, "fields"), field: undefined });
  } else if (typeof words === "string" || !braces) {
    expandParts(m, word, word.parts, "other");
    if (hasQuirk(m, "no-match-fails") && MAYBE_WILD.test(word.text)) mayFail(m, word);
    const name = words === "too many words" ? `${labelOf(word)}: past the limit on words` : labelOf(word);
    into.push({ word, stretches: [{ kind: "more", text: gap(name), at: word }] });
  } else {
    const { variables } = m.state;
    const first = into.length;
    for (const parts of words) into.push({ word, stretches: expandParts(m, word, parts, "fields") });
    // zsh and ksh take the braces last, so that what the word assigns or runs happens once.
    if (has(m, "subscripts") || (variables === m.state.variables && !runsCommands(word))) return;
    forgetChangedSince(m.state, variables);
    forgetInputs(m.state);
    into.length = first;
    into.push({ word, stretches: [{ kind: "more", text: notModelled(m, word), at: word }] });
  }
}

function isWhole(stretch: Stretch): boolean {
  if (stretch.kind === "quoted") return true;
  const piece = stretch.text[0];
  return (
    stretch.kind === "typed" && stretch.text.length === 1 && piece?.kind === "known" && !MAYBE_WILD.test(piece.bytes)
  );
}

function wholeField({ word, stretches }: Expanded): Field | undefined {
  const only = stretches.length === 1 ? stretches[0] : undefined;
  if (only?.kind === "quoted") return { text: only.text, word, spread: false };
  return stretches.length > 0 && stretches.every(isWhole)
    ? { text: textOfStretches(stretches), word, spread: false }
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

function stretchHasChoice({ text }: Stretch): boolean {
  return textHasChoice(text);
}

export function hasChoice({ stretches }: Expanded): boolean {
  return stretches.length > 0 && stretches.some(stretchHasChoice);
}

/** Like `overChoices`, with each alternative split on its own. */
export function overWordChoices<Result>(
  words: readonly Expanded[],
  compute: (words: readonly Expanded[]) => Result,
  join: (a: Result, b: Result, joining: Joining) => Result,
): Result {
  const rebuilt = (texts: readonly Text[]): Expanded[] => {
    let next = 0;
    const put = (stretch: Stretch): Stretch =>
      stretchHasChoice(stretch) ? { kind: stretch.kind, text: texts[next++] ?? EMPTY, at: stretch.at } : stretch;
    return words.map((expanded) =>
      hasChoice(expanded)
        ? { word: expanded.word, stretches: expanded.stretches.map(put), field: undefined }
        : expanded,
    );
  };
  const choices: Text[] = [];
  words.forEach(({ stretches }) => stretches.forEach(({ text }) => textHasChoice(text) && choices.push(text)));
  return overChoices(choices, (texts) => compute(rebuilt(texts)), join);
}
