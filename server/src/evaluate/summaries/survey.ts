import { encloses, type Span } from "../../bytes/source";
import type { List, Script } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import type { Machine } from "../machine/machine";
import type { Effects } from "../state/effects";
import type { Definition } from "../state/state";
import { scan } from "./scan";

/** What a whole script holds, by its text alone. It is the same for every shell. */
export interface Survey extends Pick<Effects, "assigned" | "definitions" | "runners" | "evaluates"> {
  /** Every list of commands, each before those inside it. */
  readonly lists: readonly List[];
}

const surveys = new WeakMap<Script, Survey>();

function addLists(lists: List[], node: Node): void {
  switch (node.kind) {
    case "if":
      for (const { condition, body } of node.branches) lists.push(condition, body);
      if (node.otherwise) lists.push(node.otherwise);
      return;
    case "case":
      for (const { body } of node.items) lists.push(body);
      return;
    case "while":
      return void lists.push(node.condition, node.body);
    case "and-or":
      for (const command of node.commands) lists.push([command]);
      return;
    case "function":
      return void lists.push([node.body]);
    case "for":
    case "select":
    case "arithmetic-for":
    case "group":
    case "subshell":
    case "substitution":
    case "process":
      return void lists.push(node.body);
    default:
  }
}

export function surveyOf(m: Machine): Survey {
  const { script } = m;
  let survey = surveys.get(script);
  if (survey) return survey;
  const commands = script.lines.flatMap((line) => line.commands);
  const lists: List[] = [commands];
  const { assigned, definitions, runners, evaluates } = scan(m, commands, true, (node) => addLists(lists, node));
  surveys.set(script, (survey = { assigned, definitions, runners, evaluates, lists }));
  return survey;
}

/** The innermost function that holds a place. */
export function functionAround(m: Machine, at: Span): Definition | undefined {
  return surveyOf(m).definitions.findLast((definition) => encloses(definition, at));
}
