import type { Field } from "../../bytes/field";
import { baseName } from "../../syntax/paths";
import type { Simple } from "../../syntax/tree";
import { flat, GAP } from "./flat";

/** A command by the program's own name, without its folder and without wrappers such as `sudo`. Flat texts. */
export interface Invocation {
  readonly name: string;
  readonly args: readonly string[];
}

const WRAPPERS: ReadonlySet<string> = new Set(["sudo", "doas", "env", "command", "builtin", "exec", "nice", "busybox"]);
const MAX_ARGUMENTS = 64;
const MAX_ARGUMENT_LENGTH = 1000;

/** Which of `count` words names the program; `count` if none does. */
function programIndex(count: number, wordAt: (index: number) => string): number {
  let isWrapped = false;
  for (let at = 0; at < count; at++) {
    const word = wordAt(at);
    if (WRAPPERS.has(baseName(word))) isWrapped = true;
    else if (isWrapped && word === "-u") at++;
    else if (!isWrapped || !/^(-|\w+=)/.test(word)) return at;
  }
  return count;
}

function unwrap(words: readonly string[]): Invocation {
  const at = programIndex(words.length, (index) => words[index] ?? "");
  return { name: baseName(words[at] ?? ""), args: words.slice(at + 1) };
}

function argumentOf(field: Field | undefined): string {
  return field ? flat(field.text).slice(0, MAX_ARGUMENT_LENGTH) : "";
}

export function invocationOf(fields: readonly Field[]): Invocation {
  return unwrap(fields.slice(0, MAX_ARGUMENTS).map(argumentOf));
}

/** The name that `invocationOf` gives, without the cost of the arguments. */
export function programOf(fields: readonly Field[]): string {
  const at = programIndex(Math.min(fields.length, MAX_ARGUMENTS), (index) => argumentOf(fields[index]));
  return at < MAX_ARGUMENTS ? baseName(argumentOf(fields[at])) : "";
}

export function typedInvocationOf({ words }: Simple): Invocation {
  return unwrap(words.slice(0, MAX_ARGUMENTS).map((word) => (word.kind === "word" ? (word.plain ?? GAP) : GAP)));
}

export const SHELL_PROGRAM = /^((ba|da|a|k|z)?sh|ssh|su|chroot|at)$/;

/** Whether a short option is among the arguments, alone or in a cluster, or a long one. */
export function hasOption({ args }: Invocation, letters: string, ...long: readonly string[]): boolean {
  const isShort = (arg: string): boolean => /^-\w+$/.test(arg) && [...letters].some((letter) => arg.includes(letter));
  return args.some((arg) => isShort(arg) || long.includes(arg));
}
