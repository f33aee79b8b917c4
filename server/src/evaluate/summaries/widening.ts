import { EMPTY, gap, isInteger } from "../../bytes/text";
import type { Command } from "../../syntax/tree";
import type { Machine } from "../machine/machine";
import { UNKNOWN_ARGUMENTS } from "../state/arguments";
import { appended } from "../state/chunks";
import { definitionsOf } from "../state/functions";
import { joinSettings, joinVariables } from "../state/join";
import type { Widening } from "../state/learned";
import { mapSlots, mergeSlots, slotValue } from "../state/slots";
import { copyState, type State, UNKNOWN, type Value, type Variable } from "../state/state";
import { forgetInputs } from "../state/streams";
import { forgetAllVariables, isForgotten, NAME, putVariable, variableOf, withValue } from "../state/variables";
import { forgetName } from "../words/lookup";
import { repeatFiles, startTurn } from "./file-loops";
import { effectsOf } from "./scan";
import { summaryOf } from "./summary";

/** After this many turns that each changed something new, all is forgotten. */
const MAX_PASSES = 4;

function holdsInteger(value: Value): boolean {
  return value.kind === "scalar" && !value.maybeUnset && isInteger(value.text);
}

function isAnyInteger(value: Value): boolean {
  return value.kind === "scalar" && value.text[0]?.kind === "gap" && !value.text[0].choice && holdsInteger(value);
}

function wideningOf(m: Machine, command: Command): Widening {
  let widening = m.learned.widenings.get(command);
  if (!widening) {
    const effects = effectsOf(m, command);
    const names = new Map([...effects.assigned].map(([name, { integer }]) => [name, integer]));
    for (const [callee, calls] of effects.commands) {
      for (const definition of definitionsOf(m.state, callee) ?? []) {
        if (!definition) continue;
        const summary = summaryOf(m, definition);
        for (const name of summary.names) names.set(name, false);
        if (!effectsOf(m, definition.body).evaluates) continue;
        for (const {
          words: [, first],
        } of calls)
          if (first?.kind === "word" && NAME.test(first.text)) names.set(first.text, false);
      }
    }
    m.learned.widenings.set(
      command,
      (widening = { names, references: new Set(), arguments: effects.arguments, everything: false }),
    );
  }
  return widening;
}

function widen(m: Machine, { names, references, arguments: shifts, everything }: Widening): void {
  const { state } = m;
  for (const name of references) putVariable(state, name, withValue(variableOf(state, name), UNKNOWN.value));
  if (everything) forgetAllVariables(state);
  if (shifts) state.arguments = UNKNOWN_ARGUMENTS;
  for (const [name, integer] of names) {
    const variable = variableOf(state, name);
    if (!integer || !holdsInteger(variable.value) || variable.attributes.includes("r")) forgetName(m, name);
    else putVariable(state, name, withValue(variable, { kind: "scalar", text: gap(`$${name}`, { integer: true }) }));
  }
  forgetInputs(state);
  state.status = "unknown";
  state.stageStatuses = state.lastArgument = undefined;
}

function covers(before: Variable, after: Variable): boolean {
  if (before.value === after.value || isForgotten(before) || before.attributes.includes("r")) return true;
  return isAnyInteger(before.value) && holdsInteger(after.value);
}

/** Adds what a turn changed beyond the widening, and returns whether there was any. `declared` gets new bindings. */
function learn(widening: Widening, entry: State, end: State, declared: Map<string, Variable>): boolean {
  let grew = false;
  mergeSlots(entry.variables, end.variables, (left, right, slot) => {
    const name = entry.names.names[slot] ?? "";
    const before = left ?? entry.otherwise(name);
    const after = right ?? end.otherwise(name);
    if (before.local?.scope !== after.local?.scope || before.attributes !== after.attributes) declared.set(name, after);
    if (covers(before, after)) return left;
    if (before.attributes.includes("n")) widening.references.add(name);
    else widening.names.set(name, !widening.names.has(name) && holdsInteger(before.value) && holdsInteger(after.value));
    grew = true;
    return left;
  });
  if (entry.otherwise !== end.otherwise) grew = widening.everything = true;
  if (entry.arguments !== end.arguments && entry.arguments !== UNKNOWN_ARGUMENTS) grew = widening.arguments = true;
  return grew;
}

/** An attribute that one turn gives changes what the next turn's assignments do. Returns whether there is a new one. */
function doubtAttributes(entry: State, declared: ReadonlyMap<string, Variable>): boolean {
  let found = false;
  for (const [name, after] of declared) {
    const before = variableOf(entry, name);
    if (before.local?.scope !== after.local?.scope || before.attributes.includes("?")) continue;
    const differs = (letter: string): boolean =>
      before.attributes.includes(letter) !== after.attributes.includes(letter);
    if (![..."rilu"].some(differs) && !(differs("j") && after.attributes.includes("j"))) continue;
    putVariable(entry, name, joinVariables(before, after, name));
    found = true;
  }
  return found;
}

const SETTINGS = ["functions", "aliases", "options", "descriptors", "directory", "exitTrap", "unmodelled"] as const;

/**
 * Runs one turn that stands for any number of them: from a state that has forgotten all that a turn changes.
 * `left` collects the paths that leave the loop. Returns the state at the start of a turn.
 */
export function repeatUnknown(m: Machine, command: Command, name: string, left: State[], turn: () => void): State {
  const widening = wideningOf(m, command);
  const first = { left: left.length, jumps: m.control.jumps.length };
  const declared = new Map<string, Variable>();
  const before = m.state.outputs;
  // Which streams the loop writes to is only known afterwards, so each gets a gap that may be taken back.
  const text = gap(name);
  const outputs = mapSlots(before, (chunk) => appended(chunk, text));
  const written = new Set<number>();
  let entry = copyState(m.state);
  entry.outputs = outputs;
  m.budget.forks++;
  m.control.uncertainty++;
  m.control.repeating++;
  for (let pass = 1; ; pass++) {
    m.state = entry;
    widen(m, widening);
    m.state = copyState(entry);
    const begun = startTurn(m, left);
    turn();
    const end = m.state;
    if (end.ended) break;
    mergeSlots(outputs, end.outputs, (chunk, _, stream) => (written.add(stream), chunk));
    const isStale = repeatFiles(m, command, name, entry, left, begun);
    const settled = joinSettings(entry, end);
    const changed = learn(widening, entry, end, declared) || SETTINGS.some((key) => settled[key] !== entry[key]);
    const grew = doubtAttributes(settled, declared) || changed || isStale;
    if (!grew || pass > MAX_PASSES) break;
    if (pass === MAX_PASSES) widening.everything = widening.arguments = true;
    entry = settled;
  }
  m.control.uncertainty--;
  m.control.repeating--;
  mapSlots(outputs, (chunk, stream) => {
    if (!written.has(stream) && chunk !== slotValue(before, stream)) chunk.text = EMPTY;
    return chunk;
  });
  for (const state of [...left.slice(first.left), ...m.control.jumps.slice(first.jumps).map((jump) => jump.state)]) {
    state.unseen ??= m.state.unseen;
    state.unmodelled ??= m.state.unmodelled;
    for (const [variable, after] of declared) {
      const { value } = variableOf(state, variable);
      putVariable(state, variable, { ...joinVariables(variableOf(state, variable), after, variable), value });
    }
  }
  return entry;
}
