import type { Bytes } from "../../bytes/encoding";
import { bytesOf, EMPTY, known, type Text } from "../../bytes/text";
import { isBash5, type Machine } from "../machine/machine";
import { NAME, putVariable, variableOf, withValue } from "../state/variables";
import { isAssociative, lookUp, scalar } from "./lookup";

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
  const expands = isBash5(m) && (reference.length === 1 || reference.every(({ via }) => !via));
  const subscript = expands ? expandedSubscript(m, name, typed) : undefined;
  return subscript && { name, subscript };
}
