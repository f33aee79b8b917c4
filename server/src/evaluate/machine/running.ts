import type { Command, List } from "../../syntax/tree";
import type { Machine } from "./machine";

/** Counts a command as run. What a supposed call runs is still swept, with gaps for its arguments. */
export function visit(m: Machine, command: Command): void {
  m.budget.steps++;
  if (!m.control.supposing || !m.control.call) m.recorder.visited.add(command);
}

export function executeList(m: Machine, list: List): void {
  if (list.length === 0) m.state.status = 0;
  // An iterator would cost more than most commands' dispatch does, until this is optimised.
  for (let index = 0, command = list[0]; command; command = list[++index]) m.runner.command(m, command);
}

export function isSpecialBuiltin(m: Machine, name: string): boolean {
  return m.runner.builtins.get(name)?.special === true;
}
