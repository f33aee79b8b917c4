import type { Status } from "../../bytes/field";
import type { Frame, Jump } from "../state/control";
import { joinAll, joinStates } from "../state/join";
import { copyState, ended, type State, withStatus } from "../state/state";
import type { Machine } from "./machine";

// Paths that part, and where they meet again.

/** Takes both paths from the present state, and joins them. */
export function branch(m: Machine, left: () => void, right?: () => void): void {
  const before = copyState(m.state);
  m.budget.forks++;
  m.control.uncertainty++;
  left();
  const after = m.state;
  m.state = before;
  right?.();
  m.control.uncertainty--;
  m.state = joinStates(after, m.state);
}

/** Runs `body`, then `restore` on every path that leaves it, by a jump too. */
export function guarded(m: Machine, body: () => void, restore: (state: State) => void): void {
  const first = m.control.jumps.length;
  body();
  restore(m.state);
  for (let index = first; index < m.control.jumps.length; index++) {
    const jump = m.control.jumps[index];
    if (jump) restore(jump.state);
  }
}

/** Removes and returns the paths that have jumped to `target` since the jump numbered `first`. */
export function takeJumps(m: Machine, first: number, kind: Jump["kind"], target: Jump["target"]): State[] {
  if (m.control.jumps.length === first) return [];
  const taken: State[] = [];
  for (const jump of m.control.jumps.splice(first)) {
    if (jump.kind === kind && jump.target === target) taken.push(jump.state);
    else m.control.jumps.push(jump);
  }
  return taken;
}

export function jump(m: Machine, kind: Jump["kind"], target: Jump["target"], status: Status): void {
  m.state.lastArgument = undefined;
  if (m.control.uncertainty > 0) m.learned.partings++;
  m.control.jumps.push({ kind, target, state: withStatus(m.state, status) });
  m.state.ended = true;
}

/** Runs `body` as something that `return` leaves, and undoes `undo` on every way out. The ways that `goesOn` refuses end. */
export function inFrame(
  m: Machine,
  frame: Frame,
  body: () => void,
  undo: (state: State) => void,
  goesOn?: (state: State) => boolean,
): void {
  const { frame: outer } = m.control;
  const first = m.control.jumps.length;
  m.control.frame = frame;
  guarded(m, body, undo);
  m.control.frame = outer;
  const returned = takeJumps(m, first, "return", frame);
  const last = m.state;
  if (!goesOn || returned.length === 0) m.state = joinAll(returned, last);
  else m.state = joinAll([...returned, last].filter(goesOn), ended(last));
}
