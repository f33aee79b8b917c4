import type { Field } from "../../bytes/field";
import { textOf } from "../../bytes/source";
import { baseName } from "../../syntax/paths";
import type { Simple } from "../../syntax/tree";
import { isWrapper, unwrap, unwrapTyped } from "../../syntax/wrappers";
import { flat, GAP } from "./flat";

/** A command by the program's own name, without its folder and without wrappers such as `sudo`. Flat texts. */
export interface ProgramCall {
  readonly name: string;
  readonly args: readonly string[];
}

const MAX_ARGUMENTS = 64;
const MAX_ARGUMENT_LENGTH = 1000;

function argumentOf(field: Field | undefined): string {
  return field ? flat(field.text).slice(0, MAX_ARGUMENT_LENGTH) : "";
}

function invocationAt(words: readonly string[], index: number): ProgramCall & { readonly first: number } {
  return { name: baseName(words[index] ?? ""), args: words.slice(index + 1), first: index + 1 };
}

/** `first` is the index of the field that is its first argument. */
export function invocationOf(fields: readonly Field[]): ProgramCall & { readonly first: number } {
  const words = fields.slice(0, MAX_ARGUMENTS).map(argumentOf);
  const labelAt = (index: number): string => (fields[index] ? textOf(fields[index].word) : "");
  return invocationAt(
    words,
    unwrap(
      words.map((word) => (word.includes(GAP) ? undefined : word)),
      labelAt,
    ).index,
  );
}

/** The name that `invocationOf` gives, mostly without the cost of the arguments. */
export function programOf(fields: readonly Field[]): string {
  const first = argumentOf(fields[0]);
  return first.includes(GAP) || isWrapper(first) ? invocationOf(fields).name : baseName(first);
}

export function typedInvocationOf(command: Simple): ProgramCall {
  const words = command.words.slice(0, MAX_ARGUMENTS).map((word) => (word.kind === "word" ? (word.plain ?? GAP) : GAP));
  return invocationAt(words, unwrapTyped(command).index);
}

export const SHELL_PROGRAM = /^((ba|da|a|k|z)?sh|ssh|su|chroot|at)$/;

/** Whether a short option is among the arguments, alone or in a cluster, or a long one. */
export function hasOption({ args }: ProgramCall, letters: string, ...long: readonly string[]): boolean {
  const isShort = (arg: string): boolean => /^-\w+$/.test(arg) && [...letters].some((letter) => arg.includes(letter));
  return args.some((arg) => isShort(arg) || long.includes(arg));
}
