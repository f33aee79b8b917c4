import { labelOf, lineOf, type Span } from "../bytes/source";
import { type Gap, gap, type Piece, type Text } from "../bytes/text";
import type { Dialect } from "../dialects/dialect";
import type { Feature, Quirk } from "../dialects/language";
import type { Command, Script, Simple, Site } from "../syntax/tree";
import type { World } from "./evaluation";
import type { Status } from "./field";
import type { Summary } from "./flow/skipped";
import type { Widening } from "./flow/widening";
import { MAX_STEPS } from "./limits";
import { misreadSites } from "./misread";
import type { Call, Event, Reach, ShellEvent } from "./record";
import { newRecorder, type Recorder, recordHappening } from "./recorder";
import { joinStates } from "./state/join";
import { copyState, type Definition, type Scope, type State, withStatus } from "./state/state";
import { complain, forgetInputs, write, writeAnything, writeEverywhere } from "./state/streams";
import { forgetAllVariables } from "./state/variables";

/** A function's call, or a sourced file. */
export interface Frame {
  /** Where `local` binds; absent in a file sourced outside any function. */
  readonly scope: Scope | undefined;
  readonly function: string | undefined;
}

export interface Loop {
  readonly outer: Loop | undefined;
}

/** A path that has left by `break`, `continue` or `return`, and waits for its target to end. */
export interface Jump {
  readonly kind: "break" | "continue" | "return";
  readonly target: Loop | Frame;
  readonly state: State;
}

/** A path on which the shell, or the subshell, has ended. */
export interface Exit {
  readonly outputs: State["outputs"];
  readonly inputs: State["inputs"];
  readonly status: Status;
  readonly at: Span | undefined;
}

/** How much of the budget a function has had. */
export interface Spending {
  steps: number;
  forks: number;
  /** When its outermost running call began. */
  runningSince: number | undefined;
}

/** One run of the interpreter over a script, in one shell. */
export interface Machine {
  readonly script: Script;
  readonly dialect: Dialect;
  readonly world: World;
  readonly recorder: Recorder;
  readonly misread: ReadonlySet<Site>;
  /** The value that was given for a gap. */
  readonly fill: ((gap: Gap) => Text | undefined) | undefined;
  state: State;

  jumps: Jump[];
  exits: Exit[];
  loop: Loop | undefined;
  frame: Frame | undefined;
  call: Call | undefined;
  /** The frame in which the running subshell began: `return` there ends the subshell. */
  subshell: { readonly frame: Frame | undefined } | undefined;
  /** The running stage of a pipeline, and its descriptors that are pipes. */
  stage: { readonly command: Command; readonly piped: readonly number[] } | undefined;
  /** The status is tested, so `set -e` does not apply. */
  tested: boolean;
  /** The variables at the first error of this line, after which bash skips the rest of it. */
  interrupted: State | undefined;

  command: Simple | undefined;
  events: Event[];
  /** The status of the running command's last `$(…)`. */
  substitutionStatus: Status | undefined;

  /** How many unknown conditions, and loops of unknown length, are around this point. */
  uncertainty: number;
  repeating: number;
  /** Running the functions whose calls were not followed, and then the code that nothing runs. */
  generalising: boolean;
  supposing: boolean;

  steps: number;
  /** The step after which no more loops and calls are followed. */
  deadline: number;
  sweepDeadline: number;
  depth: number;
  forks: number;
  streams: number;
  readonly spending: Map<Definition, Spending>;
  /** The functions with a call that was not followed, and a state that is true of all such calls. */
  readonly skipped: Set<Definition>;
  /** A trap calls one of them. */
  trapped: boolean;
  skippedFrom: { last: State; entry: State } | undefined;
  readonly summaries: Map<Definition, Summary>;
  readonly widenings: Map<Command, Widening>;
  /** The output of each `<(…)`, by the gap that stands for its file name. */
  readonly processes: WeakMap<Piece, Text>;
  readonly sourced: Map<string, Script | undefined>;
  readonly evaluated: Map<string, Script>;
  /** The files being sourced, and how many `eval`s are running. */
  readonly sourcing: string[];
  evaluating: number;
  /** The last segments of the paths that the script writes to: such a file is not sourced from the disk. */
  readonly writtenFiles: Set<string>;
}

