import type { Status } from "../../bytes/field";
import { coarse, joinTexts } from "../../bytes/join";
import { EMPTY, sameText, type Text } from "../../bytes/text";
import { joinArguments } from "./arguments";
import { joinChunks } from "./chunks";
import { type Descriptor, type Destination, sameDestination } from "./destination";
import { joinFiles } from "./files";
import { mergeSlots } from "./slots";
import {
  type Alias,
  allUnknown,
  copyState,
  type Definition,
  optionOf,
  type State,
  UNKNOWN,
  type Value,
  type Variable,
} from "./state";
import { UNKNOWN_DESCRIPTOR, UNKNOWN_INPUT } from "./streams";

// A join gives a state that is true of both of its inputs. Each function returns its first argument where that will do.

export function joinStatuses(a: Status, b: Status): Status {
  if (a === b) return a;
  return a === 0 || b === 0 || a === "unknown" || b === "unknown" ? "unknown" : "failure";
}

function joinItems<Key>(
  a: ReadonlyMap<Key, Text>,
  b: ReadonlyMap<Key, Text>,
  name: string,
  fork?: object,
): Map<Key, Text> | undefined {
  if (a.size !== b.size) return undefined;
  const items = new Map<Key, Text>();
  for (const [key, text] of a) {
    const other = b.get(key);
    if (!other) return undefined;
    items.set(key, text === other ? text : joinTexts(text, other, { name: `\${${name}[${String(key)}]}`, fork }));
  }
  return items;
}

export function joinValues(a: Value, b: Value, name: string, fork?: object): Value {
  if (a === b || (a.kind === "unknown" && !a.inherited)) return a;
  if (a.kind === "unset" && b.kind === "unset") return a;
  if ((a.kind === "scalar" || a.kind === "unset") && (b.kind === "scalar" || b.kind === "unset")) {
    const text = joinTexts(a.kind === "scalar" ? a.text : EMPTY, b.kind === "scalar" ? b.text : EMPTY, {
      name: `$${name}`,
      fork,
    });
    const maybeUnset = a.kind === "unset" || b.kind === "unset" || a.maybeUnset || b.maybeUnset;
    return a.kind === "scalar" && text === a.text && maybeUnset === a.maybeUnset && a.cluster === undefined
      ? a
      : { kind: "scalar", text: coarse(text), maybeUnset };
  }
  if (a.kind === "indexed" && b.kind === "indexed") {
    const items = joinItems(a.items, b.items, name, fork);
    if (items) return { kind: "indexed", items };
  }
  if (a.kind === "associative" && b.kind === "associative") {
    const items = joinItems(a.items, b.items, name, fork);
    if (items) return { kind: "associative", items };
  }
  return UNKNOWN.value;
}

export function joinAttributes(a: string, b: string): string {
  if (a === b) return a;
  const shared = [...a].filter((letter) => b.includes(letter)).join("");
  const others = [...(a + b)].filter((letter) => !shared.includes(letter)).join("");
  // Being exported does not change what an assignment stores.
  const array = /[am]/.test(others) && !shared.includes("a") ? "m" : "";
  const integer = others.includes("j") ? "j" : "";
  const unknown = /[^xamj]/.test(others) ? `?${others.includes("n") ? "n" : ""}` : "";
  const joined = [...new Set(shared + array + integer + unknown)];
  return joined.length === a.length && joined.every((letter) => a.includes(letter)) ? a : joined.join("");
}

function isWithin(inner: Variable, outer: Variable): boolean {
  for (let local = inner.local?.shadowed.local; local; local = local.shadowed.local)
    if (local.scope === outer.local?.scope) return true;
  return outer.local === undefined;
}

export function joinVariables(a: Variable, b: Variable, name: string, fork?: object): Variable {
  if (a === b) return a;
  const value = joinValues(a.value, b.value, name, fork);
  const attributes = joinAttributes(a.attributes, b.attributes);
  let local = a.local;
  if (a.local && b.local && a.local.scope === b.local.scope) {
    const shadowed = joinVariables(a.local.shadowed, b.local.shadowed, name, fork);
    const perhaps = a.local.perhaps ?? b.local.perhaps;
    if (shadowed !== a.local.shadowed || perhaps !== a.local.perhaps)
      local = { scope: a.local.scope, shadowed, perhaps };
  } else if (a.local && isWithin(a, b)) {
    local = { scope: a.local.scope, shadowed: joinVariables(a.local.shadowed, b, name, fork), perhaps: true };
  } else if (b.local) {
    local = { scope: b.local.scope, shadowed: joinVariables(a, b.local.shadowed, name, fork), perhaps: true };
  }
  const lostAt = a.lostAt ?? b.lostAt;
  if (value === a.value && attributes === a.attributes && local === a.local && lostAt === a.lostAt) return a;
  return { value, attributes, local, lostAt };
}

export function joinOptions(a: State, b: State): State["options"] {
  if (a.options === b.options) return a.options;
  const differing = [...a.options.keys(), ...b.options.keys()].filter(
    (name) => optionOf(a, name) !== undefined && optionOf(a, name) !== optionOf(b, name),
  );
  return differing.length === 0
    ? a.options
    : new Map([...a.options, ...differing.map((name) => [name, undefined] as const)]);
}

