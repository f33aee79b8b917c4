import type { Span } from "../../bytes/source";
import type { Assignment, Simple, Word } from "../../syntax/tree";
import type { Definition } from "./state";

export interface Assigned {
  /** Its first assignment. */
  readonly at: Span;
  /** It is only ever given the result of arithmetic. */
  integer: boolean;
  /** A function gives it something other than typed text. */
  computedInFunction: boolean;
  count: number;
}

/** What a command may change, by its text alone. */
export interface Effects {
  readonly assigned: Map<string, Assigned>;
  /** The attributes that it gives those of them that outlast it. `+` is for one that it takes away. */
  readonly attributes: Map<string, string>;
  /** Those of them whose hidden bindings it may reach: by `declare -g`, or by `unset`. */
  readonly outer: Map<string, "global" | "unset">;
  /** Those of them that arithmetic assigns, each with whether an expression names a base. */
  readonly calculated: Map<string, boolean>;
  /** Its commands, by name. They may be functions. */
  readonly commands: Map<string, Simple[]>;
  /** The variables that hold the name of one of its commands; `?` is for a name that is computed in another way. */
  readonly runners: Set<string>;
  /** The typed texts of its `eval`s, and the words in those that are computed. */
  readonly texts: Set<string>;
  readonly mentioned: Set<string>;
  /** The variables whose values go into the computed ones. */
  readonly evaluated: Set<string>;
  /** Its commands with assignments before them, which may outlast the command. */
  readonly prefixed: Simple[];
  /** The descriptors that `exec` redirects. */
  readonly descriptors: Set<number>;
  readonly definitions: Definition[];
  /** While scanning: where the last of them ends. */
  functionEnd: number;
  arguments: boolean;
  /** It assigns a variable whose name is computed. */
  anyVariable: boolean;
  /** It has `eval` or `source`. */
  evaluates: boolean;
  /** It redirects the shell itself, or sets a trap, so that later output cannot be followed. */
  rewires: boolean;
  exits: boolean;
}

export function noEffects(): Effects {
  return {
    assigned: new Map(),
    attributes: new Map(),
    outer: new Map(),
    calculated: new Map(),
    commands: new Map(),
    runners: new Set(),
    texts: new Set(),
    mentioned: new Set(),
    evaluated: new Set(),
    prefixed: [],
    descriptors: new Set(),
    definitions: [],
    functionEnd: 0,
    arguments: false,
    anyVariable: false,
    evaluates: false,
    rewires: false,
    exits: false,
  };
}

const ARITHMETIC_TARGET =
  /(?:\+\+|--)\s*([A-Za-z_]\w*)|\b([A-Za-z_]\w*)(?:\[[^[\]]*\])?\s*(?:\+\+|--|(?:[-+*/%&|^]|<<|>>)?=(?!=))/g;
const COMPUTED_TARGET = /(\+\+|--)\s*\$|(\$\w+|\})\s*(\+\+|--|([-+*/%&|^]|<<|>>)?=(?!=))/;
const ASSIGNED_NAME = /(?<![\w$])([A-Za-z_]\w*)(?:\[[^[\]]*\])?\+?=/g;

export function note(
  { assigned, functionEnd }: Effects,
  name: string,
  at: Span,
  kind: "integer" | "literal" | "other",
): void {
  const entry = assigned.get(name) ?? { at, integer: true, computedInFunction: false, count: 0 };
  entry.integer &&= kind === "integer";
  entry.computedInFunction ||= kind !== "literal" && at.start < functionEnd;
  entry.count++;
  assigned.set(name, entry);
}

export function noteAttributes({ attributes }: Effects, name: string, letters: string): void {
  attributes.set(name, (attributes.get(name) ?? "") + letters);
}

export function noteArithmetic(effects: Effects, { text }: Word, at: Span): void {
  if (!/=|\+\+|--/.test(text)) return;
  effects.anyVariable ||= COMPUTED_TARGET.test(text);
  const hasBase = NAMES_BASE.test(text);
  for (const match of text.matchAll(ARITHMETIC_TARGET)) {
    const name = match[1] ?? match[2] ?? "";
    note(effects, name, at, "integer");
    effects.calculated.set(name, hasBase || effects.calculated.get(name) === true);
  }
}

/** The variables that a piece of code plainly assigns, where it cannot be parsed. */
export function mentionedIn(code: string): string[] {
  const takesNames = /\b(read|unset|for|printf|local|declare|typeset|let|mapfile|getopts)\b|\(\(/.test(code);
  return [...code.matchAll(takesNames ? /(?<![\w${])([A-Za-z_]\w*)/g : ASSIGNED_NAME)].map((match) => match[1] ?? "");
}

/** The variable that an operand of `declare` or `unset` names. */
export function nameIn(word: Word | Assignment): string | undefined {
  return word.kind === "assignment" ? word.name : /^["']?([A-Za-z_]\w*)/.exec(word.text)?.[1];
}

export const NAMES_BASE = /#|0[xb]/i;

/** Where bash and zsh leave what a regular expression matched. */
export const MATCH_VARIABLES = ["BASH_REMATCH", "MATCH", "MBEGIN", "MEND", "match", "mbegin", "mend"];
