import fc from "fast-check";
import type { Bytes } from "../../server/src/bytes/encoding";
import { gap, known } from "../../server/src/bytes/text";
import type { Field } from "../../server/src/bytes/field";
import { fieldOf } from "./commands";

/** Arguments with parts hidden in gaps, and what each gap really holds. */
export interface Hidden {
  readonly fields: Field[];
  readonly values: Map<string, Bytes>;
}

/** Each call hides other parts. */
export function hider(seed: number): (args: readonly Bytes[]) => Hidden {
  const dice = fc.sample(fc.nat(9999), { seed, numRuns: 9973, unbiased: true });
  let thrown = 0;
  const below = (limit: number): number => (dice[thrown++ % dice.length] ?? 0) % limit;
  return (args) => {
    const values = new Map<string, Bytes>();
    const hide = (value: Bytes, integer = false) => {
      const name = `$${String.fromCharCode(65 + values.size)}`;
      values.set(name, value);
      return gap(name, { integer });
    };
    const fields: Field[] = [];
    for (let index = 0; index <= args.length;) {
      if (below(8) === 0) {
        const taken = args.slice(index, index + below(3));
        fields.push(fieldOf(hide(taken.join(" ")), true));
        index += taken.length;
        continue;
      }
      const arg = args[index++];
      if (arg === undefined) break;
      const from = below(2) * below(arg.length + 1);
      const to = below(2) === 0 ? arg.length : from + below(arg.length - from + 1);
      const part = arg.slice(from, to);
      const isInteger = /^(0|-?[1-9]\d{0,8})$/.test(part) && below(2) === 0;
      fields.push(
        fieldOf(
          below(2) === 0 ? arg : [...known(arg.slice(0, from)), ...hide(part, isInteger), ...known(arg.slice(to))],
        ),
      );
    }
    return { fields, values };
  };
}

const CLAUSES: readonly [RegExp, (value: Bytes) => boolean][] = [
  [/is not an option/, (value) => /^-[neE]*( |$)/.test(value)],
  [/does not start with -/, (value) => value.startsWith("-")],
  [/is not empty/, (value) => value === ""],
  [/has no (% or )?\\c/, (value) => value.includes("\\c")],
  [/has no %/, (value) => value.includes("%")],
  [/has no (% or )?backslash/, (value) => value.includes("\\")],
  [/end in a backslash/, (value) => value.endsWith("\\")],
  [/end in part of an escape/, (value) => /\\([0-7xuU][-+\s\da-fA-Fx]{0,7})?$/.test(value)],
  [/is a number/, (value) => !/^\d+$/.test(value)],
  [/is not negative/, (value) => value.startsWith("-")],
  [/^(the escape before|what is given from|the format|the argument)/, () => true],
];

/** Whether the real values break a caveat. Those that speak of more than one gap's value count as broken. */
export function isBroken(caveat: string, values: ReadonlyMap<string, Bytes>): boolean {
  const subject = /^(.*?) (is|has|does) /s.exec(caveat)?.[1] ?? "";
  const value = subject.replace(/\$[A-Z]/g, (name) => values.get(name) ?? "");
  return CLAUSES.some(([clause, breaks]) => clause.test(caveat) && breaks(value));
}
