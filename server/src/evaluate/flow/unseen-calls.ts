import { alternativesOf } from "../../bytes/join";
import { gapsOf, knownPrefix, knownSuffix, type Text } from "../../bytes/text";
import { earlierValues } from "../assign";
import { charge, type Machine } from "../machine";
import type { Definition, State } from "../state/state";
import { definitionsOf } from "./calls";
import { generalise, wordsIn } from "./entries";
import { forgetEffects } from "./skipped";

// The script's own functions that code with gaps in it may call.

interface Mentions {
  readonly words: ReadonlySet<string>;
  /** The functions that the words name, while the shell's are `functions`. */
  readonly callees: readonly Definition[];
  readonly functions: State["functions"];
}

const mentionsByText = new WeakMap<Text, Mentions>();

function mentionsIn({ state }: Machine, text: Text): Mentions {
  const kept = mentionsByText.get(text);
  if (kept?.functions === state.functions) return kept;
  const words = kept?.words ?? new Set([text, ...alternativesOf(text)].flatMap(wordsIn));
  const callees = [...words].flatMap((word) => definitionsOf(state, word) ?? []).filter((each) => each !== undefined);
  const mentions = { words, callees, functions: state.functions };
  mentionsByText.set(text, mentions);
  return mentions;
}

function valuesInGaps(m: Machine, code: Text): Text[] {
  return gapsOf(code).flatMap((piece) => earlierValues(m, /^\$\{?(\w+)\}?$/.exec(piece.name)?.[1] ?? ""));
}

/** The code may call each function that it names, or that its variables have named before. */
export function mayCallMentioned(m: Machine, code: Text): void {
  const callees = new Set<Definition>();
  let words = 0;
  for (const text of [code, ...valuesInGaps(m, code)]) {
    const mentions = mentionsIn(m, text);
    words += mentions.words.size;
    for (const callee of mentions.callees) callees.add(callee);
  }
  charge(m, words);
  for (const callee of callees) forgetEffects(m, callee);
  generalise(m, [...callees]);
}

/** A name made from the script's arguments, as in `"$@"` or `cmd_$1`, may be that of any function that it fits. */
export function mayCallNamed(m: Machine, name: Text): void {
  const start = knownPrefix(name);
  const end = knownSuffix(name);
  const fromArguments = !m.generalising && gapsOf(name).some((piece) => /^\$\{?[1-9@*]/.test(piece.name));
  if (start === "" && end === "" && !fromArguments) return mayCallMentioned(m, name);
  if (m.supposing) return;
  charge(m, m.recorder.definitions.size);
  generalise(
    m,
    [...m.recorder.definitions].filter((other) => other.name.startsWith(start) && other.name.endsWith(end)),
  );
}
