import type { Field } from "../../bytes/field";
import { encloses } from "../../bytes/source";
import { knownPrefix } from "../../bytes/text";
import type { Machine } from "../machine/machine";
import { bytesOfField } from "../state/invocation";

/** Whether a field is taken for one path. An unquoted variable is; a pattern and a list are not. */
export function isPath({ control }: Machine, { text, word, spread }: Field): boolean {
  if (!spread) return text.length > 0;
  const isPattern = control.events.some((event) => event.kind === "glob" && encloses(word, event.at));
  return !isPattern && text.every((piece) => piece.kind === "known" || !/^\$\{?[@*]|\[[@*]\]|^[^$`~]/.test(piece.name));
}

export interface Operands {
  /** The letters of the options that were given. */
  readonly letters: string;
  readonly operands: readonly Field[];
}

/**
 * The paths that a program is given, if it has only the short options that are `allowed`, written as for getopt.
 * A gap is taken for a path, not for an option.
 */
export function operandsOf(m: Machine, args: readonly Field[], allowed: string): Operands | undefined {
  const operands: Field[] = [];
  let letters = "";
  let hasOptions = true;
  for (let index = 0, field = args[0]; field; field = args[++index]) {
    if (!hasOptions || !knownPrefix(field.text).startsWith("-")) operands.push(field);
    else if (bytesOfField(field) === "--") hasOptions = false;
    else {
      const cluster = [...(bytesOfField(field) ?? "-?").slice(1)];
      const valued = cluster.findIndex((letter) => allowed.includes(`${letter}:`));
      const given = valued < 0 ? cluster : cluster.slice(0, valued + 1);
      if (given.length === 0 || given.some((letter) => letter === ":" || !allowed.includes(letter))) return undefined;
      letters += given.join("");
      if (valued === cluster.length - 1) index++;
    }
  }
  return operands.every((field) => isPath(m, field)) ? { letters, operands } : undefined;
}
