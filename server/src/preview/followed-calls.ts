import { joinTexts } from "../bytes/join";
import { encloses, type Span } from "../bytes/source";
import type { Text } from "../bytes/text";
import {
  type Destination,
  type Evaluation,
  followCall,
  type FollowedCall,
  type Probe,
  routeOf,
  type Trace,
} from "../evaluate/interpreter";
import { type Instance, type Outcome, outcomeOfAll } from "./outcome";

// The call of a function such as `log` or `die`: what it writes, and where.

interface Main {
  readonly destination: Destination;
  readonly text: Text;
  /** It is the output of one command in the function, not all that goes to that place. */
  readonly isOnePart?: boolean;
}

interface Followed extends Instance {
  readonly followed: FollowedCall;
  /** The one that `text` is. */
  readonly main: Main;
}

export interface Calls {
  readonly runs: readonly Followed[];
  /** It runs more often than these. */
  readonly more: boolean;
  readonly outcome: Outcome;
}

const remembered = new WeakMap<object, WeakMap<Trace, Calls | undefined>>();

export function tellsSomething(text: Text): boolean {
  return text.some((piece) => piece.kind === "known" || (piece.choice?.sides.some(tellsSomething) ?? piece.via));
}

/** Whether a text holds some of what the call was given. */
function carries(text: Text, call: Span): boolean {
  return text.some((piece) =>
    piece.kind === "gap" && piece.choice
      ? piece.choice.sides.some((side) => carries(side, call))
      : piece.origin && encloses(call, piece.origin),
  );
}

/** What the call is for: the output that holds its arguments. That may lie behind a branch, in a file or in a pipe. */
function mainOf({ writes, sites }: FollowedCall, call: Span): Main | undefined {
  const inner = [...sites.values()]
    .flatMap(({ runs }) => runs)
    .filter(({ destination }) => !/^(?:capture|discarded)$/.test(routeOf(destination).to))
    .map(({ destination, output }) => ({ destination, text: output, isOnePart: true }));
  const outputs: Main[] = [...writes, ...inner];
  return (
    outputs.find(({ text }) => carries(text, call)) ?? outputs.find(({ text }) => tellsSomething(text)) ?? writes[0]
  );
}

function follow(evaluation: Evaluation, trace: Trace, { at, more }: Probe): Calls | undefined {
  const runs: Followed[] = [];
  for (const { event, call, reach } of trace.happenings) {
    if (event.at !== at || event.kind !== "command" || event.runs !== "function") continue;
    const followed = followCall(evaluation, trace, event);
    const main = followed && mainOf(followed, at);
    if (!followed || !main) return undefined;
    runs.push({ text: main.text, call, reach, followed, main });
  }
  if (runs.length === 0) return undefined;
  const summary = runs
    .map(({ text }) => text)
    .reduce((a, b) => joinTexts(a, b, { name: "differs between runs", byExpansion: true }));
  return { runs, more, outcome: { ...outcomeOfAll(runs, more), summary } };
}

/** `undefined` if it is no call, or too long a one to be followed by itself. */
export function callsAt(evaluation: Evaluation, trace: Trace, probe: Probe): Calls | undefined {
  if (probe.kind !== "call") return undefined;
  const byTrace = remembered.get(probe.at) ?? new WeakMap<Trace, Calls | undefined>();
  if (!byTrace.has(trace)) remembered.set(probe.at, byTrace.set(trace, follow(evaluation, trace, probe)));
  return byTrace.get(trace);
}
