import type { ArithmeticRules } from "../dialects/arithmetic";
import { Doubt, readNumber } from "./numbers";

/** Stand for gaps in an expression's text. Neither is a byte. */
export const INTEGER_GAP = "\u0100";
export const OTHER_GAP = "\u0101";
export const ANY_GAP = /[\u0100\u0101]/;

export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  /** Kept as text: only evaluation knows whether it is a key or an expression. */
  readonly subscript: string | undefined;
}

export interface Link {
  readonly operator: string;
  readonly operand: Expression;
}

export type Expression =
  | { readonly kind: "number"; readonly value: bigint; readonly based: boolean }
  | { readonly kind: "gap"; readonly integer: boolean }
  | Variable
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Expression }
  /** Binary operators applied from left to right; a list, so that a long sum is not a deep tree. */
  | { readonly kind: "chain"; readonly first: Expression; readonly links: readonly Link[] }
  | { readonly kind: "choice"; readonly condition: Expression; readonly yes: Expression; readonly no: Expression }
  /** `operator` is the `+` of `+=`, and empty for `=`. */
  | { readonly kind: "assign"; readonly target: Variable; readonly operator: string; readonly operand: Expression }
  | { readonly kind: "step"; readonly target: Variable; readonly operator: string; readonly postfix: boolean };

interface Parser {
  readonly text: string;
  readonly rules: ArithmeticRules;
  /** The token ahead, empty at the end, and the offset after it. */
  token: string;
  at: number;
  depth: number;
}

const MAX_NESTING = 200;
const TOKEN =
  /[ \t\n]*([\d\u0100\u0101][\w@#\u0100\u0101]*|[A-Za-z_][\w\u0100\u0101]*|\*\*|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|[^]|$)/y;
const NAME_AHEAD = /[ \t\n]*[A-Za-z_\u0100\u0101]/y;
const ASSIGNMENT = /^(?:<<|>>|[-+*/%&|^])?=$/;
const UNARY = new Set("+-!~");

function advance(parser: Parser): string {
  const { token } = parser;
  TOKEN.lastIndex = parser.at;
  parser.token = TOKEN.exec(parser.text)?.[1] ?? "";
  parser.at = TOKEN.lastIndex;
  return token;
}

function expect(parser: Parser, token: string): void {
  if (advance(parser) !== token) throw new Doubt("a syntax error");
}

function nested(parser: Parser, parse: (parser: Parser) => Expression): Expression {
  if (++parser.depth > MAX_NESTING) throw new Doubt(`more than the limit of ${String(MAX_NESTING)} levels of nesting`);
  const expression = parse(parser);
  parser.depth--;
  return expression;
}

function atStep({ token }: Parser): boolean {
  return token === "++" || token === "--";
}

/** bash reads `++` and `--` as two signs where no name is next to them. */
function splitSigns(parser: Parser): void {
  if (!atStep(parser)) return;
  NAME_AHEAD.lastIndex = parser.at;
  if (parser.rules.increments && (!parser.rules.corners || NAME_AHEAD.test(parser.text))) return;
  parser.token = parser.token.charAt(0);
  parser.at--;
}

function readSubscript(parser: Parser): string | undefined {
  const { text, at: start } = parser;
  if (text[start] !== "[" || !parser.rules.arrays) return undefined;
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (text[at] === "[") depth++;
    if (text[at] !== "]" || --depth > 0) continue;
    parser.at = at + 1;
    const subscript = text.slice(start + 1, at);
    // The shell expands a subscript once more.
    if (/[$`'"\\~]|^[@*]?$/.test(subscript.trim())) throw new Doubt("a subscript that is not plain");
    return subscript;
  }
  throw new Doubt("a syntax error");
}

function parseVariable(parser: Parser): Variable {
  const name = parser.token;
  if (!/^[A-Za-z_]\w*$/.test(name)) throw new Doubt("a syntax error");
  if (parser.rules.floats && /^(?:inf|nan)$/i.test(name)) throw new Doubt("floating point");
  const subscript = readSubscript(parser);
  advance(parser);
  return { kind: "variable", name, subscript };
}

function parseOperand(parser: Parser): Expression {
  splitSigns(parser);
  const { token, rules } = parser;
  if (UNARY.has(token)) return { kind: "unary", operator: advance(parser), operand: nested(parser, parseOperand) };
  if (atStep(parser)) {
    advance(parser);
    const target = parseVariable(parser);
    if (atStep(parser)) throw new Doubt("a syntax error");
    return { kind: "step", target, operator: token.charAt(0), postfix: false };
  }
  if (token === "(") {
    advance(parser);
    const first = nested(parser, parseList);
    expect(parser, ")");
    return { kind: "chain", first, links: [] };
  }
  if (ANY_GAP.test(token)) return { kind: "gap", integer: advance(parser) === INTEGER_GAP };
  if (/^\d/.test(token)) return { kind: "number", value: readNumber(advance(parser), rules), based: /\D/.test(token) };
  const target = parseVariable(parser);
  if (!atStep(parser) || !rules.increments) return target;
  return { kind: "step", target, operator: advance(parser).charAt(0), postfix: true };
}

function parseBinary(parser: Parser, loosest: number): Expression {
  const first = parseOperand(parser);
  const links: Link[] = [];
  for (;;) {
    splitSigns(parser);
    const level = parser.rules.precedence.findIndex((operators) => operators.includes(parser.token));
    if (level < loosest) return links.length > 0 ? { kind: "chain", first, links } : first;
    const operator = advance(parser);
    links.push({ operator, operand: nested(parser, () => parseBinary(parser, operator === "**" ? level : level + 1)) });
  }
}

function parseChoice(parser: Parser): Expression {
  const condition = parseBinary(parser, 0);
  if (parser.token !== "?") return condition;
  advance(parser);
  // Other shells reject, or misread, an assignment, a list or another choice here.
  const yes = nested(parser, parser.rules.corners ? parseList : () => parseBinary(parser, 0));
  expect(parser, ":");
  return { kind: "choice", condition, yes, no: nested(parser, parseChoice) };
}

function parseAssignment(parser: Parser): Expression {
  const target = parseChoice(parser);
  if (!ASSIGNMENT.test(parser.token)) return target;
  if (target.kind !== "variable") throw new Doubt("an assignment to what is not a known variable");
  const operator = advance(parser).slice(0, -1);
  return { kind: "assign", target, operator, operand: nested(parser, parseAssignment) };
}

function parseList(parser: Parser): Expression {
  const first = parseAssignment(parser);
  const links: Link[] = [];
  while (parser.token === "," && parser.rules.comma) {
    links.push({ operator: advance(parser), operand: parseAssignment(parser) });
  }
  return links.length > 0 ? { kind: "chain", first, links } : first;
}

export function parseExpression(text: string, rules: ArithmeticRules): Expression {
  const parser: Parser = { text, rules, token: "", at: 0, depth: 0 };
  advance(parser);
  if (parser.token === "" && rules.emptyIsZero) return { kind: "number", value: 0n, based: false };
  const expression = parseList(parser);
  expect(parser, "");
  return expression;
}
