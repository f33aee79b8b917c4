import type { Truth } from "../../bytes/field";
import type { Source, Span } from "../../bytes/source";
import type { Piece, Text } from "../../bytes/text";
import type { Command, Script, Simple } from "../../syntax/tree";
import type { Effects } from "./effects";
import type { FileName } from "./files-names";
import type { Definition, State, Value } from "./state";

// What a run finds out as it goes. It holds for every path, so it is never joined or undone.

/** What a function and all that it calls may change, while the functions are `functions`. */
export interface Summary extends Pick<
  Effects,
  | "anyVariable"
  | "evaluates"
  | "rewires"
  | "exits"
  | "definitions"
  | "attributes"
  | "outer"
  | "calculated"
  | "descriptors"
  | "runners"
  | "evaluated"
> {
  readonly functions: State["functions"];
  readonly names: Set<string>;
  /** The operands of `export` and its kin, which can make `v=1 f` outlast the call, and in zsh set what is unset. */
  readonly declared: Set<string>;
  /** The variables that are assigned before a command, and end with it unless it declares them. */
  readonly prefixes: Set<string>;
  /** The commands that change options, aliases or functions, by their text. */
  readonly settings: Map<string, Simple>;
  moves: boolean;
}

/** What a loop is known to change: at first by its text, and then by what its turns did. */
export interface Widening {
  /** For each variable, whether it stays an integer. */
  readonly names: Map<string, boolean>;
  /** The references that a turn points elsewhere. */
  readonly references: Set<string>;
  arguments: boolean;
  everything: boolean;
}

/** Functions with such calls, and a state that is true of them all. */
export interface Callees {
  readonly definitions: Set<Definition>;
  entry: State;
  /** The state at the latest call. The entry is true of it, so only what has changed since need be looked at. */
  last: State;
}

/** While the general runs are made: where each starts. A run may widen an entry, and that one is then due again. */
export interface GeneralRuns {
  readonly entries: Map<Definition, State>;
  readonly due: Set<Definition>;
  /** The entry of the one that is running. */
  current: State;
}

/** The aliases with which the script's lines were read, from each offset on. */
export interface Readings {
  readonly starts: number[];
  readonly settings: Setting[];
}

export interface Setting {
  readonly aliases: State["aliases"];
  readonly expands: Truth;
}

export function copyValues<Key, Value>(
  map: ReadonlyMap<Key, Value> | undefined,
  copy: (value: Value) => Value,
): Map<Key, Value> {
  const copied = new Map<Key, Value>();
  map?.forEach((value, key) => copied.set(key, copy(value)));
  return copied;
}

export interface Learned {
  /** The functions with a call that was not followed, and those that a trap calls. */
  skipped: Callees | undefined;
  trapped: Callees | undefined;
  /** The code of the traps, by each word in it. */
  readonly traps: Map<string, string>;
  /** `export -f`, `set -a` or one of their kin has given a function an attribute. */
  marksFunctions: boolean;
  /** Some variable may or may not have been exported, so `declare -p` cannot give its letters. */
  exportsUnsure: boolean;
  /** The names whose assignment before a command may have outlasted it. bash keeps that like a local of the callers. */
  readonly outlasting: Set<string>;
  /** How often a path has left the others, by `exit`, `return` or their kin, under a condition that is not known. */
  partings: number;
  readonly summaries: Map<Definition, Summary>;
  readonly widenings: Map<Command, Widening>;
  /** The output of each `<(…)`, by the gap that stands for its file name. */
  readonly processes: Map<Piece, Text>;
  /** The inputs of which the shell may hold a part, so that other programs do not get it. */
  readonly readAhead: Set<Text>;
  /** The values of `IFS` to which ksh's `read` may have added a newline, until it is assigned again. */
  readonly readWith: Set<Value>;
  /** The names of the unknown values that have been put in a variable; `$1` stands for any of the script's arguments. */
  readonly held: Set<string>;
  readonly readings: Readings;
  readonly sourced: Map<string, Script | undefined>;
  /** Those of them that a directive names, and those that were taken to lie beside the script, with the command. */
  readonly named: Set<string>;
  readonly guessed: Map<Source, Span>;
  /** The command that first ran each sourced file, and each text of `eval` or `trap`. */
  readonly entered: Map<Source, Span>;
  /** The texts that `eval` has run. */
  readonly evaluated: Map<string, Script>;
  readonly files: {
    /** The last segments of the paths that the script writes to: such a file is not sourced from the disk. */
    readonly names: Set<string>;
    /** The keys of the files whose content has been used, once for each use. */
    readonly read: string[];
    /** The first two working folders that a variable has been given. */
    readonly folders: FileName[];
    /** By key: the caveat under which a word such as `$SUDO` let the file be written. */
    readonly assumed: Map<string, string>;
  };
}

function copyCallees(callees: Callees | undefined): Callees | undefined {
  return callees && { ...callees, definitions: new Set(callees.definitions) };
}

function copyWidening(widening: Widening): Widening {
  return { ...widening, names: new Map(widening.names), references: new Set(widening.references) };
}

/** A copy that shares nothing that a run changes; with no `from`, the start of a run. */
export function newLearned(from?: Learned): Learned {
  return {
    skipped: copyCallees(from?.skipped),
    trapped: copyCallees(from?.trapped),
    traps: new Map(from?.traps),
    marksFunctions: from?.marksFunctions ?? false,
    exportsUnsure: from?.exportsUnsure ?? false,
    outlasting: new Set(from?.outlasting),
    partings: from?.partings ?? 0,
    summaries: new Map(from?.summaries),
    widenings: copyValues(from?.widenings, copyWidening),
    processes: new Map(from?.processes),
    readAhead: new Set(from?.readAhead),
    readWith: new Set(from?.readWith),
    held: new Set(from?.held),
    readings: { starts: from?.readings.starts.slice() ?? [], settings: from?.readings.settings.slice() ?? [] },
    sourced: new Map(from?.sourced),
    named: new Set(from?.named),
    guessed: new Map(from?.guessed),
    entered: new Map(from?.entered),
    evaluated: new Map(from?.evaluated),
    files: {
      names: new Set(from?.files.names),
      read: from?.files.read.slice() ?? [],
      folders: from?.files.folders.slice() ?? [],
      assumed: new Map(from?.files.assumed),
    },
  };
}
