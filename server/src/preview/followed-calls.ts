import type { Text } from "../bytes/text";
import { type Evaluation, followCall, type FollowedCall, type Probe, type Trace } from "../evaluate/interpreter";
import { type Instance, type Outcome, outcomeOfAll } from "./outcome";

// The call of a function such as `log` or `die`: what it writes, and where.

type Write = FollowedCall["writes"][number];

interface Followed extends Instance {
  readonly followed: FollowedCall;
  /** The one that `text` is. */
  readonly main: Write;
}

export interface Calls {
  readonly runs: readonly Followed[];
  readonly outcome: Outcome;
}

const remembered = new WeakMap<object, WeakMap<Trace, Calls | undefined>>();

export function tellsSomething(text: Text): boolean {
  return text.some((piece) => piece.kind === "known" || (piece.choice?.sides.some(tellsSomething) ?? piece.via));
}

function follow(evaluation: Evaluation, trace: Trace, { at, more }: Probe): Calls | undefined {
  const runs: Followed[] = [];
  for (const { event, call, reach } of trace.happenings) {
    if (event.at !== at || event.kind !== "command" || event.runs !== "function") continue;
    const followed = followCall(evaluation, trace, event);
    const { writes = [] } = followed ?? {};
    const main = writes.find(({ text }) => tellsSomething(text)) ?? writes[0];
    if (!followed || !main) return undefined;
    runs.push({ text: main.text, call, reach, followed, main });
  }
  return runs.length > 0 ? { runs, outcome: outcomeOfAll(runs, more) } : undefined;
}

/** `undefined` if it is no call, or too long a one to be followed by itself. */
export function callsAt(evaluation: Evaluation, trace: Trace, probe: Probe): Calls | undefined {
  if (probe.kind !== "call") return undefined;
  const byTrace = remembered.get(probe.at) ?? new WeakMap<Trace, Calls | undefined>();
  if (!byTrace.has(trace)) remembered.set(probe.at, byTrace.set(trace, follow(evaluation, trace, probe)));
  return byTrace.get(trace);
}
