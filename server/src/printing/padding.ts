import { type Bytes, characters, isAscii, isValidUtf8 } from "../bytes/encoding";
import { bytesOf, gapPiece, known, knownPrefix, MAX_BYTES, type Origin, type Piece, slice } from "../bytes/text";
import type { PrintfFacts } from "../dialects/printing/facts";
import type { Locale } from "../bytes/field";
import { gapFrom, transformed } from "./draft";

/** A directive with its `*` filled in. */
export interface Shape {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** The directive, as the origin of what it adds. */
  readonly origin: Origin | undefined;
}

/** Just past the limit is enough for the output to be cut there. */
export function heldToLimit(count: number): number {
  return Math.max(0, Math.min(count, MAX_BYTES + 1));
}

/** `prefix` is the sign or `0x`, which zeros go after. */
export function padNumber(prefix: Bytes, digits: Bytes, { flags, width }: Shape, zerosAllowed: boolean): Bytes {
  const missing = heldToLimit(width - prefix.length - digits.length);
  if (flags.includes("-")) return prefix + digits + " ".repeat(missing);
  if (zerosAllowed && flags.includes("0")) return prefix + "0".repeat(missing) + digits;
  return " ".repeat(missing) + prefix + digits;
}

/** What widths count in some bytes; `undefined` if that cannot be known. */
function unitsOf(bytes: Bytes, counts: PrintfFacts["counts"], locale: Locale): ArrayLike<Bytes> | undefined {
  if (counts === "bytes" || isAscii(bytes)) return bytes;
  return locale === "utf8" && isValidUtf8(bytes) ? characters(bytes) : undefined;
}

function truncate(
  text: readonly Piece[],
  precision: number,
  counts: PrintfFacts["counts"],
  locale: Locale,
): readonly Piece[] {
  const prefix = knownPrefix(text);
  const units = unitsOf(prefix, counts, locale);
  if (units === undefined) return [gapFrom(text, "the shortened text")];
  const size = typeof units === "string" ? precision : Array.from(units).slice(0, precision).join("").length;
  const kept = slice(text, 0, Math.min(size, prefix.length)).filter((piece) => piece.kind === "known");
  return units.length >= precision || bytesOf(text) !== undefined ? kept : [...kept, gapFrom(text, "")];
}

/** Pads a text whose length is not known. A gap at the padded end takes the padding in. */
function padUnknown(text: readonly Piece[], left: boolean, origin: Origin | undefined): Piece[] {
  const edge = left ? text.at(-1) : text[0];
  const padding: Piece = edge?.kind === "gap" ? transformed(edge) : gapPiece("padding", { origin });
  const taken = edge?.kind === "gap" ? 1 : 0;
  return left ? [...text.slice(0, text.length - taken), padding] : [padding, ...text.slice(taken)];
}

/** Applies a precision and a width to a string. */
export function fitText(
  whole: readonly Piece[],
  { flags, width, precision, origin }: Shape,
  counts: PrintfFacts["counts"],
  locale: Locale,
): readonly Piece[] {
  const text = precision === undefined ? whole : truncate(whole, precision, counts, locale);
  if (width === 0) return text;
  const left = flags.includes("-");
  const bytes = bytesOf(text);
  const length = bytes === undefined ? undefined : unitsOf(bytes, counts, locale)?.length;
  if (length === undefined) {
    const isWideEnough = (unitsOf(knownPrefix(text), counts, locale)?.length ?? 0) >= width;
    return isWideEnough ? text : padUnknown(text, left, origin);
  }
  const padding = known(" ".repeat(heldToLimit(width - length)), origin);
  return left ? [...text, ...padding] : [...padding, ...text];
}
