import type { Text } from "../bytes/text";
import type { ArithmeticRules } from "../dialects/arithmetic";
import { createMemo, type Memo } from "../matching/memo";
import { forgetAssigned } from "./forget";
import { type ArithmeticHost, flatten, type Subscript } from "./host";
import { Doubt, fitted, mayReject, operate, readNumber } from "./numbers";
import { ANY_GAP, type Expression, INTEGER_GAP, type Link, OTHER_GAP, parseExpression, type Variable } from "./parse";
import { checkSkipped } from "./skipped";

export type { ArithmeticHost, ArithmeticRules, Subscript };

export type ArithmeticResult =
  | { readonly kind: "value"; readonly value: bigint }
  /** Some integer. It `mayFail` on an unknown divisor, say, or on a gap that need not be a number. */
  | { readonly kind: "unknown"; readonly mayFail: boolean }
  /** An error in this shell, or something that is not modelled. */
  | { readonly kind: "doubt"; readonly reason: string };

/** `undefined` is an unknown integer. */
type Value = bigint | undefined;

interface Run {
  readonly host: ArithmeticHost;
  readonly rules: ArithmeticRules;
  steps: number;
  depth: number;
  /** Above zero inside a subscript or a variable's value. */
  inner: number;
  /** Above zero in a part that may or may not be evaluated. */
  unsure: number;
  mayFail: boolean;
  /** It has met a number such as `0x10`. */
  based: boolean;
  /** It has made a zero that floating point would give a sign. */
  signedZero: boolean;
  writes: number;
}

const BASE_STEPS = 20_000;
const MAX_DEPTH = 600;
const SMALL_DECIMAL = /^(?:0|-?[1-9]\d{0,17})$/;
const SHORT = /^-?\d{1,15}$/;

const parsed = new WeakMap<ArithmeticRules, Memo<Expression>>();

function parse(text: string, rules: ArithmeticRules): Expression {
  let memo = parsed.get(rules);
  if (!memo) parsed.set(rules, (memo = createMemo()));
  return memo(text, () => parseExpression(text, rules));
}

function spend(run: Run, steps: number): void {
  if ((run.steps -= steps) < 0) throw new Doubt("more than the limit of steps");
}

function perhaps(run: Run, expression: Expression): void {
  checkSkipped(expression, run.rules);
  run.unsure++;
  evaluate(run, expression);
  run.unsure--;
}

function evaluateText(run: Run, text: string): Value {
  if (SMALL_DECIMAL.test(text)) return BigInt(text);
  spend(run, text.length);
  const expression = parse(text, run.rules);
  if (!text.includes(OTHER_GAP)) return evaluate(run, expression);
  // The gap may hold operators, which would regroup all that is round it.
  run.mayFail = true;
  perhaps(run, expression);
  return undefined;
}

function evaluateInner(run: Run, text: string): Value {
  run.inner++;
  const value = evaluateText(run, text);
  run.inner--;
  return value;
}

