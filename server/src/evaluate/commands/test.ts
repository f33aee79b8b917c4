import { type Field, joinTruths, not, type Status, type Truth } from "../../bytes/field";
import { overChoices } from "../../bytes/join";
import type { Span } from "../../bytes/source";
import { bytesOf, hasCaveat, isEmpty, knownPrefix, knownSuffix, type Text } from "../../bytes/text";
import { mayFail } from "../machine/doubts";
import { has, isBash5, type Machine } from "../machine/machine";
import { isOptionOn } from "../machine/options";
import { bytesOfField, type Invocation } from "../state/invocation";
import { joinStatuses } from "../state/join";
import { statusOf } from "../state/state";
import { mayComplain } from "../state/streams";
import { localeOf, variableOf } from "../state/variables";
import { emptinessOf } from "../words/defaults";
import { fieldsOf, hasChoice, overWordChoices } from "../words/fields";
import { lookUp } from "../words/lookup";
import { selectNamed } from "../words/selection";
import { isTerminal } from "./terminal";

export const INTEGER_OPERATORS = new Map<string, (a: bigint, b: bigint) => boolean>([
  ["-eq", (a, b) => a === b],
  ["-ne", (a, b) => a !== b],
  ["-lt", (a, b) => a < b],
  ["-le", (a, b) => a <= b],
  ["-gt", (a, b) => a > b],
  ["-ge", (a, b) => a >= b],
]);

const BINARY = /^(=|==|!=|<|>|-(eq|ne|lt|le|gt|ge|nt|ot|ef))$/;
const UNARY = /^-[bcdefghknoprstuvwxzGLORS]$/;

/** A truth that may be unknown, or a possible error: the two differ in what `!` and `-o` make of them. */
type Verdict = Truth | "error";

export function compareIntegers(operator: string, a: bigint | undefined, b: bigint | undefined): Truth {
  return a === undefined || b === undefined ? undefined : INTEGER_OPERATORS.get(operator)?.(a, b);
}

function equalTexts(a: Text, b: Text): Truth {
  const left = bytesOf(a);
  const right = bytesOf(b);
  if (left !== undefined && right !== undefined) return left === right;
  if (hasCaveat(a) || hasCaveat(b)) return undefined;
  const whole = left ?? right;
  const partial = left === undefined ? a : b;
  if (whole === undefined) return undefined;
  if (whole === "") return isEmpty(partial);
  return whole.startsWith(knownPrefix(partial)) && whole.endsWith(knownSuffix(partial)) ? undefined : false;
}

export function compareTexts(m: Machine, operator: string, a: Text, b: Text): Truth {
  if (operator === "=" || operator === "==" || operator === "!=") {
    const equal = overChoices([a, b], ({ 0: left = a, 1: right = b }) => equalTexts(left, right), joinTruths);
    return operator === "!=" ? not(equal) : equal;
  }
  const [left, right] = [bytesOf(a), bytesOf(b)];
  if (
    left === undefined ||
    right === undefined ||
    localeOf(m.state) === "unknown" ||
    /[\0\x80-\xff]/.test(left + right)
  )
    return undefined;
  return operator === "<" ? left < right : operator === ">" ? left > right : undefined;
}

/** The file tests that have the same answer on every system. */
const EVERY_SYSTEM = new Map([
  ["/", new Map(Object.entries({ "-e": true, "-d": true, "-f": false }))],
  ["/dev/null", new Map(Object.entries({ "-e": true, "-c": true, "-d": false, "-f": false }))],
]);

function isReference(m: Machine, name: string): Truth {
  const { value, attributes } = variableOf(m.state, name);
  if (attributes.includes("?") || value.kind === "unknown" || (value.kind === "scalar" && value.maybeUnset))
    return undefined;
  return attributes.includes("n") && value.kind === "scalar";
}

