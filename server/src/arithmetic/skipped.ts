import type { ArithmeticRules } from "../dialects/arithmetic";
import { Doubt, mayReject } from "./numbers";
import type { Expression } from "./parse";

function misbehaves(operator: string, operand: Expression, rules: ArithmeticRules): boolean {
  const checked = operator === "**" || rules.failsWhenSkipping;
  return (
    (checked && mayReject(operator, operand.kind === "number" ? operand.value : undefined)) || leaks(operand, rules)
  );
}

function leaks(expression: Expression, rules: ArithmeticRules): boolean {
  switch (expression.kind) {
    case "number":
    case "gap":
      return false;
    case "variable":
      return !rules.corners && /\W/.test(expression.subscript ?? "");
    case "unary":
      return leaks(expression.operand, rules);
    case "chain":
      return (
        leaks(expression.first, rules) ||
        expression.links.some(({ operator, operand }) => misbehaves(operator, operand, rules))
      );
    case "choice":
      return [expression.condition, expression.yes, expression.no].some((part) => leaks(part, rules));
    case "assign":
      return leaks(expression.target, rules) || misbehaves(expression.operator, expression.operand, rules);
    case "step":
      return leaks(expression.target, rules);
  }
}

/** Shells walk the side that `&&`, `||` or `?:` skips with its variables as 0, and some errors still count there. */
export function checkSkipped(expression: Expression, rules: ArithmeticRules): void {
  if (leaks(expression, rules)) throw new Doubt("an operand that may fail even when it is skipped");
}
