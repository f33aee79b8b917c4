import type { ArithmeticRules } from "../dialects/arithmetic";

/** Thrown for an error in the shell, or for what is not modelled. It never leaves this folder. */
export class Doubt extends Error {}

const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_";
const MAX = (1n << 63n) - 1n;
const MIN = -MAX - 1n;
/** Most shells multiply that many times. */
const MAX_LOOPED_EXPONENT = 1_000_000n;

function baseAndDigits(literal: string, rules: ArithmeticRules): [base: number | undefined, digits: string] {
  const [, base, digits = ""] = /^([1-9]\d?)#(.*)$/.exec(literal) ?? [];
  if (base !== undefined) return [+base >= 2 && +base <= rules.maxBase ? +base : undefined, digits];
  if (/^0[xX]/.test(literal)) return [16, literal.slice(2)];
  return [literal.startsWith("0") ? rules.leadingZeroBase : 10, literal];
}

export function readNumber(literal: string, rules: ArithmeticRules): bigint {
  const [base, digits] = baseAndDigits(literal, rules);
  if (base === undefined || digits === "") throw new Doubt("an invalid number");
  let value = 0n;
  for (const character of base <= 36 ? digits.toLowerCase() : digits) {
    const digit = DIGITS.indexOf(character);
    if (digit < 0 || digit >= base) throw new Doubt("a digit too great for its base");
    value = value * BigInt(base) + BigInt(digit);
    if (value > MAX && !rules.corners) throw new Doubt("a number beyond 64 bits");
    value = BigInt.asIntN(64, value);
  }
  return value;
}

export function fitted(value: bigint, rules: ArithmeticRules): bigint {
  if (value > MIN && value <= MAX) return value;
  if (!rules.wraps) throw new Doubt("a result beyond 64 bits");
  return BigInt.asIntN(64, value);
}

function power(base: bigint, exponent: bigint, rules: ArithmeticRules): bigint {
  if (exponent < 0n) throw new Doubt("a negative exponent");
  if (exponent > MAX_LOOPED_EXPONENT && !rules.corners) throw new Doubt("an exponent that may hang the shell");
  let result = 1n;
  for (const bit of exponent.toString(2)) result = fitted(result * result * (bit === "1" ? base : 1n), rules);
  // A shell that does not wrap goes through floating point here, and prints a large power as 1e+15.
  if (!rules.wraps && BigInt.asIntN(32, result) !== result) throw new Doubt("a power in floating point");
  return result;
}

function divisor(left: bigint, right: bigint, rules: ArithmeticRules): bigint {
  if (right === 0n) throw new Doubt("division by 0");
  if (left === MIN && right === -1n && !rules.corners) throw new Doubt("a result beyond 64 bits");
  return right;
}

function shiftCount(count: bigint, rules: ArithmeticRules): bigint {
  if ((count & 63n) !== count && !rules.corners) throw new Doubt("a shift beyond 64 bits");
  return count & 63n;
}

type Operation = (left: bigint, right: bigint, rules: ArithmeticRules) => bigint | boolean;

const OPERATIONS = new Map<string, Operation>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b, rules) => a / divisor(a, b, rules)],
  ["%", (a, b, rules) => a % divisor(a, b, rules)],
  ["**", power],
  ["<<", (a, b, rules) => a << shiftCount(b, rules)],
  [">>", (a, b, rules) => a >> shiftCount(b, rules)],
  ["&", (a, b) => a & b],
  ["|", (a, b) => a | b],
  ["^", (a, b) => a ^ b],
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
  [">", (a, b) => a > b],
  [">=", (a, b) => a >= b],
  ["==", (a, b) => a === b],
  ["!=", (a, b) => a !== b],
]);

export function operate(operator: string, left: bigint, right: bigint, rules: ArithmeticRules): bigint {
  const operation = OPERATIONS.get(operator);
  if (!operation) throw new Doubt(`the operator ${operator}`);
  return fitted(BigInt(operation(left, right, rules)), rules);
}

/** Whether an operator can fail with this right operand, which is `undefined` if unknown. */
export function mayReject(operator: string, right: bigint | undefined): boolean {
  if (operator === "**") return right === undefined || right < 0n;
  return (operator === "/" || operator === "%") && !right;
}
