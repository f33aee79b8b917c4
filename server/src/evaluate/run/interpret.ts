import { lineStarts, type Source, type Span } from "../../bytes/source";
import type { Dialect } from "../../dialects/dialect";
import type { Line, Script } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { finish } from "../commands/code";
import { executeLines } from "../flow/lines";
import { unmodelled } from "../machine/doubts";
import type { Detail, Machine } from "../machine/machine";
import { setFlags } from "../machine/options";
import { fillFrom, startState } from "../machine/start";
import type { Trace } from "../state/record";
import type { State } from "../state/state";
import type { World } from "../state/world";
import { leaveCheckpoint, legacyOf, type Relay, resume } from "./checkpoint";
import { glance } from "./glance";
import { newMachine } from "./runner";
import { sweep } from "./sweep";
import { traceOf } from "./trace";

/** One shell's run over a script, which goes only as far as it is asked to. */
export interface Interpretation {
  readonly whole: () => Trace;
  /** A trace that says all there is to say about the command at an offset, and may end soon after it. */
  readonly around: (offset: number) => Trace;
  /** A trace of the function around an offset alone, if there is one. */
  readonly glance: (offset: number) => Trace | undefined;
  /** Whether the whole trace is still to be made, and likely to take longer than a hover should. */
  readonly isSlow: () => boolean;
  /** Does a little of the work, and returns whether none is left. */
  readonly advance: () => boolean;
}

const STEPS_AT_A_TIME = 1000;
const MAX_AWAITED_STEPS = 2500;

/** Whether the command at an offset has run, outside any function: then nothing later can run it again. */
function isSettled(m: Machine, line: Line, offset: number): boolean {
  let found = false;
  let settled = true;
  walk(line.commands, (node) => {
    if (offset < node.start || node.end <= offset) return false;
    if (node.kind === "function" || (node.kind === "simple" && !m.recorder.visited.has(node))) settled = false;
    found ||= node.kind === "simple";
    return settled;
  });
  return found && settled;
}

function firstLineOf(source: Source): Span {
  return { source, start: 0, end: (lineStarts(source)[1] ?? source.text.length + 1) - 1 };
}

/** `flags` are the letters after the shell's name in the shebang. */
export function interpret(
  script: Script,
  dialect: Dialect,
  world: World,
  flags: string,
  detail: Detail,
  relay?: Relay,
): Interpretation {
  function start(): Machine {
    const machine = newMachine(script, dialect, world, startState(dialect, world, detail), fillFrom(world), detail);
    if (!setFlags(machine, flags)) unmodelled(machine, firstLineOf(script.source));
    return machine;
  }
  const m = start();
  let detailed: Trace | undefined;
  const inDetail = (): Trace => (detailed ??= interpret(script, dialect, world, flags, "all").whole());
  const { lines } = script;

  const environment = m.state.otherwise;
  const terms = [flags, detail, m.budget.deadline].join();
  const legacy = relay && legacyOf(relay, dialect.name);
  const resumed = legacy?.checkpoints.findLastIndex((checkpoint) => resume(m, checkpoint, terms)) ?? -1;
  legacy?.checkpoints.splice(resumed + 1);
  let next = legacy?.checkpoints[resumed]?.lines ?? 0;
  const { exits } = m.control;
  let partial: Trace | undefined;
  let finished: Trace | undefined;
  let sweeping: Generator<void, State> | undefined;

  function runWhile(goesOn: (line: Line) => boolean): void {
    for (let line = lines[next]; line && goesOn(line); line = lines[++next]) {
      partial = undefined;
      if (legacy) leaveCheckpoint(m, legacy, next, next === relay.edited, terms);
      executeLines(m, [line], true);
    }
  }

  /** Gives the whole trace, unless the step numbered `until` comes first. */
  function runUntil(until: number): Trace | undefined {
    runWhile(() => m.budget.steps < until);
    if (finished ?? next < lines.length) return finished;
    if (!sweeping) finish(m, m.state.status, undefined);
    sweeping ??= sweep(m, environment);
    partial = undefined;
    while (m.budget.steps < until) {
      const { done, value } = sweeping.next();
      if (done && legacy) legacy.steps = m.budget.steps;
      if (done) return (finished = traceOf(m, exits, inDetail, () => value));
    }
    return undefined;
  }

  function whole(): Trace {
    let trace = finished;
    while (!trace) trace = runUntil(Infinity);
    return trace;
  }

  return {
    whole,
    around(offset: number): Trace {
      if (sweeping) return whole();
      runWhile(({ start }) => start <= offset);
      const line = lines.findLast(({ start }) => start <= offset);
      return line && isSettled(m, line, offset)
        ? (partial ??= traceOf(m, [], inDetail, () => whole().anyTime))
        : whole();
    },
    glance(offset: number): Trace | undefined {
      const quick = start();
      const base = glance(quick, offset);
      return base && traceOf(quick, [], inDetail, () => base, true);
    },
    isSlow: () => !finished && (legacy?.steps ?? Infinity) > MAX_AWAITED_STEPS,
    advance: () => runUntil(m.budget.steps + STEPS_AT_A_TIME) !== undefined,
  };
}
