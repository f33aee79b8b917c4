import { encodeUtf8 } from "../../bytes/encoding";
import { alternativesOf } from "../../bytes/join";
import { sameText } from "../../bytes/text";
import type { Command, List } from "../../syntax/tree";
import { execute } from "../flow/execute";
import type { Machine } from "../machine/machine";
import { anyArguments, remembering, restart } from "../machine/start";
import { argumentList, UNKNOWN_ARGUMENTS } from "../state/arguments";
import { definitionsOf, setDefinitions } from "../state/functions";
import { joinValues } from "../state/join";
import { MAX_SAMPLES, SWEEP_STEPS } from "../state/limits";
import { NO_SLOTS } from "../state/slots";
import { copyState, type Definition, type State, UNKNOWN, type Value, type Variable } from "../state/state";
import { globalOf, isForgotten, variableOf } from "../state/variables";
import { functionAround, surveyOf } from "../summaries/survey";
import { runGenerally } from "./general-runs";

// After the script has been followed, the code that was not gets a run with gaps, so that every site has a preview.

export function assignedNames(m: Machine): Set<string> {
  return new Set([...surveyOf(m).assigned.keys(), ...m.recorder.assigned.keys()]);
}

/** The functions as code may find them at any time: each name has every definition that the script gives it. */
export function withAllFunctions(state: State, definitions: Iterable<Definition>): State {
  const all = copyState(state);
  all.functions = NO_SLOTS;
  for (const definition of definitions) {
    const name = encodeUtf8(definition.name);
    const known = definitionsOf(all, name) ?? [];
    if (known.length < MAX_SAMPLES && !known.includes(definition)) setDefinitions(all, name, [...known, definition]);
  }
  return all;
}

function isAmong(value: Value, known: Value): boolean {
  if (value.kind !== "scalar" || known.kind !== "scalar") return value === known;
  const alternatives = alternativesOf(known.text);
  return alternativesOf(value.text).every((text) => alternatives.some((other) => sameText(text, other)));
}

/** What a variable may hold at any time after its assignments. */
function anyTime(m: Machine, last: State, environment: State["otherwise"], name: string): Variable {
  const { count = 0, computedInFunction: computed = false } = surveyOf(m).assigned.get(name) ?? {};
  const history = m.recorder.assigned.get(name);
  if (!history && count === 0) return environment(name);
  const final = globalOf(variableOf(last, name));
  const attributes = final.attributes.replace("r", "");
  if (!history || computed || history.places.size < count || history.values.length > MAX_SAMPLES)
    return { ...UNKNOWN, attributes };
  const [first] = history.values;
  if (first && history.values.length === 1 && history.unconditional) return { ...UNKNOWN, attributes, value: first };
  if (isForgotten(final)) return { ...UNKNOWN, attributes };
  const value = history.values.reduce(
    (known, other) => (isAmong(other, known) ? known : joinValues(other, known, name, {})),
    final.value,
  );
  return { ...UNKNOWN, attributes, value };
}

export function sweepList(m: Machine, base: State, list: List): void {
  let follows = false;
  for (const command of list) {
    if (m.recorder.visited.has(command)) {
      follows = false;
      continue;
    }
    if (!follows || m.state.ended) {
      const owner = functionAround(m, command);
      restart(m, base, owner ? anyArguments(m, owner) : argumentList([], true));
      m.control.frame = { scope: { names: new Set() }, function: undefined };
      m.control.loop = { outer: undefined };
    }
    execute(m, command);
    follows = true;
  }
}

/** A shell that is true of any time after the script's assignments, given the `last` one. */
export function anyTimeState(m: Machine, last: State, environment: State["otherwise"]): State {
  const otherwise = remembering((name) => anyTime(m, last, environment, name));
  const definitions = [...m.recorder.definitions, ...surveyOf(m).definitions];
  const state = withAllFunctions({ ...last, variables: NO_SLOTS, otherwise }, definitions);
  return { ...state, arguments: UNKNOWN_ARGUMENTS, status: "unknown", lastArgument: undefined };
}

/** Yields wherever the work can be put aside. Returns the state that the code was run from. */
export function* sweep(m: Machine, environment: State["otherwise"]): Generator<void, State> {
  const last = m.state;
  m.budget.sweepDeadline = m.budget.steps + SWEEP_STEPS + (m.script.source.text.length >> 3);
  yield* runGenerally(m);
  const base = anyTimeState(m, last, environment);
  m.control.supposing = true;
  const { visited } = m.recorder;
  const wasVisited = (command: Command): boolean => visited.has(command);
  for (const list of surveyOf(m).lists.filter((commands) => !commands.every(wasVisited))) {
    const { steps } = m.budget;
    sweepList(m, base, list);
    if (m.budget.steps > steps) yield;
  }
  return base;
}
