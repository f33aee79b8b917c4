import { encloses, textOf } from "../../bytes/source";
import type { Command } from "../../syntax/tree";
import type { Machine } from "../machine/machine";
import { forgetOptions } from "../machine/options";
import { type State, UNKNOWN } from "../state/state";
import { functionAround, surveyOf } from "../summaries/survey";
import { runsCommands } from "../words/stretches";
import { sweepList, withAllFunctions } from "./sweep";

// The answer just after an edit in a long script: one function is read by itself, and nothing of an earlier run is used.

const GLANCE_STEPS = 1000;
const DECLARES = /^(readonly|export|declare|typeset)$/;

/** Whether it only gives typed text, or other such variables, to variables that nothing else assigns. */
function setsConstants(m: Machine, command: Command): boolean {
  if (command.kind !== "simple" || command.redirects.length > 0 || runsCommands(command)) return false;
  const [first, ...operands] = command.words;
  if (first && !(first.kind === "word" && DECLARES.test(first.text) && operands.length > 0)) return false;
  const { assigned } = surveyOf(m);
  return [...command.assignments, ...operands].every(
    (word) => word.kind === "assignment" && assigned.get(word.name)?.count === 1,
  );
}

/** A shell that knows the script's functions, and the constants that are set before one is named. What else the script assigns or sets is not known. */
function stateAtAnyCall(m: Machine): State {
  const { assigned, definitions, lists } = surveyOf(m);
  const { otherwise } = m.state;
  m.state.otherwise = (name) => (assigned.has(name) ? UNKNOWN : otherwise(name));
  const functions = new Set(definitions.map(({ name }) => name));
  for (const command of lists[0] ?? []) {
    if (command.kind === "function") continue;
    if (setsConstants(m, command)) m.runner.command(m, command);
    else if (
      textOf(command)
        .match(/[\w:.-]+/g)
        ?.some((word) => functions.has(word))
    )
      break;
    if (m.state.ended) break;
  }
  forgetOptions(m, m.state);
  return withAllFunctions(m.state, definitions);
}

/** Runs the function around an offset, on a new machine. Returns the state that it ran from, if there is one. */
export function glance(m: Machine, offset: number): State | undefined {
  const at = { source: m.script.source, start: offset, end: offset };
  const owner = functionAround(m, at);
  if (!owner) return undefined;
  m.control.supposing = true;
  const base = stateAtAnyCall(m);
  m.budget.sweepDeadline = m.budget.steps + GLANCE_STEPS;
  const isInside = (command: Command): boolean => encloses(owner.body, command);
  for (const list of surveyOf(m).lists) if (list[0] && isInside(list[0])) sweepList(m, base, list);
  return base;
}
