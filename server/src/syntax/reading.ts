import type { ParsedScript } from "unbash";
import type { Source } from "../bytes/source";
import type { SyntaxFeature } from "../dialects/syntax";
import { endOf, type TextFrame, startOf } from "./frame";
import type { Command, List, Site, Unread } from "./tree";

export const MAX_NESTING = 200;
export const TOO_DEEP = `this statement nests deeper than the limit of ${MAX_NESTING} levels`;

export interface Fault {
  /** An offset in the file. */
  readonly at: number;
  readonly message: string;
}

/** A place that may be the cause of a later fault. */
export interface Suspect {
  readonly at: number;
  /**
   * `runaway`: a quote that seems to close where another was meant to open. `mispaired`: a bracket or compound command
   * that seems to have taken the end of another. `long`: anything else that spans lines.
   */
  readonly kind: "runaway" | "long" | "unclosed" | "mispaired";
}

/** What stands for a line that was blanked to get past an error. The command spans the line. */
export interface Blanked {
  readonly command: Command;
  readonly sites: readonly Site[];
  readonly features: readonly SyntaxFeature[];
}

/** What is gathered while one line of a script is lowered from unbash's tree to ours. */
export interface Reading {
  readonly source: Source;
  readonly features: Set<SyntaxFeature>;
  readonly sites: Site[];
  readonly faults: Fault[];
  readonly suspects: Suspect[];
  /** It comes after a syntax error. */
  readonly recovered: boolean;
  /** Lowers the commands of a substitution. */
  readonly nested: (reading: Reading, frame: TextFrame, script: ParsedScript) => List;
  readonly blanks: readonly Blanked[];
  depth: number;
  backticks: number;
  /** How many substitutions of any kind are open. */
  substitutions: number;
  /** The end in the file of the last here-doc's body or terminator. */
  documentsEnd: number;
}

export function fault(reading: Reading, frame: TextFrame, at: number, message: string): void {
  reading.faults.push({ at: startOf(frame, at), message: message.startsWith("maximum ") ? TOO_DEEP : message });
}

export function faultsOf(reading: Reading, frame: TextFrame, script: ParsedScript): void {
  for (const error of script.errors ?? []) fault(reading, frame, error.pos, error.message);
}

/** Whether one more level would pass the limit, which is then reported. */
export function isTooDeep(reading: Reading, frame: TextFrame, at: number): boolean {
  if (reading.depth < MAX_NESTING) return false;
  fault(reading, frame, at, TOO_DEEP);
  return true;
}

/**
 * Bash parses backticks and here-docs only when it expands them, so an error in them is not one of the script.
 * Gives the message of such an error in place of the result.
 */
export function deferred<T extends object>(reading: Reading, read: () => T): T | string {
  const faults = reading.faults.length;
  const sites = reading.sites.length;
  const result = read();
  const first = reading.faults[faults];
  if (!first || reading.faults.at(-1)?.message === TOO_DEEP || first.message === TOO_DEEP) return result;
  reading.faults.length = faults;
  reading.sites.length = sites;
  reading.features.add("deferred-error");
  return first.message;
}

export function broken({ source }: Reading, frame: TextFrame, from: number, to: number, reason: string): Command {
  return { kind: "broken", source, start: startOf(frame, from), end: endOf(frame, to), reason };
}

export function unread(
  { source }: Reading,
  frame: TextFrame,
  from: number,
  to: number,
  reason: string,
  parts: Unread["parts"] = [],
): Unread {
  return { kind: "unread", source, start: startOf(frame, from), end: endOf(frame, to), reason, parts };
}

const NOTHING: readonly never[] = [];

/** An array that grew by `push` has room for 17, which would make up most of a tree. */
export function trimmed<T>(items: readonly T[]): readonly T[] {
  return items.length === 0 ? NOTHING : items.slice();
}
