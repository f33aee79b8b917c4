import { indexAt } from "../bytes/source";
import { type Gap, type Origin, originAt, type Piece, slicePiece, type Text } from "../bytes/text";

/** Stands for a gap among bytes, none of which is above 255. */
export const GAP_MARK = "\u0100";

/** A text as one string, so that it can be scanned across its pieces. */
export interface Flat {
  readonly chars: string;
  readonly text: Text;
  /** Where each piece starts in `chars`. */
  readonly starts: readonly number[];
}

export function flatten(text: Text): Flat {
  const starts: number[] = [];
  let chars = "";
  for (const piece of text) {
    starts.push(chars.length);
    chars += piece.kind === "gap" ? GAP_MARK : piece.bytes;
  }
  return { chars, text, starts };
}

export function gapAt(flat: Flat, offset: number): Gap | undefined {
  const piece = flat.text[indexAt(flat.starts, offset)];
  return piece?.kind === "gap" ? piece : undefined;
}

export function sliceFlat(flat: Flat, from: number, to: number): Piece[] {
  const pieces: Piece[] = [];
  if (from >= to) return pieces;
  for (let index = indexAt(flat.starts, from); ; index++) {
    const piece = flat.text[index];
    const start = flat.starts[index] ?? to;
    if (!piece || start >= to) return pieces;
    if (piece.kind === "gap") pieces.push(piece);
    else pieces.push(slicePiece(piece, Math.max(from - start, 0), Math.min(to - start, piece.bytes.length)));
  }
}

/** The source range of a short text: all of it where its pieces were typed in a row, else that of the first. */
export function originOver(text: Text, made: Origin["made"]): Origin | undefined {
  const first = text[0]?.origin;
  const last = text.at(-1)?.origin;
  if (!first) return undefined;
  const inRow = last?.source === first.source && last.end > first.end && text[0]?.via === text.at(-1)?.via;
  return originAt(inRow ? { ...first, end: last.end } : first, made);
}
