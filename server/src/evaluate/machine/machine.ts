import type { Status } from "../../bytes/field";
import type { Span } from "../../bytes/source";
import type { Gap, Text } from "../../bytes/text";
import type { Dialect } from "../../dialects/dialect";
import type { Feature, Quirk } from "../../dialects/language";
import type { Command, Line, Part, Script, Simple, Site, Word } from "../../syntax/tree";
import type { Control } from "../state/control";
import type { Effects } from "../state/effects";
import type { Stretch, Use } from "../state/expansion";
import type { Invocation } from "../state/invocation";
import type { Learned } from "../state/learned";
import type { Budget } from "../state/limits";
import type { Reach } from "../state/record";
import type { Recorder } from "../state/recorder";
import type { State } from "../state/state";
import type { World } from "../state/world";

/** A run for the `sites` keeps no probes, and does not follow the script's own standard output and error. */
export type Detail = "all" | "sites";

/** All that is known of one builtin. */
export interface Builtin {
  readonly run: (m: Machine, call: Invocation) => Status;
  /** Notes what it may change, by the text of its arguments, for code that is not followed. */
  readonly effects?: (effects: Effects, command: Simple, name: string, args: readonly Word[]) => void;
  /** It changes options, aliases or functions, or the working folder. */
  readonly changes?: "settings" | "folder";
  /** An error in it ends a POSIX shell, and assignments before it stay. */
  readonly special?: boolean;
  /** It takes any argument, or says for itself when it complains. */
  readonly lenient?: boolean;
  /** It cuts up its arguments in place, so `$_` is not what it was given. */
  readonly cutsArguments?: boolean;
}

/** The ways back into the interpreter: a word may hold a command or another word, and a builtin may run code. */
export interface Runner {
  readonly command: (m: Machine, command: Command) => void;
  readonly lines: (m: Machine, lines: readonly Line[], outermost: boolean) => void;
  /** Runs a builtin or a program, as `command` does. */
  readonly call: (m: Machine, call: Invocation) => Status;
  readonly word: (m: Machine, word: Word, parts: readonly Part[], use: Use, quoted?: boolean) => Stretch[];
  readonly calculate: (m: Machine, expression: Text, at: Span) => bigint | undefined;
  readonly builtins: ReadonlyMap<string, Builtin>;
}

/** What a run is given. */
export interface Setup {
  readonly script: Script;
  readonly dialect: Dialect;
  readonly world: World;
  readonly detail: Detail;
  readonly runner: Runner;
  readonly misread: (site: Site) => boolean;
  /** The value that was given for a gap. */
  readonly fill: ((gap: Gap) => Text | undefined) | undefined;
}

/** How far a run has come. */
export interface Progress {
  /** The shell on the path that is being followed. */
  state: State;
  readonly control: Control;
  readonly budget: Budget;
  readonly learned: Learned;
  readonly recorder: Recorder;
}

/** One run of the interpreter over a script, in one shell. */
export interface Machine extends Setup, Progress {}

export function has(m: Machine, feature: Feature): boolean {
  return m.dialect.language.features.has(feature);
}

export function isBash5(m: Machine): boolean {
  return m.dialect.language.family === "bash5";
}

export function isBash(m: Machine): boolean {
  return isBash5(m) || m.dialect.language.family === "bash3";
}

export function isZsh(m: Machine): boolean {
  return m.dialect.language.family === "zsh";
}

export function hasQuirk(m: Machine, quirk: Quirk): boolean {
  return m.dialect.language.quirks.has(quirk);
}

export function reachOf(m: Machine): Reach {
  if (m.control.supposing) return "supposed";
  return m.control.uncertainty > 0 || m.control.jumps.length > 0 ? "possible" : "certain";
}

/** Charges work that grows with the data, so that it counts as many commands would. */
export function charge(m: Machine, units: number): void {
  m.budget.steps += units >> 5;
}