export function newMachine(
  script: Script,
  dialect: Dialect,
  world: World,
  state: State,
  fill: Machine["fill"],
): Machine {
  return {
    script,
    dialect,
    world,
    recorder: newRecorder(script),
    misread: misreadSites(script, dialect, world),
    fill,
    state,
    jumps: [],
    exits: [],
    loop: undefined,
    frame: undefined,
    call: undefined,
    subshell: undefined,
    stage: undefined,
    tested: false,
    interrupted: undefined,
    command: undefined,
    events: [],
    substitutionStatus: undefined,
    uncertainty: 0,
    repeating: 0,
    generalising: false,
    supposing: false,
    summaries: new Map(),
    steps: 0,
    deadline: MAX_STEPS + (script.source.text.length >> 3),
    sweepDeadline: 0,
    depth: 0,
    forks: 0,
    streams: 2,
    spending: new Map(),
    skipped: new Set(),
    trapped: false,
    skippedFrom: undefined,
    widenings: new Map(),
    processes: new WeakMap(),
    sourced: new Map(),
    evaluated: new Map(),
    sourcing: [],
    evaluating: 0,
    writtenFiles: new Set(),
  };
}

export function has(m: Machine, feature: Feature): boolean {
  return m.dialect.language.features.has(feature);
}

export function hasQuirk(m: Machine, quirk: Quirk): boolean {
  return m.dialect.language.quirks.has(quirk);
}

export function reachOf(m: Machine): Reach {
  if (m.supposing) return "supposed";
  return m.uncertainty > 0 || m.jumps.length > 0 ? "possible" : "certain";
}

export function emit(m: Machine, event: ShellEvent): void {
  m.events.push(event);
  recordHappening(m, event);
}

/** Charges work that grows with the data, so that it counts as many commands would. */
export function charge(m: Machine, units: number): void {
  m.steps += units >> 5;
}

/** The shell may end here; the present path goes on. */
export function mayExit(m: Machine, status: Status, at: Span | undefined): void {
  let { state } = m;
  if (state.ended) return;
  if (state.exitTrap) writeEverywhere((state = copyState(state)), gap("the EXIT trap"));
  const exit = {
    outputs: state.outputs,
    inputs: state.inputs,
    status: state.exitTrap ? "unknown" : status,
    at,
  } as const;
  const last = m.exits.at(-1);
  if (last?.outputs !== exit.outputs || last.inputs !== exit.inputs || last.status !== exit.status) m.exits.push(exit);
}

export function exit(m: Machine, status: Status, at: Span | undefined): void {
  mayExit(m, status, at);
  m.state.ended = true;
}

/** For some values of a gap, an error ends the shell here. */
export function mayFail(m: Machine, at: Span): void {
  if (m.state.ended) return;
  const { outputs } = m.state;
  complain(m.state);
  mayExit(m, "failure", at);
  m.state.outputs = outputs;
}

/** What stands at `at` is an error or is not modelled: it may print anything, and may end the shell. */
export function doubt(m: Machine, at: Span, reason: string): Text {
  emit(m, { kind: "doubt", at, reason });
  write(m.state, 1, gap(`line ${lineOf(at)}: ${reason}`));
  complain(m.state);
  mayExit(m, "unknown", at);
  m.interrupted ??= copyState(m.state);
  return gap(labelOf(at));
}

/** An error that ends bash at once. Other shells mostly do the same, but not in every context. */
export function fail(m: Machine, at: Span, reason: string): Text {
  if (!has(m, "corners") || m.supposing) return doubt(m, at, reason);
  emit(m, { kind: "doubt", at, reason });
  complain(m.state);
  exit(m, "failure", at);
  return gap(labelOf(at));
}

export function notModelled(m: Machine, at: Span): Text {
  return doubt(m, at, `${labelOf(at)} is not modelled for ${m.dialect.name}`);
}

/** What stands at `at` may change how the shell works, so nothing after it is known. */
export function obscure(m: Machine, at: Span): Status {
  notModelled(m, at);
  forgetAllVariables(m.state);
  m.state.obscured ??= `unknown after ${labelOf(at)}`;
  return "unknown";
}

/** Code that can be seen, but is not followed, may have changed any variable. */
export function pastLimit(m: Machine, at: Span, limit: string): Status {
  doubt(m, at, `${labelOf(at)} is past the limit on ${limit}`);
  forgetAllVariables(m.state);
  return "unknown";
}

/** Code runs that cannot be seen. It may read and write, and is assumed to change nothing else. */
export function runUnseen(m: Machine, at: Span): Status {
  m.state.unseen ??= at;
  if (!m.supposing) m.recorder.unseen.add(at);
  writeAnything(m.state, gap(labelOf(at)));
  forgetInputs(m.state);
  return "unknown";
}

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
  m.jumps.push({ kind, target, state: withStatus(m.state, status) });
  m.state.ended = true;
}
