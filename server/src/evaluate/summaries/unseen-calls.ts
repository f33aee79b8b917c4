import { alternativesOf, hasChoice } from "../../bytes/join";
import { gapsOf, knownPrefix, knownSuffix, type Text } from "../../bytes/text";
import { charge, type Machine } from "../machine/machine";
import { definitionsOf } from "../state/functions";
import type { Definition } from "../state/state";
import { earlierValues } from "../words/lookup";
import { generalise, wordsIn } from "./entries";
import { forgetEffects } from "./skipped";

// The script's own functions that code with gaps in it may call.

const VARIABLE = /^\$\{?(\w+)\}?$/;
const wordsByValue = new WeakMap<Text, readonly string[]>();

function wordsInAlternatives(text: Text): readonly string[] {
  return hasChoice(text) ? [...new Set(wordsIn(text).concat(...alternativesOf(text).map(wordsIn)))] : wordsIn(text);
}

function wordsInValue(text: Text): readonly string[] {
  let words = wordsByValue.get(text);
  if (!words) wordsByValue.set(text, (words = wordsInAlternatives(text)));
  return words;
}

/** The code may call each function that it names, or that its variables have named before. */
export function mayCallMentioned(m: Machine, code: Text): void {
  const callees = new Set<Definition>();
  let count = 0;
  const note = (words: readonly string[]): void => {
    count += words.length;
    words.forEach((word) => definitionsOf(m.state, word)?.forEach((callee) => callee && callees.add(callee)));
  };
  note(wordsInAlternatives(code));
  code.forEach((piece) => {
    const name = piece.kind === "gap" ? VARIABLE.exec(piece.name)?.[1] : undefined;
    if (name !== undefined) earlierValues(m, name).map(wordsInValue).forEach(note);
  });
  charge(m, count);
  if (callees.size === 0) return;
  for (const callee of callees) forgetEffects(m, callee);
  generalise(m, [...callees]);
}

/** A name made from the script's arguments, as in `"$@"` or `cmd_$1`, may be that of any function that it fits. */
export function mayCallNamed(m: Machine, name: Text): void {
  const start = knownPrefix(name);
  const end = knownSuffix(name);
  const fromArguments = !m.control.generalising && gapsOf(name).some((piece) => /^\$\{?[1-9@*]/.test(piece.name));
  if (start === "" && end === "" && !fromArguments) return mayCallMentioned(m, name);
  if (m.control.supposing) return;
  charge(m, m.recorder.definitions.size);
  generalise(
    m,
    [...m.recorder.definitions].filter((other) => other.name.startsWith(start) && other.name.endsWith(end)),
  );
}
