import type { Span } from "../../bytes/source";
import type { Assignment, Command, Simple, Word } from "../../syntax/tree";
import { type Node, walk } from "../../syntax/walk";
import { forgetName, NAME } from "../assign";
import type { Machine } from "../machine";
import { type Definition, UNKNOWN_ARGUMENTS } from "../state/state";
import { MATCH_VARIABLES } from "./conditional";
import { DECLARERS } from "./invocation";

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
  /** Those of them that it plainly makes arrays. */
  readonly arrays: Set<string>;
  /** The names of its commands, which may be functions, each with its first arguments that could name a variable. */
  readonly commands: Map<string, Set<string>>;
  /** The arguments of `set`, `shopt` and their kin. */
  readonly options: Set<string>;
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

/** The builtins that take variables' names, each with its options whose argument is no name. */
const NAMERS = new Map([
  ["read", /^-\w*[dinNptu]$/],
  ["mapfile", /^-\w*[dnOsuCc]$/],
  ["readarray", /^-\w*[dnOsuCc]$/],
  ["unset", /^$/],
  ["getopts", /^getopts$/],
]);
const IMPLIED = new Map([
  ["read", ["REPLY"]],
  ["mapfile", ["MAPFILE"]],
  ["readarray", ["MAPFILE"]],
  ["getopts", ["OPTARG", "OPTIND"]],
  ["cd", ["PWD", "OLDPWD"]],
]);
const CHANGERS = new Set([
  ...DECLARERS,
  ...NAMERS.keys(),
  ...IMPLIED.keys(),
  ..."printf let eval source . set shopt setopt unsetopt shift exit exec kill trap".split(" "),
]);
const ARITHMETIC_TARGET =
  /(?:\+\+|--)\s*([A-Za-z_]\w*)|\b([A-Za-z_]\w*)(?:\[[^[\]]*\])?\s*(?:\+\+|--|(?:[-+*/%&|^]|<<|>>)?=(?!=))/g;