function subscriptOf(run: Run, { name, subscript }: Variable): Subscript | undefined {
  if (subscript === undefined) return undefined;
  if (run.host.isAssociative(name)) {
    if (!run.rules.corners && !/^[\w\u0100\u0101]+$/.test(subscript)) throw new Doubt("a key that is not plain");
    return ANY_GAP.test(subscript) ? "unknown" : { key: subscript };
  }
  if (!run.rules.corners && /,|^\s*\(/.test(subscript)) throw new Doubt("a subscript with a range or flags");
  const number = evaluateInner(run, subscript);
  if (number === undefined) return "unknown";
  if (number < (run.rules.leastSubscript ?? number)) throw new Doubt("a subscript before the first element");
  return { number };
}

function read(run: Run, name: string, index: Subscript | undefined): Value {
  const text = flatten(run.host.read(name, index));
  if (text === "" && run.inner > 0 && run.rules.rejectsUnsetInValue) throw new Doubt(`$${name} may be unset`);
  if (text === "") return 0n;
  if (text === INTEGER_GAP) return undefined;
  if (ANY_GAP.test(text)) run.mayFail = true;
  if (run.rules.recursive) return evaluateInner(run, text);
  if (ANY_GAP.test(text)) return undefined;
  const [, sign, literal] = /^[ \t\n]*([-+]?)(\d\w*)[ \t\n]*$/.exec(text) ?? [];
  if (literal === undefined) throw new Doubt(`$${name} is not a number`);
  return readNumber(literal, run.rules) * (sign === "-" ? -1n : 1n);
}

function write(run: Run, name: string, index: Subscript | undefined, value: Value): void {
  if (run.based && run.rules.assignmentKeepsBase) throw new Doubt("an assignment that sets a variable's base");
  if (run.inner > 0 && !run.rules.corners) throw new Doubt("an assignment inside a subscript or a value");
  if (run.rules.storesFloats && value !== undefined && (value === 0n ? run.signedZero : !SHORT.test(String(value)))) {
    throw new Doubt("an assignment in floating point");
  }
  run.writes++;
  run.host.write(name, index, run.unsure > 0 || run.mayFail ? undefined : value);
}

function combine(run: Run, operator: string, left: Value, right: Value): Value {
  if (mayReject(operator, right) && (right === undefined || run.unsure > 0)) {
    run.mayFail = true;
    return undefined;
  }
  if (right === undefined || (left === undefined && !mayReject(operator, right))) return undefined;
  const value = operate(operator, left ?? 0n, right, run.rules);
  if (value === 0n && "**/%".includes(operator) && (right < 0n || (left ?? 0n) < 0n)) run.signedZero = true;
  return value;
}

/** Only bash is sure to have read a left operand before the right one changes it. */
function evaluateRight(run: Run, operand: Expression): Value {
  const writes = run.writes;
  const value = evaluate(run, operand);
  if (run.writes > writes && !run.rules.corners) throw new Doubt("an assignment inside an operand");
  return value;
}

/** zsh decides whether to skip an operand by the low 32 bits. */
function checkCondition({ rules }: Run, value: bigint): void {
  if (!rules.corners && value !== 0n && BigInt.asIntN(32, value) === 0n) throw new Doubt("a condition beyond 32 bits");
}

function evaluateLink(run: Run, left: Value, { operator, operand }: Link): Value {
  if (operator === ",") return evaluate(run, operand);
  if (operator !== "&&" && operator !== "||") return combine(run, operator, left, evaluateRight(run, operand));
  if (left === undefined) {
    perhaps(run, operand);
    return undefined;
  }
  checkCondition(run, left);
  if ((left !== 0n) === (operator === "||")) {
    skip(run, operand);
    return BigInt(left !== 0n);
  }
  return combine(run, "!=", evaluateRight(run, operand), 0n);
}

function skip(run: Run, expression: Expression): void {
  checkSkipped(expression, run.rules);
  if (run.rules.skipsLoosely) evaluateRight(run, expression);
}

function evaluateChoice(run: Run, { condition, yes, no }: Expression & { kind: "choice" }): Value {
  const truth = evaluate(run, condition);
  if (truth === undefined) {
    perhaps(run, yes);
    perhaps(run, no);
    return undefined;
  }
  checkCondition(run, truth);
  skip(run, truth ? no : yes);
  return run.rules.skipsLoosely ? evaluateRight(run, truth ? yes : no) : evaluate(run, truth ? yes : no);
}

function evaluateAssignment(run: Run, { target, operator, operand }: Expression & { kind: "assign" }): Value {
  if (operator === "") {
    // bash works out the subscript after the value.
    const value = target.subscript === undefined ? evaluate(run, operand) : evaluateRight(run, operand);
    write(run, target.name, subscriptOf(run, target), value);
    return value;
  }
  const index = subscriptOf(run, target);
  const value = combine(run, operator, read(run, target.name, index), evaluateRight(run, operand));
  write(run, target.name, index, value);
  return value;
}

function evaluateUnary(run: Run, operator: string, value: Value): Value {
  if (value === undefined || operator === "+") return value;
  if (operator === "!") return BigInt(value === 0n);
  if (value === 0n && operator === "-") run.signedZero = true;
  return fitted(operator === "-" ? -value : ~value, run.rules);
}

function evaluateNode(run: Run, expression: Expression): Value {
  switch (expression.kind) {
    case "number":
      run.based ||= expression.based;
      return expression.value;
    case "gap":
      run.mayFail ||= !expression.integer;
      return undefined;
    case "variable":
      return read(run, expression.name, subscriptOf(run, expression));
    case "unary":
      return evaluateUnary(run, expression.operator, evaluate(run, expression.operand));
    case "chain":
      return expression.links.reduce((left, link) => evaluateLink(run, left, link), evaluate(run, expression.first));
    case "choice":
      return evaluateChoice(run, expression);
    case "assign":
      return evaluateAssignment(run, expression);
    case "step": {
      const index = subscriptOf(run, expression.target);
      const old = read(run, expression.target.name, index);
      const value = combine(run, expression.operator, old, 1n);
      write(run, expression.target.name, index, value);
      return expression.postfix ? old : value;
    }
  }
}

function evaluate(run: Run, expression: Expression): Value {
  spend(run, 1);
  if (++run.depth > MAX_DEPTH) throw new Doubt("more than the limit of recursion");
  const value = evaluateNode(run, expression);
  run.depth--;
  return value;
}

/** If there is anything to expand, even a `~`, bash 5.2.15 puts backslashes before the inner brackets of `a[b[1]]`. */
function breaksInnerSubscript(expression: Text, text: string): boolean {
  if (!/\[[^[\]]*\[/.test(text)) return false;
  return text.includes("~") || expression.some((piece) => piece.kind === "gap" || piece.via !== undefined);
}

/** Evaluates already expanded text. After a doubt, each variable that it may assign has been written as unknown. */
export function evaluateArithmetic(expression: Text, host: ArithmeticHost, rules: ArithmeticRules): ArithmeticResult {
  const text = flatten(expression);
  const steps = BASE_STEPS + 2 * text.length;
  const run: Run = {
    host,
    rules,
    steps,
    depth: 0,
    inner: 0,
    unsure: 0,
    mayFail: false,
    based: false,
    signedZero: false,
    writes: 0,
  };
  try {
    if (breaksInnerSubscript(expression, text)) throw new Doubt("a subscript within a subscript");
    const value = evaluateText(run, text);
    return value === undefined || run.mayFail ? { kind: "unknown", mayFail: run.mayFail } : { kind: "value", value };
  } catch (error) {
    if (!(error instanceof Doubt)) throw error;
    forgetAssigned(text, host);
    return { kind: "doubt", reason: error.message };
  }
}
