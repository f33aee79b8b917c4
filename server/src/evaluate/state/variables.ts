import type { Locale } from "../../bytes/field";
import { bytesOf, type Text } from "../../bytes/text";
import { outdated } from "./files";
import { joinAttributes, joinValues } from "./join";
import { mapSlots, mergeSlots, slotOf, slotValue, withSlot } from "./slots";
import { allUnknown, INHERITED, type Scope, type State, UNKNOWN, type Value, type Variable } from "./state";

export function variableOf(state: State, name: string): Variable {
  const slot = state.names.slots.get(name);
  return (slot !== undefined && slotValue(state.variables, slot)) || state.otherwise(name);
}

export function putVariable(state: State, name: string, variable: Variable): void {
  state.variables = withSlot(state.variables, slotOf(state.names, name), variable);
}

export function isForgotten({ value }: Variable): boolean {
  return value.kind === "unknown" && !value.inherited;
}

export function withValue({ attributes, local }: Variable, value: Value): Variable {
  return { value, attributes, local, lostAt: undefined };
}

function forgotten(variable: Variable): Variable {
  // A reference keeps its target, if it has one, and a read-only variable its value.
  const keeps =
    variable.attributes !== "" && (variable.value.kind === "unset" ? /r/ : /[rn]/).test(variable.attributes);
  return isForgotten(variable) || keeps ? variable : withValue(variable, UNKNOWN.value);
}

export function forgetVariable(state: State, name: string): void {
  const variable = variableOf(state, name);
  const changed = forgotten(variable);
  state.files = outdated(state.files, name);
  if (changed !== variable) putVariable(state, name, changed);
}

export function changedSince(state: State, before: State["variables"], name: string): boolean {
  const old = slotValue(before, slotOf(state.names, name)) ?? state.otherwise(name);
  return old.value !== variableOf(state, name).value;
}

/** For assignments that happen in some shells and not in others. */
export function forgetChangedSince(state: State, before: State["variables"]): void {
  mergeSlots(before, state.variables, (old, _, slot) => {
    forgetVariable(state, state.names.names[slot] ?? "");
    return old;
  });
}

function forgottenThroughout(variable: Variable): Variable {
  const { local } = variable;
  const changed = forgotten(variable);
  return local ? { ...changed, local: { ...local, shadowed: forgottenThroughout(local.shadowed) } } : changed;
}

/** Forgets every binding of a name, the hidden ones too. */
export function forgetThroughout(state: State, name: string): void {
  putVariable(state, name, forgottenThroughout(variableOf(state, name)));
}

function loosened({ local, ...variable }: Variable): Variable {
  return { ...variable, local: local && { scope: local.scope, shadowed: loosened(local.shadowed), perhaps: true } };
}

/** For a variable whose local bindings may have been removed, and the hidden ones assigned. */
export function loosen(state: State, name: string): void {
  const variable = variableOf(state, name);
  if (variable.local) putVariable(state, name, loosened(forgottenThroughout(variable)));
}

function withHiddenAttributesUnknown(variable: Variable): Variable {
  const { local } = variable;
  if (!local) return variable;
  const hidden = withHiddenAttributesUnknown(local.shadowed);
  const attributes = hidden.attributes.includes("?") ? hidden.attributes : `${hidden.attributes}?`;
  return { ...variable, local: { ...local, shadowed: { ...hidden, attributes } } };
}

/** For a variable whose hidden bindings may have been given attributes. */
export function forgetHiddenAttributes(state: State, name: string): void {
  const variable = variableOf(state, name);
  if (variable.local) putVariable(state, name, withHiddenAttributesUnknown(variable));
}

/** For a variable whose assignments before the callers' names may outlast their calls, past any local in between. */
export function mayOutlast(state: State, name: string): void {
  const variable = variableOf(state, name);
  const { local } = variable;
  if (!local) return;
  const shadowed = local.shadowed.local ? loosened(forgottenThroughout(local.shadowed)) : local.shadowed;
  const own = local.scope.temporary ? { ...local, perhaps: true as const } : local;
  putVariable(state, name, { ...variable, local: { ...own, shadowed } });
}

