import { textOf } from "../../bytes/source";
import { knownPrefix, slice, type Text } from "../../bytes/text";
import { NAME } from "../words/assign";
import type { Field } from "../../bytes/field";
import type { Prepared } from "../words/assignment";
import { bytesOfField, type Invocation } from "../machine/invocation";
import { has, type Machine } from "../machine/machine";
import { spelledArray, spelledElement } from "./spelled-assignment";

// The flags and operands of `declare` and its kin.

interface Flags {
  readonly on: string;
  readonly off: string;
  readonly operands: readonly Field[];
}

export interface Operand {
  readonly name: string;
  readonly prepared?: Prepared | undefined;
  /** From an argument such as `"v=1"`, which is no assignment to the parser. */
  readonly text?: Text | undefined;
  readonly append?: boolean | undefined;
}

export const IMPLIED = new Map([
  ["export", "x"],
  ["readonly", "r"],
]);

export function flagsOf(args: readonly Field[]): Flags {
  let on = "";
  let off = "";
  for (const [index, field] of args.entries()) {
    const word = bytesOfField(field) ?? "";
    if (word === "--" || !/^[-+]./.test(word)) return { on, off, operands: args.slice(index + Number(word === "--")) };
    if (word.startsWith("-")) on += word.slice(1);
    else off += word.slice(1);
  }
  return { on, off, operands: [] };
}

export function modelledFlags(m: Machine, command: string): string {
  if (command === "export") return has(m, "declare") ? "n" : "";
  if (command === "readonly") return has(m, "corners") ? "aA" : "";
  if (has(m, "corners")) return "aAgilnrux";
  return has(m, "declare") ? "airx" : "";
}

export function operandOf(m: Machine, { declared, name: command }: Invocation, field: Field): Operand | undefined {
  const takesElements = !IMPLIED.has(command) && !field.spread;
  const prepared = declared.get(field.word) ?? (takesElements ? spelledElement(m, field.text) : undefined);
  if (prepared) return { name: prepared.node.name, prepared };
  const whole = bytesOfField(field);
  if (whole !== undefined && NAME.test(whole)) return { name: whole };
  const [start, name, plus] = /^([A-Za-z_]\w*)(\+?)=/.exec(knownPrefix(field.text)) ?? [];
  return start === undefined || name === undefined || field.spread
    ? undefined
    : { name, text: slice(field.text, start.length), append: plus === "+" };
}

export function withSpelledArray(m: Machine, operand: Operand): Operand {
  const { name, prepared, text, append } = operand;
  const isWhole = prepared ? !prepared.node.index && !prepared.node.append : !append;
  const value = prepared?.kind === "text" ? prepared.text : text;
  const array = isWhole && value ? spelledArray(m, name, value) : undefined;
  return array ? { name, prepared: array } : operand;
}

/** Other shells differ on `v+=1` here, and on whether `v=$w` is split when the builtin's name is quoted or computed. */
export function isPortable(m: Machine, { prepared, append }: Operand, { word }: Field): boolean {
  if (has(m, "declare")) return true;
  return prepared ? !prepared.node.append : !append && !/^\w+=.*[$`]/s.test(textOf(word));
}
