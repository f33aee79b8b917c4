import { type Bytes, characters, codePointOf } from "../bytes/encoding";
import type { NumberFacts } from "../dialects/printing/facts";
import type { Locale } from "../bytes/field";

/** A number exactly as it was written: `numerator / denominator`, or one of the two that are not numbers. */
export type Real =
  | { readonly kind: "finite"; readonly negative: boolean; readonly numerator: bigint; readonly denominator: bigint }
  | { readonly kind: "inf" | "nan"; readonly negative: boolean };

export type Read<Value> =
  | { readonly kind: "value"; readonly value: Value; readonly fault?: "invalid" | "range"; readonly octal?: boolean }
  /** `expression`: the shell evaluates it, and so may assign a variable or end. */
  | { readonly kind: "unmodelled"; readonly fault?: "invalid" | "range"; readonly expression?: boolean };

const INTEGER = /^[ \t-\r]*([-+]?)(?:0[xX]([\da-fA-F]+)|(0[0-7]*)|(\d+))/;
const DECIMAL = /^[ \t-\r]*([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([-+]?\d+))?/;
const HEX_FLOAT = /^[ \t-\r]*([-+]?)0[xX](?=\.?[\da-fA-F])([\da-fA-F]*)(?:\.([\da-fA-F]*))?(?:[pP]([-+]?\d+))?/;
const NOT_FINITE = /^[ \t-\r]*([-+]?)(inf(?:inity)?|nan(?:\(\w*\))?)/i;
/** The expressions that are a plain number. */
const INTEGER_CONSTANT = /^ *([-+]?)(0[xX][\da-fA-F]{1,15}|\d{1,19})$/;
const FLOAT_CONSTANT = /^ *[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;

const MAX_SIGNED = 2n ** 63n - 1n;
const MAX_UNSIGNED = 2n ** 64n - 1n;
/** Past these, the work is not worth it, and the result depends on the processor. */
const MAX_LENGTH = 1000;
const MAX_EXPONENT = 1100;
const DOUBLE_RANGE = 2n ** 1022n;

const UNMODELLED = { kind: "unmodelled" } as const;

/** Whether an argument is safe for a shell that evaluates it. */
export function isConstant(bytes: Bytes): boolean {
  return bytes === "" || /^['"]/.test(bytes) || INTEGER_CONSTANT.test(bytes) || FLOAT_CONSTANT.test(bytes);
}

function characterCode(bytes: Bytes, facts: NumberFacts, locale: Locale): Read<bigint> {
  const [character = "\0"] = characters(bytes.slice(1, 5));
  const byte = character.charCodeAt(0);
  if (byte < 0x80 || facts.characterCode === "byte") return { kind: "value", value: BigInt(byte) };
  if (facts.characterCode === "ascii" || locale === "unknown") return UNMODELLED;
  if (locale === "utf8" && character.length > 1) return { kind: "value", value: BigInt(codePointOf(character)) };
  // No character starts here. A C library's reader then leaves the byte; an expression's is its own.
  return facts.syntax === "c" ? { kind: "value", value: BigInt(byte) } : UNMODELLED;
}

/** The arguments that integers and floats have in common. */
function readSpecial(bytes: Bytes, facts: NumberFacts, locale: Locale): Read<bigint> | undefined {
  if (facts.syntax === "arithmetic" && !isConstant(bytes)) return { kind: "unmodelled", expression: true };
  if (bytes.length > MAX_LENGTH || facts.unmodelled?.test(bytes)) return UNMODELLED;
  if (bytes === "") return { kind: "value", value: 0n };
  return /^['"]/.test(bytes) ? characterCode(bytes, facts, locale) : undefined;
}

function invalid<Value>(prefix: Value, zero: Value, facts: NumberFacts): Read<Value> {
  if (facts.invalid === "unmodelled") return { kind: "unmodelled", fault: "invalid" };
  return { kind: "value", value: facts.invalid === "prefix" ? prefix : zero, fault: "invalid" };
}

function readIntegerConstant(bytes: Bytes): Read<bigint> {
  const [, sign, digits] = INTEGER_CONSTANT.exec(bytes) ?? [];
  if (digits === undefined || BigInt(digits) > MAX_SIGNED) return UNMODELLED;
  // As a float, this is minus zero in some shells.
  if (sign === "-" && BigInt(digits) === 0n) return UNMODELLED;
  return { kind: "value", value: sign === "-" ? -BigInt(digits) : BigInt(digits) };
}

function clamp(value: bigint, signed: boolean): bigint {
  if (!signed) return value > MAX_UNSIGNED || value < -MAX_UNSIGNED ? MAX_UNSIGNED : value;
  if (value > MAX_SIGNED) return MAX_SIGNED;
  return value < -MAX_SIGNED - 1n ? -MAX_SIGNED - 1n : value;
}

export function readInteger(bytes: Bytes, signed: boolean, facts: NumberFacts, locale: Locale): Read<bigint> {
  if (bytes === "" && facts.emptyIsInvalid) return { kind: "value", value: 0n, fault: "invalid" };
  const special = readSpecial(bytes, facts, locale);
  if (special) return special;
  if (facts.syntax === "arithmetic") return readIntegerConstant(bytes);
  const [taken = "", sign, hex, octal, decimal = "0"] = INTEGER.exec(bytes) ?? [];
  const magnitude = BigInt(hex ? `0x${hex}` : octal ? `0o${octal}` : decimal);
  const written = sign === "-" ? -magnitude : magnitude;
  const value = clamp(written, signed);
  if (taken !== bytes) return invalid(value, 0n, facts);
  if (value === written) return { kind: "value", value, octal: octal !== undefined && magnitude > 7n };
  return facts.overflow === "unmodelled" ? { ...UNMODELLED, fault: "range" } : { kind: "value", value, fault: "range" };
}

function whole(value: bigint): Real {
  return { kind: "finite", negative: value < 0n, numerator: value < 0n ? -value : value, denominator: 1n };
}

/** As strtod does: the value of the longest start that is a number, and that start. */
function scanReal(bytes: Bytes): [Real | undefined, string] {
  const word = NOT_FINITE.exec(bytes);
  if (word) return [{ kind: /^i/i.test(word[2] ?? "") ? "inf" : "nan", negative: word[1] === "-" }, word[0]];
  const hex = HEX_FLOAT.exec(bytes);
  const [taken = "", sign, integer = "", fraction = "", written = "0"] = hex ?? DECIMAL.exec(bytes) ?? [];
  if (Math.abs(Number(written)) > MAX_EXPONENT) return [undefined, taken];
  const exponent = Number(written) - fraction.length * (hex ? 4 : 1);
  const digits = BigInt(`${hex ? "0x" : ""}0${integer}${fraction}`);
  const scale = (hex ? 2n : 10n) ** BigInt(Math.abs(exponent));
  const [numerator, denominator] = exponent < 0 ? [digits, scale] : [digits * scale, 1n];
  const isInRange = numerator < denominator * DOUBLE_RANGE && numerator * DOUBLE_RANGE > denominator;
  if (numerator !== 0n && !isInRange) return [undefined, taken];
  return [{ kind: "finite", negative: sign === "-", numerator, denominator }, taken];
}

export function readReal(bytes: Bytes, facts: NumberFacts, locale: Locale): Read<Real> {
  const isExpression = facts.syntax === "arithmetic";
  // For a float, ksh takes only the first byte of a character.
  if (isExpression && /^['"][\x80-\xff]/.test(bytes)) return UNMODELLED;
  const integer =
    readSpecial(bytes, facts, locale) ??
    (isExpression && !/[.eE]/.test(bytes) ? readIntegerConstant(bytes) : undefined);
  if (integer) return integer.kind === "value" ? { ...integer, value: whole(integer.value) } : integer;
  const [value, taken] = scanReal(bytes);
  if (!value) return UNMODELLED;
  return taken === bytes ? { kind: "value", value } : invalid(value, whole(0n), facts);
}
