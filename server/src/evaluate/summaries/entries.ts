import { bytesOf, type Text } from "../../bytes/text";
import type { Machine } from "../machine/machine";
import { definitionsOf } from "../state/functions";
import { joinAliases, joinAttributes, joinDefinitions, joinOptions } from "../state/join";
import type { Callees, GeneralRuns } from "../state/learned";
import { mergeSlots, slotValue, withSlot } from "../state/slots";
import {
  allUnknown,
  copyState,
  type Definition,
  type Local,
  optionOf,
  setOption,
  type State,
  UNKNOWN,
  type Variable,
} from "../state/state";
import { attributesThroughout, forgetAllVariables, isTemporary } from "../state/variables";
import { forgetMentioned } from "../words/lookup";

// A function with calls that were not followed gets a general run, from a state that is true of all those calls.

const PERHAPS_TEMPORARY: Local = { scope: { names: new Set(), temporary: true }, shadowed: UNKNOWN, perhaps: true };

/** An entry leaves out which variables are the callers' locals. It keeps what `v=1 f` bound, as `local v` inherits that. */
export function asEntered(variable: Variable): Variable {
  if (!variable.local) return variable;
  const local = isTemporary(variable) ? PERHAPS_TEMPORARY : undefined;
  return { ...variable, attributes: attributesThroughout(variable), local };
}

function widenVariables(entry: State, last: State, state: State): void {
  mergeSlots(last.variables, state.variables, (before, after, slot) => {
    const name = state.names.names[slot] ?? "";
    const known = slotValue(entry.variables, slot) ?? entry.otherwise(name);
    const now = after ?? state.otherwise(name);
    if (known.value === UNKNOWN.value && known.attributes === now.attributes && !known.local && !now.local)
      return before;
    const attributes = joinAttributes(attributesThroughout(known), attributesThroughout(now));
    const covers = known.value === now.value || known.value === UNKNOWN.value;
    const local = isTemporary(known) || isTemporary(now) ? PERHAPS_TEMPORARY : undefined;
    if (!covers || attributes !== known.attributes || (local && !isTemporary(known)))
      entry.variables = withSlot(entry.variables, slot, { ...UNKNOWN, attributes, local });
    return before;
  });
  if (entry.otherwise !== state.otherwise && entry.otherwise !== allUnknown) forgetAllVariables(entry);
}

function widenFunctions(entry: State, last: State, state: State): void {
  mergeSlots(last.functions, state.functions, (before, now, slot) => {
    const known = slotValue(entry.functions, slot);
    const joined = joinDefinitions(known, now);
    if (joined !== known && (known ?? now)) entry.functions = withSlot(entry.functions, slot, joined);
    return before;
  });
}

function isAlike(a: State, b: State): boolean {
  return (
    a.variables === b.variables &&
    a.otherwise === b.otherwise &&
    a.functions === b.functions &&
    a.aliases === b.aliases &&
    a.options === b.options &&
    a.directory === b.directory &&
    a.unmodelled === b.unmodelled &&
    a.unseen === b.unseen
  );
}

/** `entry`, which is true of `last`, made true of `state` too. It is the same object if it was already. */
function widened(entry: State, last: State, state: State): State {
  const wider = copyState(entry);
  widenVariables(wider, last, state);
  if (last.functions !== state.functions) widenFunctions(wider, last, state);
  if (last.aliases !== state.aliases) wider.aliases = joinAliases(entry.aliases, state.aliases);
  if (last.options !== state.options) wider.options = joinOptions(entry, state);
  if (entry.directory !== state.directory) wider.directory = undefined;
  wider.unmodelled ??= state.unmodelled;
  wider.unseen ??= state.unseen;
  return isAlike(wider, entry) ? entry : wider;
}

/** A general run is not tested, so it must not count on `set -e` where a call is. */
function stateAtCall(m: Machine): State {
  const state = copyState(m.state);
  if (m.control.tested && optionOf(state, "errexit")) setOption(state, "errexit", undefined);
  return state;
}

function noteCall(callees: Callees | undefined, state: State): Callees {
  if (!callees) return { definitions: new Set(), entry: state, last: state };
  callees.entry = widened(callees.entry, callees.last, state);
  callees.last = state;
  return callees;
}

/** Sees to it that the function gets a general run that is true of a call from `state`. */
export function requireRun(runs: GeneralRuns, definition: Definition, state: State): void {
  const known = runs.entries.get(definition);
  const start = known ?? runs.current;
  const entry = widened(start, start, state);
  if (entry === known) return;
  runs.entries.set(definition, entry);
  runs.due.add(definition);
}

/** The functions may be called here, and are not followed. */
export function generalise(m: Machine, definitions: readonly (Definition | undefined)[]): void {
  const called = definitions.filter((definition) => definition !== undefined);
  if (m.control.supposing || called.length === 0) return;
  const state = stateAtCall(m);
  const { generalising } = m.control;
  if (generalising) return called.forEach((definition) => requireRun(generalising, definition, state));
  const callees = (m.learned.skipped = noteCall(m.learned.skipped, state));
  called.forEach((definition) => callees.definitions.add(definition));
}

const WORD = /[^\s;&|(){}'"`]+/g;

/** The words of a piece of code, any of which may be a command's name. */
export function wordsIn(code: Text): string[] {
  const words: string[] = [];
  code.forEach((piece) => piece.kind === "known" && piece.bytes.match(WORD)?.forEach((word) => words.push(word)));
  return words;
}

/** A trap may run after any command. */
export function noteTrapped(m: Machine, trapped: Callees): void {
  if (!m.control.supposing && !isAlike(trapped.last, m.state)) noteCall(trapped, stateAtCall(m));
}

/** For a function that is defined, or named in a trap. */
export function noteHandler(m: Machine, name: string): void {
  const code = m.learned.traps.get(name);
  const definitions = definitionsOf(m.state, name);
  if (code === undefined || !definitions || m.control.supposing) return;
  const { state } = m;
  // The trap's own code may assign before it calls.
  m.state = stateAtCall(m);
  forgetMentioned(m, code);
  m.learned.trapped = noteCall(m.learned.trapped, m.state);
  m.state = state;
  for (const definition of definitions) if (definition) m.learned.trapped.definitions.add(definition);
}

export function noteTrap(m: Machine, code: Text): void {
  const text = code.map((piece) => bytesOf([piece]) ?? "$_").join("");
  for (const word of new Set(wordsIn(code))) {
    m.learned.traps.set(word, text);
    noteHandler(m, word);
  }
}
