import type { Field } from "../../bytes/field";
import { bytesOf, knownPrefix, slice } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { type Effects, note } from "../state/effects";

export interface Parsed {
  /** Each letter that was given, with its argument if it takes one. */
  readonly options: ReadonlyMap<string, Field | undefined>;
  readonly operands: readonly Field[];
}

/** Reads options as `getopts` would with `letters`. `undefined` if one is not listed or not known. */
export function parseOptions(args: readonly Field[], letters: string): Parsed | undefined {
  const options = new Map<string, Field | undefined>();
  let index = 0;
  for (let field = args[0]; field; field = args[++index]) {
    const start = knownPrefix(field.text);
    const whole = bytesOf(field.text);
    if (whole === "--") return { options, operands: args.slice(index + 1) };
    if (!start.startsWith("-") || whole === "-") break;
    for (let at = 1; at < start.length || whole === undefined; at++) {
      const letter = start.charAt(at);
      if (letter === "" || letter === ":" || !letters.includes(letter) || field.spread) return undefined;
      options.set(letter, undefined);
      if (!letters.includes(`${letter}:`)) continue;
      const value =
        whole === undefined || at + 1 < start.length ? { ...field, text: slice(field.text, at + 1) } : args[++index];
      if (!value || value.spread) return undefined;
      options.set(letter, value);
      break;
    }
  }
  return { options, operands: args.slice(index) };
}

export function noteName(effects: Effects, word: Word): void {
  const name = /^["']?([A-Za-z_]\w*)(["']?$|["']?[=[])/.exec(word.text)?.[1];
  if (name !== undefined) note(effects, name, word, "other");
  else if (word.plain === undefined) effects.anyVariable = true;
}

/** The arguments that name variables: all but those after an option that `takesValue`. */
export function noteNames(effects: Effects, args: readonly Word[], takesValue?: RegExp): Word[] {
  const names = args.filter((_, index) => !takesValue?.test(args[index - 1]?.text ?? ""));
  for (const word of names) noteName(effects, word);
  return names;
}
