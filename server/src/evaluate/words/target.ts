import type { Field } from "../../bytes/field";
import { alternativesOf } from "../../bytes/join";
import type { Span } from "../../bytes/source";
import { bytesOf, knownPrefix, type Text } from "../../bytes/text";
import { doubt, mayFail } from "../machine/doubts";
import { isBash5, type Machine } from "../machine/machine";
import { forgetAllVariables, NAME } from "../state/variables";
import { subscriptOfText } from "./arrays";
import { assignElement, assignText, assignUnknown } from "./assign";
import { forgetName } from "./lookup";
import { elementNamed } from "./references";

// Builtins take variables by name, as in `read v` and `printf -v 'a[1]'`.

/** Forgets each variable that a name with gaps may stand for. */
function forgetComputed(m: Machine, target: Text): void {
  const { emptyEnvironment, values, environment } = m.world;
  const alternatives = alternativesOf(target);
  const starts = alternatives.map((text) => /^\w*/.exec(knownPrefix(text))?.[0] ?? "");
  const isOpen = (text: Text, index: number): boolean => starts[index] === "" && text.length > 0;
  if (alternatives.some(isOpen) || emptyEnvironment) return forgetAllVariables(m.state);
  for (const name of [
    "IFS",
    "OPTIND",
    ...m.state.names.names,
    ...(values?.keys() ?? []),
    ...(environment?.keys() ?? []),
  ])
    if (starts.some((start) => start !== "" && name.startsWith(start))) forgetName(m, name);
}

/** Forgets the variable that a text names. */
export function forgetTarget(m: Machine, target: Text): void {
  const start = knownPrefix(target);
  const name = (bytesOf(target) === undefined ? /^\w+(?=\W)/ : /^\w*/).exec(start)?.[0];
  // A subscript that is no expression is a fatal error.
  if (m.control.command && start.includes("[") && bytesOf(target) === undefined) mayFail(m, m.control.command);
  if (name === undefined) forgetComputed(m, target);
  else if (NAME.test(name) && m.control.command) assignUnknown(m, name, m.control.command);
  else if (NAME.test(name)) forgetName(m, name);
}

export function forgetTargets(m: Machine, fields: readonly Field[]): void {
  for (const { text } of fields) forgetTarget(m, text);
}

/** Returns whether the assignment is sure to succeed. */
export function assignTarget(m: Machine, target: Text, text: Text, at: Span): boolean {
  const reference = bytesOf(target);
  const element = isBash5(m) ? elementNamed(m, target) : undefined;
  if (element) assignElement(m, element.name, subscriptOfText(m, element.name, element.subscript, at), text, at);
  else if (reference !== undefined && NAME.test(reference)) assignText(m, reference, text, at);
  else {
    if (reference !== undefined) doubt(m, at, "this is not a variable's name");
    forgetTarget(m, target);
    return false;
  }
  return true;
}
