import type { Bytes } from "../../bytes/encoding";
import type { Field, Status } from "../../bytes/field";
import type { Source, Span } from "../../bytes/source";
import type { Text } from "../../bytes/text";
import type { Dialect } from "../../dialects/dialect";
import type { PrintEvent } from "../../printing/printed";
import type { Assignment, Command, Simple, Site, Substitution } from "../../syntax/tree";
import type { Destination, FileDestination } from "./destination";
import type { State } from "./state";

// What the interpreter saw in one shell. Previews, rules and fixes read this, and work out no semantics themselves.
// A span may lie in a sourced file or in the text of an `eval`: compare its `source` with the script's.

/** `possible`: under an unknown condition. `supposed`: in dead code or an uncalled function, with gaps for arguments. */
export type Reach = "certain" | "possible" | "supposed";

/** The calls that led here, innermost first. */
export interface Call {
  readonly name: string;
  readonly at: Span;
  readonly caller: Call | undefined;
}

export type ShellEvent =
  /** An unquoted expansion of known text was split, or lost blanks. `fields` is how many words it gave. */
  | { readonly kind: "split"; readonly at: Span; readonly value: Text; readonly fields: number }
  /** `pattern` is matched against file names. `at` is the expansion that brought its wildcard, or else the word. */
  | { readonly kind: "glob"; readonly at: Span; readonly pattern: Text; readonly expanded: boolean }
  /** `$(…)` removed `count` newlines from the end of `before`. */
  | { readonly kind: "newlines-stripped"; readonly at: Substitution; readonly before: Text; readonly count: number }
  /** `cut`: what followed the NUL went too. */
  | {
      readonly kind: "nul-dropped";
      readonly at: Span;
      readonly by: "substitution" | "$'" | "variable" | "read";
      readonly cut: boolean;
    }
  /** Also `local`, `export` and their kin, and before a command's name. Scalars only. */
  | { readonly kind: "assignment"; readonly at: Assignment; readonly name: string; readonly value: Text }
  /** A command other than echo, printf and print is run. `fields` starts with its name. */
  | {
      readonly kind: "command";
      readonly at: Simple;
      readonly fields: readonly Field[];
      readonly runs: "program" | "function" | "builtin";
      readonly destination: Destination;
      /** The shell as the command finds it: its redirections and the assignments before it are in force. */
      readonly entry: State;
    }
  | {
      readonly kind: "read";
      readonly at: Simple;
      readonly raw: boolean;
      /** The argument of `-d`. */
      readonly delimiter: Field | undefined;
      /** What it took from its input, if that is known. */
      readonly input: Bytes | undefined;
      readonly droppedBackslashes: boolean;
      /** It met the end of input, not its delimiter, and so fails. */
      readonly atEnd: boolean;
      /** `set -e` is on, and nothing tests this command's status. */
      readonly failureExits: boolean;
    }
  /** A command has written to a file, by a redirection or as `tee`, `cp` or `sed -i` does. `at` is the file's name. */
  | {
      readonly kind: "write";
      readonly at: Span;
      readonly command: Command;
      readonly file: FileDestination;
      /** The file's content before the command, and after it. */
      readonly before: () => Text;
      readonly after: () => Text;
      /** It stands for any number of runs, and the contents are those around the first of them. */
      readonly repeats: boolean;
    }
  /** A variable is used, and its last assignment, `assigned`, was lost with the subshell of a pipeline's stage. */
  | { readonly kind: "lost-variable"; readonly at: Span; readonly name: string; readonly assigned: Span }
  /** A program is shown as GNU's, and `text` says how others differ. */
  | { readonly kind: "note"; readonly at: Span; readonly text: string }
  /** Something is not modelled, or is an error in this shell, so that what follows is a gap. */
  | { readonly kind: "doubt"; readonly at: Span; readonly reason: string };

export type Event = ShellEvent | PrintEvent;

/** One execution of a site. */
export interface Run {
  /** Before any pipe or redirection. */
  readonly output: Text;
  readonly status: Status;
  /** What the name stands for. A here-doc or here-string is the `shell`'s own work. */
  readonly provider: "builtin" | "program" | "function" | "alias" | "missing" | "shell";
  /** The arguments after the command's name. */
  readonly fields: readonly Field[];
  /** From the expansion of its own words, then from the command. With alternatives, those of each in turn. */
  readonly events: readonly Event[];
  readonly destination: Destination;
  readonly reach: Reach;
  readonly call: Call | undefined;
  /** The shell just before the site's command; see `replay`. */
  readonly entry: State;
}

