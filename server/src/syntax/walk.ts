import type { ArrayValue, Assignment, Command, Condition, Operation, Part, Redirect, Word } from "./tree";

/** Whatever has a `kind` and a span. */
export type Node = Command | Word | Part | Assignment | ArrayValue | Redirect;

type Visit = (node: Node) => void;

function each(nodes: readonly (Node | undefined)[] | undefined, visit: Visit): void {
  if (!nodes) return;
  // An iterator would cost more than most visits do, until this is optimised.
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    if (node) visit(node);
  }
}

function eachOperand(operation: Operation | undefined, visit: Visit): void {
  if (!operation) return;
  if ("pattern" in operation && operation.pattern) visit(operation.pattern);
  if ("word" in operation) visit(operation.word);
  if (operation.kind === "slice") each([operation.offset, operation.length], visit);
}

function eachTested(condition: Condition, visit: Visit): void {
  switch (condition.kind) {
    case "unary":
      return visit(condition.operand);
    case "binary":
      return each([condition.left, condition.right], visit);
    case "not":
      return eachTested(condition.operand, visit);
    case "and":
    case "or":
      for (const operand of condition.operands) eachTested(operand, visit);
  }
}

/** In source order, except that a simple command has its assignments first and its redirections last. */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case "literal":
    case "broken":
      return;
    case "word":
    case "double":
    case "unread":
      return each(node.parts, visit);
    case "simple":
      each(node.assignments, visit);
      each(node.words, visit);
      return each(node.redirects, visit);
    case "parameter":
      if (node.index) visit(node.index);
      return eachOperand(node.operation, visit);
    case "ansi":
    case "heredoc":
    case "function":
      return visit(node.body);
    case "substitution":
    case "process":
    case "group":
    case "subshell":
      return each(node.body, visit);
    case "arithmetic":
    case "arithmetic-command":
      return visit(node.expression);
    case "assignment":
      if (node.index) visit(node.index);
      return visit(node.value);
    case "array":
      for (const { key, value } of node.elements) each([key, value], visit);
      return;
    case "redirect":
      return visit(node.target);
    case "herestring":
      return visit(node.word);
    case "pipeline":
      return each(node.stages, visit);
    case "not":
    case "time":
    case "background":
    case "coproc":
      return visit(node.command);
    case "and-or":
      return each(node.commands, visit);
    case "redirected":
      visit(node.command);
      return each(node.redirects, visit);
    case "if":
      for (const { condition, body } of node.branches) {
        each(condition, visit);
        each(body, visit);
      }
      return each(node.otherwise, visit);
    case "case":
      visit(node.word);
      for (const { patterns, body } of node.items) {
        each(patterns, visit);
        each(body, visit);
      }
      return;
    case "while":
      each(node.condition, visit);
      return each(node.body, visit);
    case "for":
    case "select":
      visit(node.name);
      each(node.words, visit);
      return each(node.body, visit);
    case "arithmetic-for":
      each([node.initial, node.condition, node.update], visit);
      return each(node.body, visit);
    case "conditional":
      return eachTested(node.condition, visit);
  }
}

/** Visits each node before its children. `false` from `visit` skips them. */
export function walk(root: Node | readonly Node[], visit: (node: Node) => unknown): void {
  const enter: Visit = (node) => {
    if (visit(node) !== false) forEachChild(node, enter);
  };
  if ("kind" in root) enter(root);
  else each(root, enter);
}
