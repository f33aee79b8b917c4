import { gap } from "../../bytes/text";
import type { Machine } from "../machine";
import { joinSettings } from "../state/join";
import { mergeSlots } from "../state/slots";
import { copyState, type State } from "../state/state";
import { forgetInputs, writeEverywhere } from "../state/streams";
import { forgetVariable, globalOf } from "../state/variables";

// After an error bash skips the rest of the line and goes on, so whatever stands there may not have happened.

/** `start` is the shell before the line, and `interrupted` at the line's first error. */
export function joinInterrupted(m: Machine, start: State, interrupted: State): void {
  if (m.state.ended) {
    m.state = copyState(start);
    writeEverywhere(m.state, gap("output of a line that an error cut short"));
  }
  // The error undoes the calls and redirections around it.
  const skipped = copyState(interrupted);
  if (m.state.arguments !== interrupted.arguments) skipped.arguments = start.arguments;
  if (m.state.descriptors !== interrupted.descriptors) skipped.descriptors = start.descriptors;
  const state = (m.state = joinSettings(m.state, skipped));
  mergeSlots(interrupted.variables, state.variables, (before, after, slot) => {
    const name = state.names.names[slot] ?? "";
    if (globalOf(before ?? interrupted.otherwise(name)).value !== after?.value && !after?.local)
      forgetVariable(state, name);
    return before;
  });
  if (state.inputs !== start.inputs) forgetInputs(state);
  state.status = "unknown";
  state.lastArgument = undefined;
}
