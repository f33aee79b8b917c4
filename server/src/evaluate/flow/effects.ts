import type { Span } from "../../bytes/source";
import type { Assignment, Command, Condition, Redirect, Simple, Word } from "../../syntax/tree";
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
  /** The attributes that it gives those of them that outlast it. `+` is for one that it takes away. */
  readonly attributes: Map<string, string>;
  /** Those of them whose hidden bindings it may reach: by `declare -g`, or by `unset`. */
  readonly outer: Map<string, "global" | "unset">;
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
export const CHANGERS: ReadonlySet<string> = new Set([
  ...DECLARERS,
  ...NAMERS.keys(),
  ...IMPLIED.keys(),
  ..."printf let eval source . set shopt setopt unsetopt shift exit exec kill trap".split(" "),
]);
const ARITHMETIC_TARGET =
  /(?:\+\+|--)\s*([A-Za-z_]\w*)|\b([A-Za-z_]\w*)(?:\[[^[\]]*\])?\s*(?:\+\+|--|(?:[-+*/%&|^]|<<|>>)?=(?!=))/g;
const COMPUTED_TARGET = /(\+\+|--)\s*\$|(\$\w+|\})\s*(\+\+|--|([-+*/%&|^]|<<|>>)?=(?!=))/;
/** A word without one of these holds none of the nodes that `scan` looks for. */
const MAY_ACT = /[(`[=]|\+\+|--/;
const ASSIGNED_NAME = /(?<![\w$])([A-Za-z_]\w*)(?:\[[^[\]]*\])?\+?=/g;

function note({ assigned, functionEnd }: Effects, name: string, at: Span, kind: "integer" | "literal" | "other"): void {
  const entry = assigned.get(name) ?? { at, integer: true, computedInFunction: false, count: 0 };
  entry.integer &&= kind === "integer";
  entry.computedInFunction ||= kind !== "literal" && at.start < functionEnd;
  entry.count++;
  assigned.set(name, entry);
}

function noteAttributes({ attributes }: Effects, name: string, letters: string): void {
  attributes.set(name, (attributes.get(name) ?? "") + letters);
}

function noteArithmetic(effects: Effects, { text }: Word, at: Span): void {
  if (!/=|\+\+|--/.test(text)) return;
  effects.anyVariable ||= COMPUTED_TARGET.test(text);
  for (const match of text.matchAll(ARITHMETIC_TARGET)) note(effects, match[1] ?? match[2] ?? "", at, "integer");
}

function noteAssignment(effects: Effects, assignment: Assignment): void {
  const { name, value, append, index } = assignment;
  if (index ?? value.kind === "array") noteAttributes(effects, name, "a");
  if (index) noteArithmetic(effects, index, assignment);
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

/** The variable that an operand of `declare` or `unset` names. */
export function nameIn(word: Word | Assignment): string | undefined {
  return word.kind === "assignment" ? word.name : /^["']?([A-Za-z_]\w*)/.exec(word.text)?.[1];
}

function noteDeclaration(effects: Effects, command: Simple, name: string, args: readonly Word[]): void {
  // Exporting a variable leaves its value.
  for (const word of args) if (name !== "export" || !NAME.test(word.text)) noteName(effects, word);
  const flags = args.flatMap(({ text }) => (/^[-+]\w+$/.test(text) ? text : [])).join("");
  effects.anyVariable ||= name !== "export" && flags.includes("n");
  const global = flags.includes("g");
  const lasts = global || name === "readonly" || name === "typeset";
  const letters = lasts ? (flags + (name === "readonly" ? "r" : "")).replace(/[^+aAilnru]/g, "") : "";
  for (const target of command.words.slice(1).flatMap((word) => nameIn(word) ?? [])) {
    if (global) effects.outer.set(target, "global");
    if (letters !== "") noteAttributes(effects, target, letters);
  }
}

function noteCode(effects: Effects, name: string, args: readonly Word[]): void {
  effects.evaluates = true;
  for (const word of args) for (const mentioned of mentionedIn(word.text)) note(effects, mentioned, word, "other");
  effects.arguments ||= args.some(({ text }) => /\b(set|shift)\b/.test(text));
  if (name !== "eval") return;
  if (args.every(({ plain }) => plain !== undefined))
    return void effects.texts.add(args.map(({ plain }) => plain).join(" "));
  for (const { text } of args) {
    for (const word of text.split(/[^\w.:$-]+/)) effects.mentioned.add(word);
    for (const [, variable = ""] of text.matchAll(/\$\{?([A-Za-z_]\w*)/g)) effects.evaluated.add(variable);
  }
}

function numbersOf(redirect: Redirect): number[] {
  const { descriptor } = redirect;
  if (descriptor !== undefined) return typeof descriptor === "number" ? [descriptor] : [];
  if (redirect.kind !== "redirect" || redirect.operator.startsWith("<")) return [0];
  return redirect.operator.includes("&") ? [1, 2] : [1];
}

function noteCommand(effects: Effects, command: Simple, name: string, args: readonly Word[]): void {
  const others = effects.commands.get(name);
  if (others) others.push(command);
  else effects.commands.set(name, [command]);
  if (!CHANGERS.has(name)) return;
  for (const implied of IMPLIED.get(name) ?? []) note(effects, implied, command, "other");
  const skips = NAMERS.get(name);
  if (skips) {
    const names = args.filter((_, index) => !skips.test(args[index - 1]?.text ?? name));
    for (const word of name === "getopts" ? names.slice(0, 1) : names) noteName(effects, word);
    if (/^(mapfile|readarray)$/.test(name) || (name === "read" && args.some(({ text }) => /^-\w*a/.test(text))))
      for (const { text } of names) noteAttributes(effects, text, "a");
    if (name === "unset")
      for (const target of names.flatMap((word) => nameIn(word) ?? []))
        if (!effects.outer.has(target)) effects.outer.set(target, "unset");
  } else if (DECLARERS.has(name)) {
    noteDeclaration(effects, command, name, args);
  } else if (name === "printf") {
    const joined = /^-v(\w+)$/.exec(args[0]?.plain ?? "")?.[1];
    if (joined !== undefined) note(effects, joined, command, "other");
    if (args[0]?.plain === "-v" && args[1]) noteName(effects, args[1]);
  } else if (name === "let") {
    for (const word of args) noteArithmetic(effects, word, word);
  } else if (name === "eval" || name === "source" || name === ".") {
    noteCode(effects, name, args);
  } else if (name === "exec") {
    for (const redirect of command.redirects) for (const number of numbersOf(redirect)) effects.descriptors.add(number);
  } else if (name === "set") {
    const operands = args.findIndex(
      ({ text }, index) => text === "--" || !(/^[-+]/.test(text) || /^[-+]\w*o$/.test(args[index - 1]?.text ?? "")),
    );
    effects.arguments ||= operands >= 0;
  }
  effects.arguments ||= name === "shift";
  effects.exits ||= name === "exit" || name === "exec" || name === "kill";
  effects.rewires ||=
    name === "trap" || (name === "exec" && command.redirects.some(({ descriptor = 1 }) => descriptor === 1));
}

function noteSimple(effects: Effects, command: Simple): void {
  if (command.words.length === 0) for (const assignment of command.assignments) noteAssignment(effects, assignment);
  if (command.words.length === 0) return;
  if (command.assignments.length > 0) effects.prefixed.push(command);
  const words: Word[] = [];
  for (const word of command.words) {
    if (word.kind === "assignment") noteAssignment(effects, word);
    else if (words.length > 0 || (word.plain !== "command" && word.plain !== "builtin")) words.push(word);
  }
  const name = words[0]?.plain;
  if (name !== undefined) noteCommand(effects, command, name, words.slice(1));
  else if (words[0] && !words[0].text.includes("/"))
    effects.runners.add(/^"?\$\{?([A-Za-z_]\w*)\}?"?$/.exec(words[0].text)?.[1] ?? "?");
}

/** `[[ a -eq b ]]` evaluates both sides as arithmetic. */
function noteCondition(effects: Effects, condition: Condition, at: Span): void {
  if (condition.kind === "not") noteCondition(effects, condition.operand, at);
  else if (condition.kind === "binary") {
    if (condition.operator === "=~") note(effects, MATCH_VARIABLES[0] ?? "", at, "other");
    if (!/^-(eq|ne|[lg][te])$/.test(condition.operator)) return;
    for (const word of [condition.left, condition.right]) noteArithmetic(effects, word, at);
  } else if (condition.kind !== "unary") for (const operand of condition.operands) noteCondition(effects, operand, at);
}

/** With `everywhere`, also in subshells and in the functions that are defined. `meet` hears of the nodes on the way. */
export function scan(root: Node | readonly Node[], everywhere: boolean, meet?: (node: Node) => void): Effects {
  const effects: Effects = {
    assigned: new Map(),
    attributes: new Map(),
    outer: new Map(),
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
        if (node.operation?.kind === "slice")
          for (const word of [node.operation.offset, node.operation.length])
            if (word) noteArithmetic(effects, word, node);
        return true;
      case "arithmetic":
      case "arithmetic-command":
        return noteArithmetic(effects, node.expression, node);
      case "arithmetic-for":
        for (const word of [node.initial, node.condition, node.update]) noteArithmetic(effects, word, word);
        return true;
      case "conditional":
        noteCondition(effects, node.condition, node);
        return true;
      case "redirect":
      case "heredoc":
      case "herestring":
        if (typeof node.descriptor === "string") note(effects, node.descriptor, node, "other");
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
