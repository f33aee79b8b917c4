import type { Bytes } from "../../bytes/encoding";
import type { Status, Truth } from "../../bytes/field";
import type { Span } from "../../bytes/source";
import type { Text } from "../../bytes/text";
import type { CommandOf } from "../../syntax/tree";
import type { Arguments } from "./arguments";
import type { Chunk } from "./chunks";
import type { Descriptor } from "./destination";
import type { Files } from "./files";
import type { Names, Slots } from "./slots";

export type { Arguments };

export type Value =
  | { readonly kind: "unset" }
  /** With `maybeUnset`, `text` is what `$name` gives either way. */
  | {
      readonly kind: "scalar";
      readonly text: Text;
      readonly maybeUnset?: boolean | undefined;
      /** For `OPTIND`: how far into a cluster such as `-ab` getopts has come. Assigning the variable resets that. */
      readonly cluster?: number;
    }
  /** In the order of the indexes. */
  | { readonly kind: "indexed"; readonly items: ReadonlyMap<number, Text> }
  | { readonly kind: "associative"; readonly items: ReadonlyMap<Bytes, Text> }
  /** Any of the above. `inherited`: as the script got it. */
  | { readonly kind: "unknown"; readonly inherited?: boolean };

/** The bindings that end with a call, or with a command that has assignments before it. */
export interface Scope {
  readonly names: Set<string>;
  /** It holds the assignments before a command. */
  readonly temporary?: boolean;
  /** After `local -`: the options to go back to, and whether every path has run it. */
  options?: { readonly saved: State["options"]; readonly certain: boolean };
}

export interface Variable {
  readonly value: Value;
  /**
   * The letters of `declare`, and `?` where they are unknown, which makes every value assigned to it a gap.
   * With `m` it may be an array, whose other elements an assignment would leave. With `j` it may be an integer.
   */
  readonly attributes: string;
  readonly local?: Local | undefined;
  /** Its last assignment, lost with a stage of a pipeline. */
  readonly lostAt?: Span | undefined;
}

export interface Local {
  readonly scope: Scope;
  readonly shadowed: Variable;
  /** Only some paths made it local, so an assignment may have reached `shadowed`. */
  readonly perhaps?: boolean | undefined;
}

export type Definition = CommandOf<"function">;

/** It stays on the list when it is removed: a function that was read while it stood has it built in. */
export interface Alias {
  /** `null` once it is removed; `undefined` if that, or its text, is not known. */
  readonly text: Bytes | null | undefined;
  /** The one text that it has ever had. */
  readonly only: Bytes | undefined;
}

/** A shell at one point of a script. The fields are replaced, never changed, so a shallow copy is a snapshot. */
export interface State {
  readonly names: Names;
  variables: Slots<Variable>;
  /** The variables that have no slot yet. */
  otherwise: (name: string) => Variable;
  /** Each name's possible definitions; `undefined` among them is "none". */
  functions: Slots<readonly (Definition | undefined)[]>;
  aliases: ReadonlyMap<string, Alias>;
  arguments: Arguments;
  /** Absent is off. */
  options: ReadonlyMap<string, Truth>;
  status: Status;
  /** Just after a pipeline: the status of each stage. */
  stageStatuses: readonly Status[] | undefined;
  /** `$_`, where it is known. */
  lastArgument: Text | undefined;
  descriptors: ReadonlyMap<number, Descriptor>;
  outputs: Slots<Chunk>;
  /** What is left to read. */
  inputs: Slots<Text>;
  files: Files;
  /** The working folder, once the script has moved to one that is known. */
  directory: string | undefined;
  /** A trap may run when this shell exits: its code, where that is certain. */
  exitTrap: Bytes | boolean;
  /** The first setting that is not modelled, such as an alias of unknown name. It is assumed to change nothing. */
  unmodelled: Span | undefined;
  /** The first code that ran unseen. It is assumed to leave variables, options and functions alone. */
  unseen: Span | undefined;
  /** Nothing reaches this point. */
  ended: boolean;
}

export const UNSET: Variable = { value: { kind: "unset" }, attributes: "", local: undefined, lostAt: undefined };
export const UNKNOWN: Variable = { ...UNSET, value: { kind: "unknown" } };
export const INHERITED: Variable = { ...UNSET, value: { kind: "unknown", inherited: true } };
export function allUnknown(): Variable {
  return UNKNOWN;
}

export function copyState(state: State): State {
  // Spelled out, since this is the interpreter's hottest allocation and a spread is several times slower.
  return {
    names: state.names,
    variables: state.variables,
    otherwise: state.otherwise,
    functions: state.functions,
    aliases: state.aliases,
    arguments: state.arguments,
    options: state.options,
    status: state.status,
    stageStatuses: state.stageStatuses,
    lastArgument: state.lastArgument,
    descriptors: state.descriptors,
    outputs: state.outputs,
    inputs: state.inputs,
    files: state.files,
    directory: state.directory,
    exitTrap: state.exitTrap,
    unmodelled: state.unmodelled,
    unseen: state.unseen,
    ended: state.ended,
  };
}

export function withStatus(state: State, status: Status): State {
  const copy = copyState(state);
  copy.status = status;
  return copy;
}

/** A path that is not taken. */
export function ended(state: State): State {
  if (state.ended) return state;
  const copy = copyState(state);
  copy.ended = true;
  return copy;
}

export function mayBeAlias(aliases: State["aliases"], name: string): boolean {
  return aliases.has(name) && aliases.get(name)?.text !== null;
}

export function optionOf(state: State, name: string): Truth {
  return state.options.has(name) && state.options.get(name);
}

export function setOption(state: State, name: string, on: Truth): void {
  if (optionOf(state, name) !== on) state.options = new Map(state.options).set(name, on);
}

export function succeeded(status: Status): Truth {
  return status === "unknown" ? undefined : status === 0;
}

export function statusOf(truth: Truth): Status {
  return truth === undefined ? "unknown" : Number(!truth);
}
