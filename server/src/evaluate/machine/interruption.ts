import { gap } from "../../bytes/text";
import { UNKNOWN_ARGUMENTS } from "../state/arguments";
import { joinDoubting } from "../state/files";
import { joinSettings, joinVariables } from "../state/join";
import { mapSlots, mergeSlots } from "../state/slots";
import { copyState, type State } from "../state/state";
import { forgetInputs, writeEverywhere } from "../state/streams";
import { forgetVariable, globalOf, putVariable } from "../state/variables";
import type { Machine } from "./machine";

// After an error bash skips the rest of the line and goes on, so whatever stands there may not have happened.

/** The line has ended the shell, unless the error came first. */
function revived(end: State, start: State, interrupted: State): State {
  const state = copyState(end);
  state.ended = false;
  state.variables = mapSlots(end.variables, globalOf);
  state.inputs = start.inputs;
  state.outputs = mergeSlots(start.outputs, interrupted.outputs, (before, after) => before && (after ?? before));
  writeEverywhere(state, gap("output of a line that an error cut short"));
  forgetInputs(state);
  return state;
}

/** `start` is the shell before the line, and `interrupted` at the line's first error. */
export function joinInterrupted(m: Machine, start: State, interrupted: State): void {
  const end = m.state.ended ? revived(m.state, start, interrupted) : m.state;
  m.budget.forks++;
  // The error may lie inside a call or a redirection, which it undoes.
  const skipped = copyState(interrupted);
  skipped.arguments = end.arguments === start.arguments ? end.arguments : UNKNOWN_ARGUMENTS;
  if (end.descriptors === start.descriptors) skipped.descriptors = end.descriptors;
  const state = (m.state = joinSettings(end, skipped));
  if (state.descriptors !== start.descriptors) state.descriptors = joinSettings(state, start).descriptors;
  mergeSlots(interrupted.variables, end.variables, (before, after, slot) => {
    const name = state.names.names[slot] ?? "";
    const old = globalOf(before ?? interrupted.otherwise(name));
    if (after && !after.local && old.attributes !== after.attributes)
      putVariable(state, name, joinVariables(after, old, name));
    if (old.value !== after?.value && !after?.local) forgetVariable(state, name);
    return before;
  });
  state.files = joinDoubting(end.files, interrupted.files, "no error cuts short the line that writes it");
  if (state.inputs !== start.inputs) forgetInputs(state);
  state.status = "unknown";
  state.lastArgument = undefined;
}