export function testUnary(m: Machine, operator: string, operand: Text, at: Span): Truth {
  if (operator === "-z") return emptinessOf(operand);
  if (operator === "-n") return not(emptinessOf(operand));
  const name = bytesOf(operand);
  if (operator === "-t") return isTerminal(m, name);
  // A subscript may be out of range.
  if (operator === "-v" && !/^\w*$/.test(name ?? "[")) mayComplain(m.state);
  if (operator === "-o") return isBash5(m) ? isOptionOn(m, name ?? "") : undefined;
  // No file has an empty name.
  if (name === "" && /^-[defhrswxL]$/.test(operator) && isBash5(m)) return false;
  if (name !== undefined && EVERY_SYSTEM.get(name)?.has(operator)) return EVERY_SYSTEM.get(name)?.get(operator);
  if (name === undefined || !isBash5(m)) {
    // A subscript that is no expression is a fatal error.
    if (operator === "-v" && knownPrefix(operand).includes("[")) mayFail(m, at);
    return undefined;
  }
  if (operator === "-R") return isReference(m, name);
  const selection = operator === "-v" && /^\w/.test(name) ? selectNamed(m, operand, at) : undefined;
  if (operator === "-v" && !selection && name.includes("[")) mayFail(m, at);
  if (selection?.kind !== "list") return selection?.set;
  // To an associative array, `@` is a key like any other.
  const { value, attributes } = lookUp(m, name.slice(0, -3));
  return value.kind === "indexed" && !attributes.includes("A") ? value.items.size > 0 : undefined;
}

function integerOf(m: Machine, field: Field): bigint | undefined {
  const digits = (isBash5(m) ? /^[ \t]*([-+]?\d{1,18})[ \t]*$/ : /^(0|-?[1-9]\d{0,14})$/).exec(
    bytesOf(field.text) ?? "",
  )?.[1];
  return digits === undefined ? undefined : BigInt(digits);
}

function testBinary(m: Machine, left: Field, operator: string, right: Field): Verdict {
  if (INTEGER_OPERATORS.has(operator))
    return compareIntegers(operator, integerOf(m, left), integerOf(m, right)) ?? "error";
  const portable = operator === "=" || operator === "!=" || (operator === "==" && has(m, "double-equals"));
  return portable || isBash5(m) ? compareTexts(m, operator, left.text, right.text) : "error";
}

function negate(verdict: Verdict): Verdict {
  return verdict === "error" ? verdict : not(verdict);
}

function combine(verdicts: readonly Verdict[], decisive: boolean): Verdict {
  if (verdicts.includes("error")) return "error";
  return verdicts.includes(decisive) ? decisive : verdicts.includes(undefined) ? undefined : !decisive;
}

function splitAt(fields: readonly Field[], operator: string): Field[][] {
  const groups: Field[][] = [[]];
  for (const field of fields) {
    if (bytesOfField(field) === operator) groups.push([]);
    else groups.at(-1)?.push(field);
  }
  return groups;
}

/** Primaries joined by `-a` and `-o`, where no operand could be mistaken for an operator. */
function testChain(m: Machine, fields: readonly Field[]): Verdict {
  const primary = (group: readonly Field[]): Verdict => {
    const words = group.map(bytesOfField);
    const start = words[0] === "!" ? 1 : 0;
    const operands = words.slice(start).filter((_, index, rest) => index !== rest.length - 2);
    const plain =
      operands.length > 0 &&
      words.length - start <= 3 &&
      operands.every((word) => word !== undefined && !/^([!()=<>]|-\D|-$)/.test(word));
    return plain ? testFields(m, group) : "error";
  };
  return combine(
    splitAt(fields, "-o").map((either) => combine(splitAt(either, "-a").map(primary), false)),
    true,
  );
}

const MAX_TEST_WORDS = 200;

/** bash's grammar for what the number of arguments does not decide. */
function testExpression(m: Machine, fields: readonly Field[], words: readonly string[]): Verdict {
  let at = 0;
  const take = (count: number): Verdict => testFields(m, fields.slice(at, (at += count)));
  const chain = (operator: string, operand: () => Verdict): Verdict => {
    const verdicts = [operand()];
    while (words[at] === operator) {
      at++;
      verdicts.push(operand());
    }
    return combine(verdicts, operator === "-o");
  };
  const expression = (): Verdict => chain("-o", () => chain("-a", term));
  const term = (): Verdict => {
    const word = words[at];
    if (word === undefined) return "error";
    if (word === "!" || word === "(") {
      at++;
      if (word === "!") return negate(term());
      const inner = expression();
      return words[at++] === ")" ? inner : "error";
    }
    if (at + 3 <= words.length && BINARY.test(words[at + 1] ?? "")) return take(3);
    if (!/^-.$/s.test(word)) return take(1);
    return at + 2 <= words.length ? take(2) : "error";
  };
  const verdict = words.length <= MAX_TEST_WORDS ? expression() : "error";
  return at === words.length ? verdict : "error";
}

