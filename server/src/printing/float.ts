import type { Real } from "./number";

// C's %f, %e and %g, worked out exactly: a decimal is rounded to the nearest binary number, and that to decimal digits.

interface Ratio {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export interface FloatStyle {
  /** `e`, `f` or `g`. */
  readonly letter: string;
  readonly precision: number;
  /** The `#` flag. */
  readonly alternative: boolean;
}

/** No number in range has a digit but 0 this far after its point. */
const EXACT_DIGITS = 1200;
/** How far off a shell's own arithmetic may be: one part in 2 to this power. */
const LOOSE_BITS = 46n;

function scaled({ numerator, denominator }: Ratio, base: bigint, exponent: number): Ratio {
  const scale = base ** BigInt(Math.abs(exponent));
  return exponent < 0 ? { numerator, denominator: denominator * scale } : { numerator: numerator * scale, denominator };
}

function roundToEven({ numerator, denominator }: Ratio): bigint {
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The power of `base` at which a positive number has its first digit. */
function magnitude(value: Ratio, base: number): number {
  const guess = value.numerator.toString(base).length - value.denominator.toString(base).length;
  const { numerator, denominator } = scaled(value, BigInt(base), -guess);
  return numerator < denominator ? guess - 1 : guess;
}

function toBinary(value: Ratio, bits: number): Ratio {
  if (value.numerator === 0n) return value;
  const shift = bits - 1 - magnitude(value, 2);
  return scaled({ numerator: roundToEven(scaled(value, 2n, shift)), denominator: 1n }, 2n, -shift);
}

/** The digits of `value` times 10 to `places`. */
function digitsAt(value: Ratio, places: number): string {
  const exact = Math.min(places, EXACT_DIGITS);
  return roundToEven(scaled(value, 10n, exact)).toString() + "0".repeat(places - exact);
}

function withPoint(digits: string, places: number, always: boolean): string {
  const padded = digits.padStart(places + 1, "0");
  const point = padded.length - places;
  return places > 0 || always ? `${padded.slice(0, point)}.${padded.slice(point)}` : padded;
}

function scientific(value: Ratio, places: number): { digits: string; exponent: number } {
  if (value.numerator === 0n) return { digits: "0".repeat(places + 1), exponent: 0 };
  const exponent = magnitude(value, 10);
  const digits = digitsAt(value, places - exponent);
  // Rounding up can add a digit: 9.99 becomes 10.0.
  return digits.length > places + 1 ? { digits: digits.slice(0, -1), exponent: exponent + 1 } : { digits, exponent };
}

function exponentText(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function withoutFinalZeros(text: string): string {
  let end = text.length;
  while (text[end - 1] === "0") end--;
  return text.slice(0, text[end - 1] === "." ? end - 1 : end);
}

function render(value: Ratio, { letter, precision, alternative }: FloatStyle): string | undefined {
  if (letter === "f") return withPoint(digitsAt(value, precision), precision, alternative);
  const places = letter === "e" ? precision : Math.max(precision, 1) - 1;
  const { digits, exponent } = scientific(value, places);
  if (letter === "e") return withPoint(digits, places, alternative) + exponentText(exponent);
  const isPlain = exponent >= -4 && exponent <= places;
  // glibc drops the zeros that # should keep, where rounding is what takes %g out of its plain form.
  if (alternative && exponent === places + 1 && magnitude(value, 10) === places) return undefined;
  const text = withPoint(digits, isPlain ? places - exponent : places, true);
  return (alternative ? text : withoutFinalZeros(text)) + (isPlain ? "" : exponentText(exponent));
}

function neighbours({ numerator, denominator }: Ratio): Ratio[] {
  const one = 1n << LOOSE_BITS;
  return [one - 1n, one + 1n].map((factor) => ({ numerator: numerator * factor, denominator: denominator * one }));
}

/** The text without its sign, if it is the same with a significand of each of these sizes. */
export function formatFloat(
  value: Real,
  style: FloatStyle,
  bits: readonly number[],
  loose: boolean,
): string | undefined {
  if (value.kind !== "finite") return value.kind;
  const candidates = loose ? neighbours(value) : bits.map((size) => toBinary(value, size));
  // A higher precision only adds zeros, so they are made once, and only if they will be printed.
  const short = { ...style, precision: Math.min(style.precision, EXACT_DIGITS) };
  const [first, ...others] = candidates.map((candidate) => render(candidate, short));
  if (others.some((other) => other !== first)) return undefined;
  const hasMoreZeros = style.precision > EXACT_DIGITS && (style.letter !== "g" || style.alternative);
  return hasMoreZeros && candidates[0] ? render(candidates[0], style) : first;
}
