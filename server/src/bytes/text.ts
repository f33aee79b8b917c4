import { type Bytes, decodeUtf8 } from "./encoding";
import type { Span } from "./source";

/** The most bytes that one value or output holds; the rest is a gap. */
export const MAX_BYTES = 1 << 20;

/** How bytes came from their source range. The first four are the source's own characters, one for one. */
export type Made =
  | "unquoted"
  | "single-quoted"
  | "double-quoted"
  | "document"
  /** A character whose backslash the shell removed; the range holds both. */
  | "backslashed"
  /** The result of an escape such as `\n`. */
  | "escape"
  /** The space that a command puts between its arguments. */
  | "separator"
  /** The newline that `echo` or `<<<` adds. */
  | "terminator"
  /** A value that the user gave for a gap. */
  | "given"
  | "computed";

export interface Origin extends Span {
  readonly made: Made;
}

/** Expansions that put a piece into a longer value, the latest first. */
export interface Trail {
  readonly via: Span;
  readonly earlier: Trail | undefined;
}

interface Traced {
  readonly origin?: Origin | undefined;
  /** The last expansion (`$name`, `$(…)`) that carried this piece; absent where it was typed in place. */
  readonly via?: Span | undefined;
  /** Those before `via`: for the gap that takes its place, one of them says best what varies. */
  readonly trail?: Trail | undefined;
  /** The name of the choice that it is one side of, for the gap that takes its place again. */
  readonly chosenFor?: string | undefined;
}

export interface Known extends Traced {
  readonly kind: "known";
  /** Never empty. */
  readonly bytes: Bytes;
}

/** Any bytes, or none. */
export interface Gap extends Traced {
  readonly kind: "gap";
  /** For a person: `$1`, `$(date)`. */
  readonly name: string;
  /** What this gap is assumed to do, for the known bytes around it to hold: `$1 is not an option of echo`. */
  readonly caveats?: readonly string[] | undefined;
  /** While a command prints: the assumptions that become caveats if something known comes to follow this gap. */
  readonly assumes?: readonly string[] | undefined;
  /** It is a decimal integer: not empty, with no sign but `-`. */
  readonly integer?: boolean | undefined;
  readonly choice?: Choice | undefined;
  /** The file or folder that it names, where only the spelling is unknown. */
  readonly path?: string | undefined;
}

/** The gap is one of two texts. Gaps that share a `fork` take the same side. */
export interface Choice {
  readonly fork: object;
  readonly sides: readonly [Text, Text];
  /** How many texts it stands for, nested choices included. */
  readonly count: number;
}

export type Piece = Known | Gap;

/** Bytes with gaps. Never changed once built. */
export type Text = readonly Piece[];

export const EMPTY: Text = [];
const NO_DETAILS = {};

// Pieces are made here, each kind with all of its fields in one order: code that meets one layout runs much faster.

export function knownPiece(bytes: Bytes, origin?: Origin, via?: Span, chosenFor?: string, trail?: Trail): Known {
  return { kind: "known", bytes, origin, via, trail, chosenFor };
}

/** The caller may still change the new gap. With another gap for its details, it is a copy under a new name. */
export function gapPiece(
  name: string,
  details: Omit<Gap, "kind" | "name"> = NO_DETAILS,
): { -readonly [Key in keyof Gap]: Gap[Key] } {
  const { origin, via, trail, chosenFor, caveats, assumes, integer, choice, path } = details;
  return { kind: "gap", name, origin, via, trail, chosenFor, caveats, assumes, integer, choice, path };
}

/** The same piece, brought by another expansion. */
export function carried(piece: Piece, via: Span | undefined, chosenFor?: string): Piece {
  if (piece.kind === "known") return knownPiece(piece.bytes, piece.origin, via, chosenFor, piece.trail);
  const copy = gapPiece(piece.name, piece);
  copy.via = via;
  copy.chosenFor = chosenFor;
  return copy;
}

export function known(bytes: Bytes, origin?: Origin, via?: Span): Text {
  return bytes === "" ? EMPTY : [knownPiece(bytes, origin, via)];
}

export function gap(name: string, details?: Omit<Gap, "kind" | "name">): Text {
  return [gapPiece(name, details)];
}

export function originAt({ source, start, end }: Span, made: Made): Origin {
  return { source, start, end, made };
}

/** All the bytes, or `undefined` if there is a gap. */
export function bytesOf(text: Text): Bytes | undefined {
  const first = text[0];
  if (first?.kind !== "known") return first ? undefined : "";
  if (text.length === 1) return first.bytes;
  let bytes = "";
  for (const piece of text) {
    if (piece.kind === "gap") return undefined;
    bytes += piece.bytes;
  }
  return bytes;
}

export function gapsOf(text: Text): Gap[] {
  return text.filter((piece) => piece.kind === "gap");
}

export function knownLength(text: Text): number {
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const piece = text[index];
    if (piece?.kind === "known") length += piece.bytes.length;
  }
  return length;
}

/** The bytes before the first gap. */
export function knownPrefix(text: Text): Bytes {
  let bytes = "";
  for (const piece of text) {
    if (piece.kind === "gap") break;
    bytes += piece.bytes;
  }
  return bytes;
}

/** The bytes after the last gap. */
export function knownSuffix(text: Text): Bytes {
  let bytes = "";
  for (let index = text.length - 1, piece = text[index]; piece?.kind === "known"; piece = text[--index])
    bytes = piece.bytes + bytes;
  return bytes;
}

