import type { Status } from "../../bytes/field";
import type { Span } from "../../bytes/source";
import type { Command, Simple } from "../../syntax/tree";
import type { GeneralRuns } from "./learned";
import type { Call, Event } from "./record";
import type { Scope, State } from "./state";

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
  readonly files: State["files"];
  readonly status: Status;
  readonly at: Span | undefined;
}

/** Where a run stands: the constructs that are open around the running command, and the paths that have left them. */
export interface Control {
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
  /** The command in a `$(…)` whose failure fails the assignment around it, so that `set -e` ends the script. */
  fatal: Command | undefined;
  /** The last command that stood after `!`. */
  negated?: Command;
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
  depth: number;
  /** The number of the next stream to be opened. */
  streams: number;
  /** The files being sourced, and how many `eval`s are running. */
  readonly sourcing: string[];
  evaluating: number;
}

/** Between two top-level lines, nothing is open. What is left of the lines `before` is taken over. */
export function controlAtRest(before?: Control): Control {
  return {
    jumps: [],
    exits: before?.exits.slice() ?? [],
    loop: undefined,
    frame: undefined,
    call: undefined,
    subshell: undefined,
    stage: undefined,
    tested: false,
    fatal: undefined,
    interrupted: undefined,
    command: undefined,
    events: [],
    substitutionStatus: undefined,
    uncertainty: 0,
    repeating: 0,
    generalising: undefined,
    supposing: false,
    depth: 0,
    streams: before?.streams ?? 2,
    sourcing: [],
    evaluating: 0,
  };
}
