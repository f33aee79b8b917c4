import { runBody } from "../flow/calls";
import type { Machine } from "../machine/machine";
import { forgetOptions } from "../machine/options";
import { anyArguments, restart } from "../machine/start";
import { UNKNOWN_ARGUMENTS } from "../state/arguments";
import { definitionsOf } from "../state/functions";
import type { Callees, GeneralRuns } from "../state/learned";
import { mapSlots } from "../state/slots";
import { copyState, type Definition, type State } from "../state/state";
import { forgetAllVariables, forgetVariable } from "../state/variables";
import { asEntered, requireRun } from "../summaries/entries";
import { effectsOf } from "../summaries/scan";

// One run of each function that had a call not followed stands for all such calls.

/** From this run of one function on, no variable is known at its start; and at the last, no option that may change. */
const FORGETFUL_RUN = 4;
const LAST_RUN = 6;

/** What the functions and their callees plainly assign is forgotten at once, which saves finding that out run by run. */
function sharedEntry(m: Machine, { definitions, entry }: Callees): State {
  const state = copyState(entry);
  state.variables = mapSlots(state.variables, asEntered);
  const running = new Set(definitions);
  for (const { body } of running) {
    const { assigned, commands } = effectsOf(m, body);
    for (const name of assigned.keys()) forgetVariable(state, name);
    for (const name of commands.keys())
      for (const callee of definitionsOf(state, name) ?? []) if (callee) running.add(callee);
  }
  return state;
}

function requireAll(m: Machine, runs: GeneralRuns, callees: Callees | undefined): void {
  if (!callees) return;
  const entry = (runs.current = sharedEntry(m, callees));
  for (const definition of callees.definitions) requireRun(runs, definition, entry);
}

function runGeneral(m: Machine, runs: GeneralRuns, definition: Definition, count: number): void {
  const entry = copyState(runs.entries.get(definition) ?? runs.current);
  if (count >= FORGETFUL_RUN) forgetAllVariables(entry);
  if (count === LAST_RUN) forgetOptions(m, entry);
  runs.entries.set(definition, (runs.current = entry));
  restart(m, entry, UNKNOWN_ARGUMENTS);
  runBody(m, definition, anyArguments(m, definition));
}

/** Yields after each run. */
export function* runGenerally(m: Machine): Generator<void> {
  const runs: GeneralRuns = { entries: new Map(), due: new Set(), current: m.state };
  const counts = new Map<Definition, number>();
  m.control.generalising = runs;
  m.control.uncertainty = m.control.repeating = 1;
  requireAll(m, runs, m.learned.skipped);
  do {
    for (const definition of runs.due) {
      const count = (counts.get(definition) ?? 0) + 1;
      counts.set(definition, count);
      runs.due.delete(definition);
      if (count <= LAST_RUN) runGeneral(m, runs, definition, count);
      yield;
    }
    // A trap may run during any of the others, so these come last.
    requireAll(m, runs, m.learned.trapped);
  } while (runs.due.size > 0);
  m.control.uncertainty = m.control.repeating = 0;
}