export function hasCaveat(text: Text): boolean {
  return text.some((piece) => piece.kind === "gap" && piece.caveats !== undefined && piece.caveats.length > 0);
}

export function caveatsOf(text: Text): string[] {
  return hasCaveat(text) ? [...new Set(gapsOf(text).flatMap((piece) => piece.caveats ?? []))] : [];
}

/** Whether it is certainly a decimal integer with no leading zero. */
export function isInteger(text: Text): boolean {
  const first = text[0];
  if (first?.kind === "gap") return text.length === 1 && first.integer === true;
  return /^(0|-?[1-9]\d{0,17})$/.test(bytesOf(text) ?? "");
}

/** Whether it has no bytes; `undefined` if that depends on a gap. */
export function isEmpty(text: Text): boolean | undefined {
  if (text.length === 0) return true;
  return text.some((piece) => piece.kind === "known" || piece.integer) && !hasCaveat(text) ? false : undefined;
}

/** Puts `separator` between the texts. */
export function interleave(texts: readonly Text[], separator: Text): Text {
  return texts.length === 1
    ? (texts[0] ?? EMPTY)
    : texts.flatMap((text, index) => (index ? [...separator, ...text] : text));
}

/** The gap once its bytes have been changed in a way that holds for no side of a choice, nor for an integer. */
export function withoutChoice(piece: Gap): Gap {
  if (!piece.choice && !piece.integer) return piece;
  const copy = gapPiece(piece.name, piece);
  copy.choice = copy.integer = undefined;
  return copy;
}

export function withCaveat(piece: Gap, caveat: string): Gap {
  if (piece.caveats?.includes(caveat)) return piece;
  const copy = gapPiece(piece.name, piece);
  copy.caveats = piece.caveats ? [...piece.caveats, caveat] : [caveat];
  return copy;
}

const VERBATIM: ReadonlySet<Made> = new Set(["unquoted", "single-quoted", "double-quoted", "document"]);

/** The source range of bytes `from` to `to` of a piece: exact where they were typed, else the whole origin. */
export function originWithin(piece: Known, from: number, to: number): Origin | undefined {
  const { origin, bytes } = piece;
  if (!origin || !VERBATIM.has(origin.made) || to - from === bytes.length) return origin;
  const { source, start, end, made } = origin;
  if (end - start === bytes.length) return { source, start: start + from, end: start + to, made };
  const units = (offset: number): number => Math.min(end, start + decodeUtf8(bytes.slice(0, offset)).length);
  // Counting units costs the piece's length, so a long piece keeps its whole range.
  return bytes.length > 4096 ? origin : { source, start: units(from), end: units(to), made };
}

export function slicePiece(piece: Known, from: number, to: number = piece.bytes.length): Known {
  if (from === 0 && to >= piece.bytes.length) return piece;
  return knownPiece(
    piece.bytes.slice(from, to),
    originWithin(piece, from, to),
    piece.via,
    piece.chosenFor,
    piece.trail,
  );
}

/** Slices by offsets into the known bytes. A gap is kept if it stands at `from`, at `to`, or between them. */
export function slice(text: Text, from: number, to = Infinity): Text {
  const pieces: Piece[] = [];
  let at = 0;
  for (const piece of text) {
    if (at > to) break;
    if (piece.kind === "gap") {
      if (at >= from) pieces.push(piece);
      continue;
    }
    const start = Math.max(from - at, 0);
    const end = Math.min(to - at, piece.bytes.length);
    if (start < end) pieces.push(slicePiece(piece, start, end));
    at += piece.bytes.length;
  }
  return pieces;
}

/** Holds a text to `MAX_BYTES`. */
export function bounded(text: Text): Text {
  if (knownLength(text) <= MAX_BYTES) return text;
  return [...slice(text, 0, MAX_BYTES), ...gap("more than the limit of 1 MB")];
}

/** Merges neighbouring known pieces, at the cost of their origins. */
export function compact(text: Text): Text {
  const pieces: Piece[] = [];
  for (const piece of text) {
    const last = pieces.at(-1);
    if (piece.kind === "known" && last?.kind === "known") {
      pieces[pieces.length - 1] = knownPiece(last.bytes + piece.bytes);
    } else pieces.push(piece);
  }
  return pieces;
}

function sameGap(a: Gap, b: Gap): boolean {
  return (
    a.name === b.name &&
    a.choice === b.choice &&
    a.integer === b.integer &&
    a.path === b.path &&
    (a.caveats === b.caveats || a.caveats?.join("\n") === b.caveats?.join("\n"))
  );
}

export function samePiece(a: Piece, b: Piece): boolean {
  if (a.kind === "known") return b.kind === "known" && a.bytes === b.bytes;
  return b.kind === "gap" && sameGap(a, b);
}

/** Whether two texts read alike. Two gaps of one name may still hold different bytes. */
export function sameText(a: Text, b: Text): boolean {
  if (a === b) return true;
  if (knownLength(a) !== knownLength(b)) return false;
  const left = a.length > 1 ? compact(a) : a;
  const right = b.length > 1 ? compact(b) : b;
  return (
    left.length === right.length &&
    left.every((piece, index) => {
      const other = right[index];
      return other !== undefined && samePiece(piece, other);
    })
  );
}
