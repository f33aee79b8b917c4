import type { Bytes } from "../../bytes/encoding";
import { alternativesOf } from "../../bytes/join";
import type { Span } from "../../bytes/source";
import type { Known, Text } from "../../bytes/text";
import { flatten, GAP_MARK, sliceFlat } from "../../printing/flat";

/** Stands for a gap in a flat text. Patterns spell it `\u0100`. */
export const GAP = GAP_MARK;

/** How far a rule reads to either side of a match, so that its work does not grow with the line. */
const REACH = 200;

/** A text as one string for patterns to search, with one character for each byte or gap. */
export function flat(text: Text): string {
  let chars = "";
  for (const piece of text) chars += piece.kind === "gap" ? GAP : piece.bytes;
  return chars;
}

/** A text with each gap as its name: `$HOME/.bashrc`. */
export function named(text: Text): string {
  return text.map((piece) => (piece.kind === "gap" ? piece.name : piece.bytes)).join("");
}

/** Takes ranges of `flat(text)` back to the pieces, with their origins. */
export function slicerOf(text: Text): (from: number, to: number) => Text {
  const flattened = flatten(text);
  return (from, to) => sliceFlat(flattened, from, to);
}

export function hasByte(text: Text, byte: Bytes): boolean {
  return text.some((piece) => piece.kind === "known" && piece.bytes.includes(byte));
}

function mayHavePiece(text: Text, test: (piece: Known) => boolean): boolean {
  return text.some((piece) =>
    piece.kind === "known" ? test(piece) : piece.choice?.sides.some((side) => mayHavePiece(side, test)),
  );
}

/** The alternatives of a text, or none if no piece of any passes the test. Listing them costs far more than looking. */
export function alternativesIfAny(text: Text, test: (piece: Known) => boolean): readonly Text[] {
  return mayHavePiece(text, test) ? alternativesOf(text) : [];
}

/** What stands on the same line as a range. */
export interface Around {
  readonly before: string;
  readonly after: string;
}

export function around(text: string, from: number, to: number): Around {
  const before = text.slice(Math.max(from - REACH, 0), from);
  const after = text.slice(to, to + REACH);
  return { before: before.slice(before.lastIndexOf("\n") + 1), after: after.split("\n", 1)[0] ?? "" };
}

export function aroundSpan({ source, start, end }: Span): Around {
  return around(source.text, start, end);
}

/** Whether the range stands between quotes that are themselves text. An apostrophe in a word opens nothing. */
export function isBetweenQuotes({ before, after }: Around): boolean {
  let open: string | undefined;
  for (let at = 0; at < before.length; at++) {
    const character = before.charAt(at);
    if (character === "\\") at++;
    else if (open) open = character === open ? undefined : open;
    else if (character === '"' || character === "`") open = character;
    else if (character === "'" && !/(\w\w|[I\u0100])$/.test(before.slice(Math.max(at - 2, 0), at))) open = character;
  }
  return open !== undefined && after.includes(open);
}