export function forgetAllVariables(state: State): void {
  state.variables = mapSlots(state.variables, forgottenThroughout);
  state.otherwise = allUnknown;
  state.files = outdated(state.files);
}

/** Gives `name` a binding of its own in `scope`. */
export function bind(state: State, scope: Scope, name: string, value: Value, attributes: string): void {
  const shadowed = variableOf(state, name);
  scope.names.add(name);
  const local = shadowed.local?.scope === scope ? { scope, shadowed: shadowed.local.shadowed } : { scope, shadowed };
  putVariable(state, name, { value, attributes, local, lostAt: undefined });
}

function unbound(variable: Variable, scope: Scope, name: string): Variable {
  const { local } = variable;
  if (!local) return variable;
  if (local.scope !== scope) {
    const shadowed = unbound(local.shadowed, scope, name);
    return shadowed === local.shadowed ? variable : { ...variable, local: { ...local, shadowed } };
  }
  return local.perhaps
    ? withValue(local.shadowed, joinValues(local.shadowed.value, variable.value, name))
    : local.shadowed;
}

export function leaveScope(state: State, scope: Scope): void {
  for (const name of scope.names) {
    const variable = variableOf(state, name);
    const outer = unbound(variable, scope, name);
    if (outer !== variable) putVariable(state, name, outer);
    if (variable.value.kind === "unknown") state.files = outdated(state.files, name);
  }
}

/** Whether one of its bindings is from an assignment before a command. */
export function isTemporary({ local }: Variable): boolean {
  return local !== undefined && (local.scope.temporary === true || isTemporary(local.shadowed));
}

/** The attributes that it has, whichever of its bindings is in force. */
export function attributesThroughout({ attributes, local }: Variable): string {
  return local ? joinAttributes(attributes, attributesThroughout(local.shadowed)) : attributes;
}

/** The binding outside every call. */
export function globalOf(variable: Variable): Variable {
  return variable.local ? globalOf(variable.local.shadowed) : variable;
}

function localeNamed(value: Value): Locale | undefined {
  if (value.kind === "unknown") return value.inherited ? undefined : "unknown";
  const name = value.kind === "scalar" ? bytesOf(value.text) : undefined;
  if (name === "C" || name === "POSIX") return "c";
  // Any other locale may not be installed.
  return name !== undefined && /^C\.utf-?8$/i.test(name) ? "utf8" : "unknown";
}

const LESSER_LOCALE_VARIABLES = ["LC_CTYPE", "LC_NUMERIC", "LC_COLLATE", "LANG"];

/** `exported`: as another program sees it. */
export function localeOf(state: State, exported = false): Locale {
  const all = variableOf(state, "LC_ALL");
  const chosen = localeNamed(all.value);
  if (chosen) return exported && chosen === "c" && !all.attributes.includes("x") ? "unknown" : chosen;
  // Whether these count depends on the environment having LC_ALL.
  for (let index = 0, name = LESSER_LOCALE_VARIABLES[0]; name; name = LESSER_LOCALE_VARIABLES[++index]) {
    const { value } = variableOf(state, name);
    if (value !== INHERITED.value && value.kind !== "unset" && localeNamed(value) !== "utf8") return "unknown";
  }
  return "utf8";
}

export const NAME = /^[A-Za-z_]\w*$/;

/** The variables that a program certainly finds in its environment. */
export function exportedIn(state: State): Map<string, Text> {
  const exported = new Map<string, Text>();
  for (const name of state.names.names) {
    const { value, attributes } = variableOf(state, name);
    if (attributes.includes("x") && value.kind === "scalar" && !value.maybeUnset) exported.set(name, value.text);
  }
  return exported;
}
