import { type Bytes, isAscii } from "../bytes/encoding";
import { compileRegex, createBudget } from "../matching/regex";
import { type Filter, type FilterContext, printed } from "./filter";

type Operation = (left: Bytes, right: Bytes, context: FilterContext) => Bytes | undefined;

const MAX_ARGUMENTS = 200;
const MAX_LENGTH = 65_536;
/** GNU's integers have no bound, but BSD's have 64 bits. */
const MAX_DIGITS = 18;
const INTEGER = /^-?\d+$/;
const KEYWORDS = new Set(["length", "match", "index", "substr", "+", "(", ")", "--", "--help", "--version"]);

function isNull(value: Bytes): boolean {
  return /^(?:-?0+)?$/.test(value);
}

function arithmetic(operate: (a: bigint, b: bigint) => bigint | undefined): Operation {
  return (left, right) => {
    if (![left, right].every((value) => INTEGER.test(value) && value.length <= MAX_DIGITS)) return undefined;
    const result = operate(BigInt(left), BigInt(right))?.toString();
    return result !== undefined && result.length <= MAX_DIGITS ? result : undefined;
  };
}

function comparison(holds: (order: number) => boolean): Operation {
  const numeric = arithmetic((a, b) => (holds(Number(a - b)) ? 1n : 0n));
  return (left, right, context) => {
    if (INTEGER.test(left) && INTEGER.test(right)) return numeric(left, right, context);
    if (context.locale === "unknown" || !isAscii(left + right)) return undefined;
    return holds(left < right ? -1 : left > right ? 1 : 0) ? "1" : "0";
  };
}

const match: Operation = (subject, pattern, { locale, gnu }) => {
  const regex = compileRegex([{ bytes: pattern, quoted: false }], { locale, ignoreCase: false, basic: true });
  const matches = regex?.search(subject, 1, createBudget(subject));
  if (!regex || !matches || regex.oddGroups || (regex.gnu && !gnu) || !isAscii(subject)) return undefined;
  const found = matches[0]?.start === 0 ? matches[0] : undefined;
  return regex.groups > 0 ? (found?.groups[1] ?? "") : String(found?.end ?? 0);
};

/** From the loosest to the tightest. */
const LEVELS: readonly Readonly<Record<string, Operation>>[] = [
  { "|": (a, b, { gnu }) => (!isNull(a) ? a : !isNull(b) ? b : gnu ? "0" : undefined) },
  { "&": (a, b) => (isNull(a) || isNull(b) ? "0" : a) },
  {
    "=": comparison((order) => order === 0),
    "!=": comparison((order) => order !== 0),
    "<": comparison((order) => order < 0),
    "<=": comparison((order) => order <= 0),
    ">": comparison((order) => order > 0),
    ">=": comparison((order) => order >= 0),
  },
  { "+": arithmetic((a, b) => a + b), "-": arithmetic((a, b) => a - b) },
  {
    "*": arithmetic((a, b) => a * b),
    "/": arithmetic((a, b) => (b ? a / b : undefined)),
    "%": arithmetic((a, b) => (b ? a % b : undefined)),
  },
  { ":": match },
];

function operationAt(level: number, token: Bytes | undefined): Operation | undefined {
  const operations = LEVELS[level];
  return operations && token !== undefined && Object.hasOwn(operations, token) ? operations[token] : undefined;
}

function readOperand(tokens: Bytes[], context: FilterContext): Bytes | undefined {
  const token = tokens.shift();
  if (token === "(") {
    const value = readLevel(tokens, 0, context);
    return tokens.shift() === ")" ? value : undefined;
  }
  if (token === "length" && context.gnu) {
    const value = readOperand(tokens, context);
    return value !== undefined && isAscii(value) ? String(value.length) : undefined;
  }
  if (token === undefined || KEYWORDS.has(token)) return undefined;
  // BSD's expr takes an operator for one wherever it stands, and has wider ideas of a number.
  const odd = LEVELS.some((_, level) => operationAt(level, token)) || /^[-+\s]|^0./.test(token);
  return odd && !context.gnu ? undefined : token;
}

function readLevel(tokens: Bytes[], level: number, context: FilterContext): Bytes | undefined {
  if (level === LEVELS.length) return readOperand(tokens, context);
  let value = readLevel(tokens, level + 1, context);
  for (let operate; value !== undefined && (operate = operationAt(level, tokens[0]));) {
    tokens.shift();
    const right = readLevel(tokens, level + 1, context);
    value = right === undefined ? undefined : operate(value, right, context);
  }
  return value;
}

export const expr: Filter = (args, _, context) => {
  if (args.length > MAX_ARGUMENTS || args.some((arg) => arg.length > MAX_LENGTH)) return undefined;
  const tokens = [...args];
  const value = readLevel(tokens, 0, context);
  return value === undefined || tokens.length > 0
    ? undefined
    : { ...printed(`${value}\n`), status: isNull(value) ? 1 : 0 };
};
