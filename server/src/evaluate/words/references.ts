import type { Span } from "../../bytes/source";
import { bytesOf, EMPTY, known, type Text } from "../../bytes/text";
import { assignElement, NAME, scalar } from "./assign";
import { elementNamed } from "./target";
import { obscure } from "../machine/doubts";
import { subscriptOfText } from "./arithmetic";
import { type Machine } from "../machine/machine";
import { putVariable, variableOf, withValue } from "../state/variables";

// The references of `declare -n` that do not simply name another variable.

/** What a reference holds, if that is an element or nothing. */
export function elementReferredTo(m: Machine, name: string): Text | undefined {
  const { value, attributes } = variableOf(m.state, name);
  if (attributes !== "n") return undefined;
  if (value.kind === "unset") return EMPTY;
  const bytes = value.kind === "scalar" && !value.maybeUnset ? bytesOf(value.text) : undefined;
  // The array's own name must not be a reference, or the two may lead to each other.
  const array = /^(\w+)\[[\w +-]+\]$/.exec(bytes ?? "")?.[1];
  return array === undefined || variableOf(m.state, array).attributes.includes("n") ? undefined : known(bytes ?? "");
}

/** Points a reference at another variable. Returns whether that is certain to work. */
export function retarget(m: Machine, name: string, target: Text): boolean {
  const variable = variableOf(m.state, name);
  const bytes = bytesOf(target) ?? "";
  const valid = variable.attributes === "n" && NAME.test(bytes) && bytes !== name;
  if (valid) putVariable(m.state, name, withValue(variable, scalar(target)));
  return valid;
}

export function assignReferred(m: Machine, name: string, text: Text, at: Span, append: boolean): boolean {
  const target = elementReferredTo(m, name);
  if (target?.length === 0) {
    if (!append && retarget(m, name, text)) return true;
    obscure(m, at);
    return true;
  }
  const element = target && elementNamed(m, target);
  if (element)
    assignElement(m, element.name, subscriptOfText(m, element.name, element.subscript, at), text, at, append);
  return element !== undefined;
}