export interface SiteRecord {
  /** The first runs that differ from each other; at least one. */
  readonly runs: readonly Run[];
  /** How many runs were followed. They may lie on different paths: see `timesRun`. */
  readonly count: number;
  /** It runs an unknown number of times: in a loop of unknown length, or in calls that were not followed. */
  readonly unbounded: boolean;
  /** Every execution is one of `runs`, with some values in its gaps. */
  readonly complete: boolean;
  /** True of every run. */
  readonly output: Text;
}

/** The bytes seen at a place that is not a site. */
export interface Sample {
  /** A variable's value; the result of `$(…)`; what a call or a pipeline's stage writes to its standard output. */
  readonly value: Text;
  /** For `$(…)`: before newlines and NULs were removed. */
  readonly before?: Text | undefined;
  /** For a call: what it writes to standard error. */
  readonly errors?: Text | undefined;
  /** For a variable: it is not set. */
  readonly unset?: boolean | undefined;
  readonly call: Call | undefined;
  readonly reach: Reach;
}

export interface Probe {
  readonly kind: "parameter" | "assignment" | "substitution" | "call" | "stage";
  /** The node: a `Parameter`, an `Assignment`, a `Substitution` or a `Command`. */
  readonly at: Span;
  /** The first few, in order. */
  readonly samples: readonly Sample[];
  /** There were more, which may differ. */
  readonly more: boolean;
}

/** A shell event, wherever it happened. Each place keeps its first few. */
export interface Happening {
  readonly event: ShellEvent;
  /** The simple command that was being expanded or run. */
  readonly command: Simple | undefined;
  readonly reach: Reach;
  readonly call: Call | undefined;
}

/** A file as the script leaves it, if its writes succeed. */
export interface WrittenFile {
  /** The `file.key` of the destinations that lead to it. */
  readonly key: string;
  readonly path: Text;
  /** True however the script goes: a gap, unless it is `certain`. */
  readonly content: Text;
  readonly certain: boolean;
  /** What it holds under the `caveats`. */
  readonly ifWritten: Text;
  /** Each continues "Assumes that". Those of the gaps in the content are not among them. */
  readonly caveats: readonly string[];
  /** Where the script first writes to it. */
  readonly at: Span;
}

export interface Trace {
  readonly dialect: Dialect;
  /** All that the script writes to standard output. */
  readonly stdout: Text;
  /** What its own commands write to standard error. Programs may add messages of their own. */
  readonly stderr: Text;
  /** In the order in which the script comes to them. One that it removes again is left out. */
  readonly files: readonly WrittenFile[];
  /** Assumptions beyond those of the gaps: code that cannot be seen leaves the script alone. */
  readonly caveats: readonly { readonly at: Span; readonly text: string }[];
  /** Every site of the script, then those that ran in sourced files. */
  readonly sites: ReadonlyMap<Site, SiteRecord>;
  readonly happenings: readonly Happening[];
  /** The probes of the script that cover an offset, innermost first. */
  readonly probesAt: (offset: number) => Probe[];
  /** The caveats of a site's output: those of its gaps, and unseen code that ran before it. */
  readonly caveatsOf: (site: Site) => string[];
  /** The variables that the script, or a file that it sources, assigns anywhere. */
  readonly variables: ReadonlySet<string>;
  readonly functions: ReadonlySet<string>;
  /** How often a site runs, if it runs at all, where that is proven. */
  readonly timesRun: (site: Site) => number | undefined;
  /** Where it is proven: no path of this shell reaches the site, or nothing in this file calls its function. */
  readonly whyNotRun: (site: Site) => "dead" | "uncalled" | undefined;
  /** It is of one function alone, read just after an edit, with gaps for what its callers give it. */
  readonly provisional: boolean;
  /** The shell as code that may run at any time finds it: a trap, or a function that nothing here calls. */
  readonly anyTime: State;
  /** The output commands that could not be analysed at all, and why. Syntax errors are the script's `problems`. */
  readonly skipped: readonly { readonly at: Span; readonly cause: string }[];
  /** The command that first ran a sourced file or the text of an `eval`. */
  readonly enteredAt: (source: Source) => Span | undefined;
  /** What it cost. */
  readonly steps: number;
}
