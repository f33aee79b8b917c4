import type { Span } from "../../bytes/source";
import type { Gap, Piece, Text } from "../../bytes/text";
import type { Dialect } from "../../dialects/dialect";
import type { Feature, Quirk } from "../../dialects/language";
import type { Command, Script, Simple, Site } from "../../syntax/tree";
import type { World } from "../run/evaluation";
import type { Status } from "../../bytes/field";
import type { Readings } from "../flow/aliases";
import type { Callees, GeneralRuns } from "../summaries/entries";
import type { Summary } from "../summaries/summary";
import type { Widening } from "../summaries/widening";
import { stepsFor } from "../state/limits";
import { misreadSites } from "../run/misread";
import type { Call, Event, Reach, ShellEvent } from "../state/record";
import { newRecorder, type Recorder, recordHappening } from "./recorder";
import type { Definition, Scope, State, Value } from "../state/state";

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

/** A run for the `sites` keeps no probes, and does not follow the script's own standard output and error. */
export type Detail = "all" | "sites";

/** One run of the interpreter over a script, in one shell. */
export interface Machine {
  readonly script: Script;
  readonly dialect: Dialect;
  readonly world: World;
  readonly detail: Detail;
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
  generalising: GeneralRuns | undefined;
  supposing: boolean;

  steps: number;
  /** The step after which no more loops and calls are followed. */
  deadline: number;
  sweepDeadline: number;
  depth: number;
  forks: number;
  streams: number;
  readonly spending: Map<Definition, Spending>;
  /** The functions with a call that was not followed, and those that a trap calls. */
  skipped: Callees | undefined;
  trapped: Callees | undefined;
  /** The code of the traps, by each word in it. */
  readonly traps: Map<string, string>;
  /** `export -f`, `set -a` or one of their kin has given a function an attribute. */
  marksFunctions: boolean;
  /** The names whose assignment before a command may have outlasted it. bash keeps that like a local of the callers. */
  readonly outlasting: Set<string>;
  readonly summaries: Map<Definition, Summary>;
  readonly widenings: Map<Command, Widening>;
  /** The output of each `<(…)`, by the gap that stands for its file name. */
  readonly processes: Map<Piece, Text>;
  /** The inputs of which the shell may hold a part, so that other programs do not get it. */
  readonly readAhead: Set<Text>;
  /** The values of `IFS` to which ksh's `read` may have added a newline, until it is assigned again. */
  readonly readWith: Set<Value>;
  readonly readings: Readings;
  readonly sourced: Map<string, Script | undefined>;
  /** The texts that `eval` has run. */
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
  detail: Detail,
): Machine {
  return {
    script,
    dialect,
    world,
    detail,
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
    generalising: undefined,
    supposing: false,
    summaries: new Map(),
    steps: 0,
    deadline: stepsFor(script.source.text),
    sweepDeadline: 0,
    depth: 0,
    forks: 0,
    streams: 2,
    spending: new Map(),
    skipped: undefined,
    trapped: undefined,
    traps: new Map(),
    marksFunctions: false,
    outlasting: new Set(),
    widenings: new Map(),
    processes: new Map(),
    readAhead: new Set(),
    readWith: new Set(),
    readings: { starts: [], settings: [] },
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
