import { lineStarts, type Source, type Span } from "../../bytes/source";
import type { Dialect, ShellName } from "../../dialects/dialect";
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
import { type Checkpoint, checkpointOf, resume } from "./checkpoint";
import { newMachine } from "./runner";
import { sweep } from "./sweep";
import { traceOf } from "./trace";

/** One shell's run over a script, which goes only as far as it is asked to. */
export interface Interpretation {
  readonly whole: () => Trace;
  /** A trace that says all there is to say about the command at an offset, and may end soon after it. */
  readonly around: (offset: number) => Trace;
  /** Does a little of the work, and returns whether none is left. */
  readonly advance: () => boolean;
}

const STEPS_AT_A_TIME = 1000;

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

/** Where the runs over the versions of a script leave word for each other. */
export interface Relay {
  readonly checkpoints: Map<ShellName, Checkpoint>;
  /** The index of the line that was edited last, which is likely to be edited again. */
  readonly edited: number;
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
  const m = newMachine(script, dialect, world, startState(dialect, world, detail), fillFrom(world), detail);
  let detailed: Trace | undefined;
  const inDetail = (): Trace => (detailed ??= interpret(script, dialect, world, flags, "all").whole());
  const { lines } = script;

  const environment = m.state.otherwise;
  if (!setFlags(m, flags)) unmodelled(m, firstLineOf(script.source));
  const terms = [flags, detail, m.budget.deadline].join();
  const checkpoint = relay?.checkpoints.get(dialect.name);
  const resumedAt = checkpoint && resume(m, checkpoint, terms) ? checkpoint.lines : 0;
  let next = resumedAt;
  const { exits } = m.control;
  let partial: Trace | undefined;
  let finished: Trace | undefined;
  let sweeping: Generator<void, State> | undefined;

  function runWhile(goesOn: (line: Line) => boolean): void {
    for (let line = lines[next]; line && goesOn(line); line = lines[++next]) {
      partial = undefined;
      const last = lines[next - 1];
      if (last && next === relay?.edited && next > resumedAt)
        relay.checkpoints.set(dialect.name, checkpointOf(m, next, last, terms));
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
    advance: () => runUntil(m.budget.steps + STEPS_AT_A_TIME) !== undefined,
  };
}
