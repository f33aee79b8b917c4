import type { Bytes } from "../../bytes/encoding";
import type { Span } from "../../bytes/source";
import { bytesOf, known, knownPrefix, type Text } from "../../bytes/text";
import { assignElement, assignText, forgetName, NAME } from "../assign";
import { subscriptOfText } from "../expansion/arithmetic";
import type { Field } from "../field";
import { doubt } from "../doubts";
import { has, type Machine } from "../machine";
import { forgetAllVariables } from "../state/variables";

// Builtins take variables by name, as in `read v` and `printf -v 'a[1]'`.

/** The name and subscript of `a[1]`, unless the subscript has to be expanded first. */
export function elementNamed(reference: Bytes): { readonly name: string; readonly subscript: Text } | undefined {
  const [, name, subscript] = /^([A-Za-z_]\w*)\[([^$`'"\\[\]@*]+)\]$/.exec(reference) ?? [];
  return name === undefined || subscript === undefined ? undefined : { name, subscript: known(subscript) };
}

/** Forgets the variable that a text names, or all of them if its name is not known. */
export function forgetTarget(m: Machine, target: Text): void {
  const start = knownPrefix(target);
  const name = (bytesOf(target) === undefined ? /^\w+(?=\W)/ : /^\w*/).exec(start)?.[0];
  if (name === undefined) forgetAllVariables(m.state);
  else if (NAME.test(name)) forgetName(m, name);
}

export function forgetTargets(m: Machine, fields: readonly Field[]): void {
  for (const { text } of fields) forgetTarget(m, text);
}

/** Returns whether the assignment is sure to succeed. */
export function assignTarget(m: Machine, target: Text, text: Text, at: Span): boolean {
  const reference = bytesOf(target);
  const element = reference !== undefined && has(m, "corners") ? elementNamed(reference) : undefined;
  if (element) assignElement(m, element.name, subscriptOfText(m, element.name, element.subscript, at), text, at);
  else if (reference !== undefined && NAME.test(reference)) assignText(m, reference, text, at);
  else {
    if (reference !== undefined) doubt(m, at, "this is not a variable's name");
    forgetTarget(m, target);
    return false;
  }
  return true;
}
