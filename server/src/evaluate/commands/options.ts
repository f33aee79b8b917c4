import { bytesOf, knownPrefix, slice } from "../../bytes/text";
import type { Field } from "../../bytes/field";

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