const MAX_PLACES = 3;

function placesOf(descriptor: Descriptor | undefined): readonly Destination[] | undefined {
  if (descriptor?.kind === "output") return [descriptor.destination];
  return descriptor?.kind === "unknown" ? descriptor.among : undefined;
}

function joinDescriptor(a: Descriptor | undefined, b: Descriptor | undefined): Descriptor {
  if (a && (a === b || (a.kind === "closed" && b?.kind === "closed"))) return a;
  const [own, others] = [placesOf(a), placesOf(b)];
  if (!own || !others) return UNKNOWN_DESCRIPTOR;
  const among = [...own, ...others.filter((place) => !own.some((each) => sameDestination(each, place)))];
  if (a?.kind === "unknown" && among.length === own.length) return a;
  return among.length > MAX_PLACES ? UNKNOWN_DESCRIPTOR : { kind: "unknown", among };
}

function joinDescriptors(a: State["descriptors"], b: State["descriptors"]): State["descriptors"] {
  if (a === b) return a;
  let joined: Map<number, Descriptor> | undefined;
  const join = (_: Descriptor, number: number): void => {
    const descriptor = joinDescriptor(a.get(number), b.get(number));
    if (descriptor !== a.get(number)) (joined ??= new Map(a)).set(number, descriptor);
  };
  a.forEach(join);
  b.forEach(join);
  return joined ?? a;
}

export function joinAliases(a: State["aliases"], b: State["aliases"]): State["aliases"] {
  if (a === b) return a;
  let joined: Map<string, Alias> | undefined;
  for (const name of new Set([...a.keys(), ...b.keys()])) {
    const [left, right] = [a.get(name), b.get(name)];
    const text = left?.text === right?.text ? left?.text : undefined;
    const only = left && right && left.only !== right.only ? undefined : (left ?? right)?.only;
    if (!left || left.text !== text || left.only !== only) (joined ??= new Map(a)).set(name, { text, only });
  }
  return joined ?? a;
}

type Definitions = readonly (Definition | undefined)[];
const UNDEFINED: Definitions = [undefined];

export function joinDefinitions(left: Definitions = UNDEFINED, right: Definitions = UNDEFINED): Definitions {
  const covered = right.length === 1 ? left.includes(right[0]) : right.every((definition) => left.includes(definition));
  return covered ? left : [...new Set([...left, ...right])];
}

function joinFunctions(a: State["functions"], b: State["functions"]): State["functions"] {
  return mergeSlots(a, b, joinDefinitions);
}

export function joinOutputs(a: State["outputs"], b: State["outputs"], fork?: object): State["outputs"] {
  return mergeSlots(a, b, (left, right) => (left && right ? joinChunks(left, right, fork) : (left ?? right)));
}

export function joinInputs(a: State["inputs"], b: State["inputs"]): State["inputs"] {
  return mergeSlots(a, b, (left, right) => (left && right && !sameText(left, right) ? UNKNOWN_INPUT : (left ?? right)));
}

/** Joins all that is not a variable, a stream or a file. */
export function joinSettings(a: State, b: State, fork?: object): State {
  const joined = copyState(a);
  if (a.functions !== b.functions) joined.functions = joinFunctions(a.functions, b.functions);
  joined.aliases = joinAliases(a.aliases, b.aliases);
  joined.arguments = joinArguments(a.arguments, b.arguments, fork);
  joined.options = joinOptions(a, b);
  joined.status = joinStatuses(a.status, b.status);
  joined.descriptors = joinDescriptors(a.descriptors, b.descriptors);
  if (a.stageStatuses !== b.stageStatuses) joined.stageStatuses = undefined;
  if (a.lastArgument !== b.lastArgument) joined.lastArgument = undefined;
  if (a.directory !== b.directory) joined.directory = undefined;
  if (a.exitTrap !== b.exitTrap) joined.exitTrap = true;
  joined.unmodelled ??= b.unmodelled;
  joined.unseen ??= b.unseen;
  return joined;
}

export function joinStates(a: State, b: State): State {
  if (a.ended) return b;
  if (b.ended) return a;
  const fork = {};
  const joined = joinSettings(a, b, fork);
  if (a.variables !== b.variables)
    joined.variables = mergeSlots(a.variables, b.variables, (left, right, slot) => {
      const name = a.names.names[slot] ?? "";
      return joinVariables(left ?? a.otherwise(name), right ?? b.otherwise(name), name, fork);
    });
  if (a.otherwise !== b.otherwise) joined.otherwise = allUnknown;
  if (a.outputs !== b.outputs) joined.outputs = joinOutputs(a.outputs, b.outputs, fork);
  if (a.inputs !== b.inputs) joined.inputs = joinInputs(a.inputs, b.inputs);
  joined.files = joinFiles(a.files, b.files, fork);
  return joined;
}

/** From the last to the first: neighbours differ least, so that this order costs least. */
export function joinAll(states: readonly State[], last: State): State {
  return states.reduceRight((joined, state) => joinStates(state, joined), last);
}
