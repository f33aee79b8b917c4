import type { Bytes } from "../../bytes/encoding";
import type { Span } from "../../bytes/source";
import { bytesOf, known, knownPrefix, type Text } from "../../bytes/text";
import { assignElement, assignText, assignUnknown, forgetName, isAssociative, lookUp, NAME } from "./assign";
import { doubt, mayFail } from "../machine/doubts";
import { subscriptOfText } from "./arithmetic";
import type { Field } from "../../bytes/field";
import { has, type Machine } from "../machine/machine";
import { forgetAllVariables } from "../state/variables";

// Builtins take variables by name, as in `read v` and `printf -v 'a[1]'`.

/** The subscript after bash has expanded it, if it is one variable or one quoted word. */
function expandedSubscript(m: Machine, array: string, subscript: Bytes): Text | undefined {
  const [, , bare, braced] = /^("?)\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})\1$/.exec(subscript) ?? [];
  const variable = bare ?? braced;
  if (variable !== undefined) {
    const { value } = lookUp(m, variable);
    const bytes = value.kind === "scalar" && !value.maybeUnset ? bytesOf(value.text) : undefined;
    return bytes !== undefined && /^\w[\w +-]*$/.test(bytes) ? known(bytes) : undefined;
  }
  const [, , word] = /^(["'])(\w[\w +-]*)\1$/.exec(subscript) ?? [];
  return word !== undefined && isAssociative(lookUp(m, array)) ? known(word) : undefined;
}

/** The name and subscript of `a[1]`. */
export function elementNamed(
  m: Machine,
  reference: Text,
): { readonly name: string; readonly subscript: Text } | undefined {
  const [, name, typed] = /^([A-Za-z_]\w*)\[([^`\\[\]@*]+)\]$/.exec(bytesOf(reference) ?? "") ?? [];
  if (name === undefined || typed === undefined) return undefined;
  if (!/[$'"]/.test(typed)) return { name, subscript: known(typed) };
  // In some places bash takes care not to expand again what came out of an expansion within the brackets.
  const expands = has(m, "corners") && (reference.length === 1 || reference.every(({ via }) => !via));
  const subscript = expands ? expandedSubscript(m, name, typed) : undefined;
  return subscript && { name, subscript };
}

/** Forgets the variable that a text names, or all of them if its name is not known. */
export function forgetTarget(m: Machine, target: Text): void {
  const start = knownPrefix(target);
  const name = (bytesOf(target) === undefined ? /^\w+(?=\W)/ : /^\w*/).exec(start)?.[0];
  // A subscript that is no expression is a fatal error.
  if (m.command && start.includes("[") && bytesOf(target) === undefined) mayFail(m, m.command);
  if (name === undefined) forgetAllVariables(m.state);
  else if (NAME.test(name) && m.command) assignUnknown(m, name, m.command);
  else if (NAME.test(name)) forgetName(m, name);
}

export function forgetTargets(m: Machine, fields: readonly Field[]): void {
  for (const { text } of fields) forgetTarget(m, text);
}

/** Returns whether the assignment is sure to succeed. */
export function assignTarget(m: Machine, target: Text, text: Text, at: Span): boolean {
  const reference = bytesOf(target);
  const element = has(m, "corners") ? elementNamed(m, target) : undefined;
  if (element) assignElement(m, element.name, subscriptOfText(m, element.name, element.subscript, at), text, at);
  else if (reference !== undefined && NAME.test(reference)) assignText(m, reference, text, at);
  else {
    if (reference !== undefined) doubt(m, at, "this is not a variable's name");
    forgetTarget(m, target);
    return false;
  }
  return true;
}
