import type { Status } from "../../bytes/field";
import { textOf } from "../../bytes/source";
import { bytesOf, known, type Text } from "../../bytes/text";
import type { Simple, Word } from "../../syntax/tree";
import { assumeHarmless, notModelled } from "../machine/doubts";
import { has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { type Effects, nameIn } from "../state/effects";
import { definitionsOf, setDefinitions } from "../state/functions";
import { bytesOfField, type Invocation } from "../state/invocation";
import { joinAttributes } from "../state/join";
import { optionOf, UNKNOWN, UNSET, type Value } from "../state/state";
import { mayComplain } from "../state/streams";
import {
  forgetAllVariables,
  forgetChangedSince,
  isTemporary,
  loosen,
  NAME,
  putVariable,
  variableOf,
} from "../state/variables";
import { elementsOf, indexOf, subscriptOfText } from "../words/arrays";
import { store } from "../words/assign";
import { forgetName, indexed, isSpecial, lookUp, loseTrack, runUnmodelled, targetOf } from "../words/lookup";
import { elementNamed } from "../words/references";
import { forgetTarget } from "../words/target";
import { noteNames, parseOptions } from "./options";

function unsetVariable(m: Machine, call: Invocation, name: string): boolean {
  const { local, attributes } = variableOf(m.state, name);
  if (/[r?]/.test(attributes) || isSpecial(m, name)) {
    notModelled(m, call.node);
    // Unless it is known to be read-only, it may be gone.
    if (isSpecial(m, name) || !attributes.includes("r")) forgetName(m, name);
    if (!attributes.includes("r")) loosen(m.state, name);
    return false;
  }
  // In a general run it may be a caller's local, which gives way to what it hid.
  const mayUncover =
    m.control.generalising !== undefined || (m.control.frame?.scope !== undefined && m.learned.outlasting.has(name));
  if (!local)
    putVariable(m.state, name, mayUncover ? { ...UNKNOWN, attributes: joinAttributes(attributes, "") } : UNSET);
  // A function's own local stays, without a value. Any other gives way to what it hid.
  else if (local.scope === m.control.frame?.scope && !local.perhaps) putVariable(m.state, name, { ...UNSET, local });
  // A local and the assignment before its function's name are one binding.
  else if (isTemporary(local.shadowed)) loosen(m.state, name);
  else if (isBash5(m) && !local.perhaps) putVariable(m.state, name, local.shadowed);
  else putVariable(m.state, name, { ...UNKNOWN, local: { ...local, perhaps: true } });
  return true;
}

/** `unset 'a[@]'` empties an indexed array. */
function unsetElements(m: Machine, call: Invocation, reference: Text): boolean {
  const name = /^([A-Za-z_]\w*)\[[@*]\]$/.exec(bytesOf(reference) ?? "")?.[1];
  if (name === undefined || !isBash5(m) || lookUp(m, name).value.kind !== "indexed") return false;
  store(m, name, indexed([]), call.node);
  return true;
}

function unsetElement(m: Machine, call: Invocation, reference: Text): boolean {
  const element = has(m, "subscripts") ? elementNamed(m, reference) : undefined;
  if (!element) return unsetElements(m, call, reference);
  const { variables } = m.state;
  const subscript = subscriptOfText(m, element.name, element.subscript, call.node);
  // Where there is no array, the subscript may not be evaluated.
  if (lookUp(m, element.name).value.kind !== "indexed") forgetChangedSince(m.state, variables);
  const { value, attributes, local } = lookUp(m, element.name);
  // bash takes element 0 of a variable that is only declared for the variable itself.
  if (value.kind === "unset" && !/[aA]/.test(attributes) && (local ?? attributes !== "")) {
    loseTrack(m, call.node, element.name);
    return false;
  }
  if (isBash5(m) && subscript !== "unknown" && !attributes.includes("r")) {
    if (value.kind === "unset" && !("number" in subscript && subscript.number < 0n)) return true;
    // A scalar is its own element 0.
    if (
      value.kind === "scalar" &&
      "number" in subscript &&
      subscript.number === 0n &&
      !variableOf(m.state, element.name).local &&
      targetOf(m, element.name) === element.name
    )
      return unsetVariable(m, call, element.name);
  }
  const without = <Key, Item>(items: ReadonlyMap<Key, Item>, key: Key): Map<Key, Item> =>
    new Map([...items].filter(([other]) => other !== key));
  let rest: Value | undefined;
  if (subscript !== "unknown" && "key" in subscript) {
    if (value.kind === "associative") rest = { kind: "associative", items: without(value.items, subscript.key) };
  } else if (subscript !== "unknown" && value.kind === "indexed") {
    const index = indexOf(m, elementsOf(value) ?? new Map(), subscript.number);
    if (index !== undefined) rest = { kind: "indexed", items: without(value.items, index) };
  }
  if (rest) store(m, element.name, rest, call.node);
  else forgetName(m, element.name);
  return rest !== undefined || value.kind === "unknown";
}

/** With no option, bash unsets the function if there is no such variable. */
function unsetFunctionToo(m: Machine, name: string): void {
  const definitions = definitionsOf(m.state, name);
  const { value } = lookUp(m, name);
  if (!definitions || (value.kind !== "unset" && value.kind !== "unknown")) return;
  setDefinitions(
    m.state,
    name,
    value.kind === "unset" && isBash5(m) ? undefined : [...new Set([...definitions, undefined])],
  );
}

export function unset(m: Machine, call: Invocation): Status {
  const parsed = parseOptions(call.args, isBash5(m) ? "fnv" : "fv");
  if (!parsed || parsed.options.size > 1) return runUnmodelled(m, call);
  const { options, operands } = parsed;
  let certain = operands.length > 0 || isBash5(m);
  if (!certain) notModelled(m, call.node);
  for (const field of operands) {
    const typed = textOf(field.word);
    // `unset a[1]` is a pattern first. It is taken not to match a file, as its author does.
    const reference =
      bytesOfField(field) ??
      (/^\w+\[\w+\]$/.test(typed) && optionOf(m.state, "nullglob") === false ? typed : undefined);
    if (options.has("f")) {
      if (reference === undefined) {
        assumeHarmless(m, call.node);
        certain = false;
        continue;
      }
      if (
        hasQuirk(m, "unset-needs-function") &&
        (definitionsOf(m.state, reference) ?? [undefined]).includes(undefined)
      ) {
        mayComplain(m.state);
        certain = false;
      }
      setDefinitions(m.state, reference, undefined);
    } else if (reference !== undefined && NAME.test(reference)) {
      const { attributes } = variableOf(m.state, reference);
      const name = options.has("n") ? reference : targetOf(m, reference);
      if (options.size === 0) unsetFunctionToo(m, reference);
      if (name === undefined) forgetAllVariables(m.state);
      else if (/[nr]/.test(attributes) || !options.has("n")) certain = unsetVariable(m, call, name) && certain;
    } else if (reference === undefined || !unsetElement(m, call, field.spread ? known(reference) : field.text)) {
      if (bytesOf(field.text) !== undefined) notModelled(m, call.node);
      const name = /^\w+(?=\[)/.exec(typed)?.[0];
      if (name === undefined) forgetTarget(m, field.text);
      else forgetName(m, name);
      certain = false;
    }
  }
  return certain ? 0 : "unknown";
}

export function noteUnset(effects: Effects, _: Simple, __: string, args: readonly Word[]): void {
  for (const name of noteNames(effects, args).flatMap((word) => nameIn(word) ?? []))
    if (!effects.outer.has(name)) effects.outer.set(name, "unset");
}
