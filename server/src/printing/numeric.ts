import type { Bytes } from "../bytes/encoding";
import { bytesOf, known, originAt, type Piece, type Text } from "../bytes/text";
import type { Field } from "../bytes/field";
import { gapFrom, note, settle } from "./draft";
import { formatFloat } from "./float";
import type { Directive } from "./format";
import { type Job, markUnknownNumber, markUnsure } from "./job";
import { type Read, readInteger, readReal, type Real } from "./number";
import { heldToLimit, padNumber, type Shape } from "./padding";

const RADIX: ReadonlyMap<string, number> = new Map(Object.entries({ d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 }));

export function isIntegerGap(text: Text): boolean {
  return text.length === 1 && text[0]?.kind === "gap" && text[0].integer === true;
}

function signOf(negative: boolean, flags: string): string {
  if (negative) return "-";
  if (flags.includes("+")) return "+";
  return flags.includes(" ") ? " " : "";
}

function integerText(value: bigint, letter: string, shape: Shape): Bytes {
  const { flags, precision } = shape;
  const signed = letter === "d" || letter === "i";
  const magnitude = signed && value < 0n ? -value : BigInt.asUintN(64, value);
  const least = magnitude === 0n && precision === 0 ? "" : magnitude.toString(RADIX.get(letter));
  let digits = least.padStart(heldToLimit(precision ?? 0), "0");
  let prefix = signed ? signOf(value < 0n, flags) : "";
  if (flags.includes("#")) {
    if (letter === "o" && !digits.startsWith("0")) digits = `0${digits}`;
    if (RADIX.get(letter) === 16 && magnitude !== 0n) prefix = "0x";
  }
  const text = padNumber(prefix, digits, shape, precision === undefined);
  return letter === "X" ? text.toUpperCase() : text;
}

function floatText(value: Real, directive: Directive, shape: Shape, { facts, context }: Job): Bytes | undefined {
  const { floatBits, posixFloatBits, roundsLoosely = false } = facts.numbers;
  const letter = directive.letter.toLowerCase();
  // The digits of %a depend on the processor, and the decimal point on the locale.
  if (letter === "a" || context.locale === "unknown") return undefined;
  const isNarrow = posixFloatBits && context.option("posix") && !directive.length.includes("L");
  const style = { letter, precision: heldToLimit(shape.precision ?? 6), alternative: shape.flags.includes("#") };
  const digits = formatFloat(value, style, isNarrow ? posixFloatBits : floatBits, roundsLoosely);
  if (digits === undefined || (roundsLoosely && value.negative && !/[1-9]/.test(digits))) return undefined;
  const text = padNumber(signOf(value.negative, shape.flags), digits, shape, value.kind === "finite");
  return letter === directive.letter ? text : text.toUpperCase();
}

/** Takes note of what reading a number does to the status. */
export function account(job: Job, read: Read<unknown>): void {
  if (read.kind === "unmodelled") {
    if (read.expression) markUnknownNumber(job);
    else markUnsure(job);
  } else if (read.fault) {
    job.log.complains = true;
    if (read.fault === "invalid" || job.facts.numbers.overflow === "fails") job.failed = true;
  }
}

function convertGap(job: Job, directive: Directive, shape: Shape | undefined, text: Text): readonly Piece[] {
  if (!isIntegerGap(text)) markUnknownNumber(job);
  const isPlain = shape?.width === 0 && shape.flags === "" && shape.precision === undefined;
  return isPlain && isIntegerGap(text) && "di".includes(directive.letter) ? text : [gapFrom(text, directive.name)];
}

/** A numeric conversion. Without a `shape`, the argument is still read, for its faults. */
export function convertNumber(
  job: Job,
  directive: Directive,
  shape: Shape | undefined,
  field: Field | undefined,
): readonly Piece[] {
  const { letter, name, typed } = directive;
  const { facts, context, log } = job;
  const text = field?.text ?? [];
  const bytes = bytesOf(text);
  if (bytes === undefined) return convertGap(job, directive, shape, text);
  const read: Read<bigint | Real> = RADIX.has(letter)
    ? readInteger(bytes, letter === "d" || letter === "i", facts.numbers, context.locale)
    : readReal(bytes, facts.numbers, context.locale);
  account(job, read);
  let digits: Bytes | undefined;
  // The ' flag groups digits as the locale says, and the two known locales do not.
  if (read.kind === "value" && shape && !(shape.flags.includes("'") && context.locale === "unknown")) {
    const { value } = read;
    digits = typeof value === "bigint" ? integerText(value, letter, shape) : floatText(value, directive, shape, job);
  }
  const origin = field ? originAt(field.word, "computed") : shape?.origin;
  const pieces = digits === undefined ? [gapFrom(typed, name)] : known(digits, origin, text[0]?.via);
  if (field && read.fault) note(log, { kind: "bad-number", field, letter, why: read.fault, output: settle(pieces) });
  if (field && read.kind === "value" && read.octal) {
    note(log, { kind: "octal-number", field, letter, output: settle(pieces) });
  }
  return pieces;
}