/** A word without one of these holds none of the nodes that `scan` looks for. */
const MAY_ACT = /[(`[=]/;
const ASSIGNED_NAME = /(?<![\w$])([A-Za-z_]\w*)(?:\[[^[\]]*\])?\+?=/g;

function note({ assigned, functionEnd }: Effects, name: string, at: Span, kind: "integer" | "literal" | "other"): void {
  const entry = assigned.get(name) ?? { at, integer: true, computedInFunction: false, count: 0 };
  entry.integer &&= kind === "integer";
  entry.computedInFunction ||= kind !== "literal" && at.start < functionEnd;
  entry.count++;
  assigned.set(name, entry);
}

function noteArithmetic(effects: Effects, { text }: Word, at: Span): void {
  if (!/=|\+\+|--/.test(text)) return;
  for (const match of text.matchAll(ARITHMETIC_TARGET)) note(effects, match[1] ?? match[2] ?? "", at, "integer");
}

function noteAssignment(effects: Effects, assignment: Assignment): void {
  const { name, value, append, index } = assignment;
  if (index ?? value.kind === "array") effects.arrays.add(name);
  const whole = value.kind === "word" && !append && !index ? value : undefined;
  const typed = whole?.parts.every((part) => part.kind === "ansi") === true || whole?.plain !== undefined;
  note(
    effects,
    name,
    assignment,
    typed ? "literal" : whole?.parts.length === 1 && whole.parts[0]?.kind === "arithmetic" ? "integer" : "other",
  );
}

function noteName(effects: Effects, word: Word): void {
  const name = /^["']?([A-Za-z_]\w*)(["']?$|["']?[=[])/.exec(word.text)?.[1];
  if (name !== undefined) note(effects, name, word, "other");
  else if (word.plain === undefined) effects.anyVariable = true;
}

/** The variables that a piece of code plainly assigns, where it cannot be parsed. */
function mentionedIn(code: string): string[] {
  const takesNames = /\b(read|unset|for|printf|local|declare|typeset|let|mapfile|getopts)\b|\(\(/.test(code);
  return [...code.matchAll(takesNames ? /(?<![\w${])([A-Za-z_]\w*)/g : ASSIGNED_NAME)].map((match) => match[1] ?? "");
}

export function forgetMentioned(m: Machine, code: string): void {
  for (const name of mentionedIn(code)) forgetName(m, name);
  if (/\b(set|shift)\b/.test(code)) m.state.arguments = UNKNOWN_ARGUMENTS;
}

function noteCommand(effects: Effects, command: Simple, name: string, args: readonly Word[]): void {
  let operands = effects.commands.get(name);
  if (!operands) effects.commands.set(name, (operands = new Set()));
  if (args[0] && NAME.test(args[0].text)) operands.add(args[0].text);
  if (!CHANGERS.has(name)) return;
  for (const implied of IMPLIED.get(name) ?? []) note(effects, implied, command, "other");
  const skips = NAMERS.get(name);
  if (skips) {
    const names = args.filter((_, index) => !skips.test(args[index - 1]?.text ?? name));
    for (const word of name === "getopts" ? names.slice(0, 1) : names) noteName(effects, word);
    if (/^(mapfile|readarray)$/.test(name) || (name === "read" && args.some(({ text }) => /^-\w*a/.test(text))))
      for (const { text } of names) effects.arrays.add(text);
  } else if (DECLARERS.has(name)) {
    // Exporting a variable, or making it read-only, leaves its value.
    for (const word of args) if (!/^(export|readonly)$/.test(name) || !NAME.test(word.text)) noteName(effects, word);
    effects.anyVariable ||= name !== "export" && args.some(({ text }) => /^-\w*n/.test(text));
  } else if (name === "printf") {
    if (args[0]?.plain === "-v" && args[1]) noteName(effects, args[1]);
  } else if (name === "let") {
    for (const word of args) noteArithmetic(effects, word, word);
  } else if (name === "eval" || name === "source" || name === ".") {
    effects.evaluates = true;
    for (const word of args) for (const mentioned of mentionedIn(word.text)) note(effects, mentioned, word, "other");
    effects.arguments ||= args.some(({ text }) => /\b(set|shift)\b/.test(text));
  } else if (/^(set|shopt|(un)?setopt)$/.test(name)) {
    const operands = args.findIndex(
      ({ text }, index) => text === "--" || !(/^[-+]/.test(text) || /^[-+]\w*o$/.test(args[index - 1]?.text ?? "")),
    );
    effects.arguments ||= name === "set" && operands >= 0;
    for (const { text } of name === "set" && operands >= 0 ? args.slice(0, operands) : args) effects.options.add(text);
  }
  effects.arguments ||= name === "shift";
  effects.exits ||= name === "exit" || name === "exec" || name === "kill";
  effects.rewires ||=
    name === "trap" || (name === "exec" && command.redirects.some(({ descriptor = 1 }) => descriptor === 1));
}

function noteSimple(effects: Effects, command: Simple): void {
  if (command.words.length === 0) for (const assignment of command.assignments) noteAssignment(effects, assignment);
  if (command.words.length === 0) return;
  const words: Word[] = [];
  for (const word of command.words) {
    if (word.kind === "assignment") noteAssignment(effects, word);
    else if (words.length > 0 || (word.plain !== "command" && word.plain !== "builtin")) words.push(word);
  }
  const name = words[0]?.plain;
  if (name !== undefined) noteCommand(effects, command, name, words.slice(1));
}

/** With `everywhere`, also in subshells and in the functions that are defined. `meet` hears of the nodes on the way. */
export function scan(root: Node | readonly Node[], everywhere: boolean, meet?: (node: Node) => void): Effects {
  const effects: Effects = {
    assigned: new Map(),
    arrays: new Set(),
    commands: new Map(),
    options: new Set(),
    definitions: [],
    functionEnd: 0,
    arguments: false,
    anyVariable: false,
    evaluates: false,
    rewires: false,
    exits: false,
  };
  walk(root, (node) => {
    if (node.kind === "word") return node.plain === undefined && MAY_ACT.test(node.text);
    if (node.kind === "literal") return false;
    meet?.(node);
    switch (node.kind) {
      case "simple":
        return noteSimple(effects, node);
      case "for":
      case "select":
        if (NAME.test(node.name.text)) note(effects, node.name.text, node.name, "other");
        return true;
      case "parameter":
        if (node.operation?.kind === "default" && node.operation.operator === "=")
          note(effects, node.name, node, "other");
        if (node.index) noteArithmetic(effects, node.index, node);
        return true;
      case "arithmetic":
      case "arithmetic-command":
        return noteArithmetic(effects, node.expression, node);
      case "arithmetic-for":
        for (const word of [node.initial, node.condition, node.update]) noteArithmetic(effects, word, word);
        return true;
      case "conditional":
        if (node.source.text.slice(node.start, node.end).includes("=~"))
          note(effects, MATCH_VARIABLES[0] ?? "", node, "other");
        return true;
      case "function":
        effects.definitions.push(node as Definition);
        effects.functionEnd = Math.max(effects.functionEnd, node.end);
        return everywhere;
      case "subshell":
      case "substitution":
      case "process":
      case "background":
        return everywhere;
      default:
        return true;
    }
  });
  return effects;
}

const effectsByCommand = new WeakMap<Command, Effects>();

export function effectsOf(command: Command): Effects {
  const effects = effectsByCommand.get(command) ?? scan(command, false);
  effectsByCommand.set(command, effects);
  return effects;
}