/** POSIX decides by the number of arguments, up to four. */
export function testFields(m: Machine, fields: readonly Field[]): Verdict {
  const { 0: first, 1: second, 2: third } = fields;
  const a = bytesOfField(first);
  const b = bytesOfField(second);
  const corners = isBash5(m);
  if (!first) return false;
  if (!second) return a === "-t" && !corners ? "error" : not(emptinessOf(first.text));
  if (!third) {
    if (a === "!") return negate(testFields(m, [second]));
    return a !== undefined && UNARY.test(a) && (corners || (!/^-[oRv]$/.test(a) && !/^[=()!]$/.test(b ?? "")))
      ? testUnary(m, a, second.text, second.word)
      : "error";
  }
  if (fields.length === 3 && b !== undefined && BINARY.test(b)) {
    return corners || !/^([!(]|-[a-zA-Z])$/.test(a ?? "") ? testBinary(m, first, b, third) : "error";
  }
  if (corners && fields.length === 3 && (b === "-a" || b === "-o"))
    return combine([testFields(m, [first]), testFields(m, [third])], b === "-o");
  if (fields.length === 4 && a === "!" && corners) return negate(testFields(m, fields.slice(1)));
  const words = fields.map(bytesOfField);
  const parses = fields.length > 4 || (fields.length === 4 && !(a === "(" && words[3] === ")"));
  if (corners && parses && words.every((word) => word !== undefined)) return testExpression(m, fields, words);
  const joins = fields.some((field) => /^-[ao]$/.test(bytesOfField(field) ?? ""));
  if (fields.length > 4 || joins) return joins && (a !== "!" || fields.length > 4) ? testChain(m, fields) : "error";
  if (b === undefined && fields.length === 3) return "error";
  if (a === "!") return corners || b !== "!" ? negate(testFields(m, fields.slice(1))) : "error";
  return a === "(" && words.at(-1) === ")" && corners ? testFields(m, fields.slice(1, -1)) : "error";
}

/** Whether bash certainly rejects these arguments: a word where an operator or an integer must be. */
function isInvalid(name: string, args: readonly Field[]): boolean {
  const words = args.map(bytesOfField);
  if (!words.every((word) => word !== undefined)) return false;
  if (name === "[" && words.pop() !== "]") return true;
  const [a = "", b = "", c = ""] = words;
  if (words.length === 2) return !/^(!|-.)$/.test(a);
  if (words.length !== 3) return false;
  return INTEGER_OPERATORS.has(b)
    ? [a, c].some((word) => !/^\s*[-+]?\d+\s*$/.test(word))
    : !/^[-=!<>]/.test(b) && !/^[!(]$/.test(a);
}

/** dash says "unexpected operator", and goes on. */
function lacksDoubleEquals(m: Machine, fields: readonly Field[]): boolean {
  const [a, b, c] = fields.map(bytesOfField);
  const isDash = m.dialect.language.family === "ash" && !has(m, "double-equals");
  return isDash && fields.length === 3 && b === "==" && c !== undefined && !/^[-!(]/.test(a ?? "-");
}

export function test(m: Machine, call: Invocation): Status {
  const statusFor = (args: readonly Field[]): Status => {
    const closed = call.name !== "[" || bytesOfField(args.at(-1)) === "]";
    const verdict =
      closed && !args.some(({ spread }) => spread)
        ? testFields(m, call.name === "[" ? args.slice(0, -1) : args)
        : "error";
    if (verdict === "error") mayComplain(m.state);
    if (verdict !== "error") return statusOf(verdict);
    if (lacksDoubleEquals(m, call.name === "[" ? args.slice(0, -1) : args)) return 2;
    return isBash5(m) && isInvalid(call.name, args) ? 2 : "unknown";
  };
  if (!call.words.some(hasChoice)) return statusFor(call.args);
  return overWordChoices(call.words, (words) => statusFor(fieldsOf(m, words).slice(call.skipped)), joinStatuses);
}
