import { encloses, type Span } from "../../bytes/source";
import type { Line, List, Script } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import type { Machine } from "../machine/machine";
import type { Assigned, Effects } from "../state/effects";
import type { Definition } from "../state/state";
import { scan } from "./scan";

/** What a whole script holds, by its text alone. It is the same for every shell. */
export interface Survey extends Pick<Effects, "assigned" | "definitions"> {
  /** It has `eval`, `source`, or a command whose name is computed. */
  readonly computesCommands: boolean;
  /** Every list of commands, each before those inside it. */
  readonly lists: readonly List[];
}

/** A top-level line keeps its survey through the edits of other lines. */
const surveys = new WeakMap<Script | Line, Survey>();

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

function surveyOfLine(m: Machine, line: Line): Survey {
  let survey = surveys.get(line);
  if (survey) return survey;
  const lists: List[] = [];
  const { assigned, definitions, runners, evaluates } = scan(m, line.commands, true, (node) => addLists(lists, node));
  surveys.set(line, (survey = { assigned, definitions, computesCommands: evaluates || runners.size > 0, lists }));
  return survey;
}

function addAssigned(all: Survey["assigned"], more: Assigned, name: string): void {
  const known = all.get(name);
  const computedInFunction = more.computedInFunction || known?.computedInFunction === true;
  all.set(name, known ? { ...known, count: known.count + more.count, computedInFunction } : more);
}

export function surveyOf(m: Machine): Survey {
  const { script } = m;
  let survey = surveys.get(script);
  if (survey) return survey;
  const parts = script.lines.map((line) => surveyOfLine(m, line));
  const assigned: Survey["assigned"] = new Map();
  for (const part of parts) part.assigned.forEach((each, name) => addAssigned(assigned, each, name));
  survey = {
    assigned,
    definitions: parts.flatMap(({ definitions }) => definitions),
    computesCommands: parts.some(({ computesCommands }) => computesCommands),
    lists: [script.lines.flatMap(({ commands }) => commands), ...parts.flatMap(({ lists }) => lists)],
  };
  surveys.set(script, survey);
  return survey;
}

/** The innermost function that holds a place. */
export function functionAround(m: Machine, at: Span): Definition | undefined {
  return surveyOf(m).definitions.findLast((definition) => encloses(definition, at));
}
