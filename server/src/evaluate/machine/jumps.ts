import type { Status } from "../../bytes/field";
import type { Jump, Machine } from "./machine";
import { joinStates } from "../state/join";
import { copyState, type State, withStatus } from "../state/state";

// Paths that part, and where they meet again.

/** Takes both paths from the present state, and joins them. */
export function branch(m: Machine, left: () => void, right?: () => void): void {
  const before = copyState(m.state);
  m.forks++;
  m.uncertainty++;
  left();
  const after = m.state;
  m.state = before;
  right?.();
  m.uncertainty--;
  m.state = joinStates(after, m.state);
}

/** Runs `body`, then `restore` on every path that leaves it, by a jump too. */
export function guarded(m: Machine, body: () => void, restore: (state: State) => void): void {
  const first = m.jumps.length;
  body();
  restore(m.state);
  for (let index = first; index < m.jumps.length; index++) {
    const jump = m.jumps[index];
    if (jump) restore(jump.state);
  }
}

/** Removes and returns the paths that have jumped to `target` since the jump numbered `first`. */
export function takeJumps(m: Machine, first: number, kind: Jump["kind"], target: Jump["target"]): State[] {
  if (m.jumps.length === first) return [];
  const taken: State[] = [];
  for (const jump of m.jumps.splice(first)) {
    if (jump.kind === kind && jump.target === target) taken.push(jump.state);
    else m.jumps.push(jump);
  }
  return taken;
}

export function jump(m: Machine, kind: Jump["kind"], target: Jump["target"], status: Status): void {
  m.state.lastArgument = undefined;
  m.jumps.push({ kind, target, state: withStatus(m.state, status) });
  m.state.ended = true;
}
