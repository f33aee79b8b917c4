import type { Field } from "../../bytes/field";
import { textOf } from "../../bytes/source";
import { knownPrefix, slice, type Text } from "../../bytes/text";
import type { Simple, Word } from "../../syntax/tree";
import { isBash, isBash5, isZsh, type Machine } from "../machine/machine";
import { type Effects, nameIn, noteAttributes } from "../state/effects";
import type { Prepared } from "../state/expansion";
import { bytesOfField, type Invocation } from "../state/invocation";
import { NAME } from "../state/variables";
import { noteName } from "./options";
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
  if (command === "export") return isBash(m) ? "n" : "";
  if (command === "readonly") return isBash5(m) ? "aA" : "";
  if (isBash5(m)) return "aAgilnrux";
  return isBash(m) ? "airx" : isZsh(m) ? "rx" : "";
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
  if (isBash(m)) return true;
  return prepared ? !prepared.node.append : !append && !/^\w+=.*[$`]/s.test(textOf(word));
}

export function noteDeclaration(effects: Effects, command: Simple, name: string, args: readonly Word[]): void {
  // Exporting a variable leaves its value.
  for (const word of args) if (name !== "export" || !NAME.test(word.text)) noteName(effects, word);
  const flags = args.flatMap(({ text }) => (/^[-+]\w+$/.test(text) ? text : [])).join("");
  effects.anyVariable ||= name !== "export" && flags.includes("n");
  const global = flags.includes("g");
  const lasts = global || name === "readonly" || name === "typeset";
  const letters = lasts ? (flags + (name === "readonly" ? "r" : "")).replace(/[^+aAilnru]/g, "") : "";
  for (const target of command.words.slice(1).flatMap((word) => nameIn(word) ?? [])) {
    if (global) effects.outer.set(target, "global");
    if (letters !== "") noteAttributes(effects, target, letters);
  }
}
