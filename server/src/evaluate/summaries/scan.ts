import type { Span } from "../../bytes/source";
import type { Assignment, Command, Condition, Simple, Word } from "../../syntax/tree";
import { type Node, walk } from "../../syntax/walk";
import type { Machine } from "../machine/machine";
import { type Effects, MATCH_VARIABLES, noEffects, note, noteArithmetic, noteAttributes } from "../state/effects";
import type { Definition } from "../state/state";
import { NAME } from "../state/variables";

// Collects the effects of a piece of code from its tree, without running it.

/** A word without one of these holds none of the nodes that `scan` looks for. */
const MAY_ACT = /[(`[=]|\+\+|--/;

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

function noteCommand(m: Machine, effects: Effects, command: Simple, name: string, args: readonly Word[]): void {
  const others = effects.commands.get(name);
  if (others) others.push(command);
  else effects.commands.set(name, [command]);
  m.runner.builtins.get(name)?.effects?.(effects, command, name, args);
}

function noteSimple(m: Machine, effects: Effects, command: Simple): void {
  if (command.words.length === 0) for (const assignment of command.assignments) noteAssignment(effects, assignment);
  if (command.words.length === 0) return;
  if (command.assignments.length > 0) effects.prefixed.push(command);
  const words: Word[] = [];
  for (const word of command.words) {
    if (word.kind === "assignment") noteAssignment(effects, word);
    else if (words.length > 0 || (word.plain !== "command" && word.plain !== "builtin")) words.push(word);
  }
  const name = words[0]?.plain;
  if (name !== undefined) noteCommand(m, effects, command, name, words.slice(1));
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
export function scan(
  m: Machine,
  root: Node | readonly Node[],
  everywhere: boolean,
  meet?: (node: Node) => void,
): Effects {
  const effects = noEffects();
  walk(root, (node) => {
    if (node.kind === "word") return node.plain === undefined && MAY_ACT.test(node.text);
    if (node.kind === "literal") return false;
    meet?.(node);
    switch (node.kind) {
      case "simple":
        return noteSimple(m, effects, node);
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
        return everywhere;
      case "background":
        // zsh runs all but the last of these in the shell itself.
        return everywhere || node.command.kind === "and-or";
      default:
        return true;
    }
  });
  return effects;
}

const effectsByCommand = new WeakMap<Command, Effects>();

export function effectsOf(m: Machine, command: Command): Effects {
  const effects = effectsByCommand.get(command) ?? scan(m, command, false);
  effectsByCommand.set(command, effects);
  return effects;
}
