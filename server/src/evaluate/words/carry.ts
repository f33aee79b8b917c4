import { labelOf, type Span } from "../../bytes/source";
import { gap, gapPiece, known, knownPiece, originAt, type Text } from "../../bytes/text";
import type { Machine } from "../machine/machine";

/** Puts in the values that were given for gaps. */
export function filled({ fill }: Machine, text: Text): Text {
  if (!fill) return text;
  return text.flatMap((piece) => (piece.kind === "gap" && fill(piece)) || piece);
}

/** Marks a value as brought by the expansion at `via`. A choice takes its name, as no one source is behind it. */
export function carry(m: Machine, text: Text, via: Span): Text {
  const pieces = (m.fill ? filled(m, text) : text).slice();
  for (let index = 0, piece = pieces[0]; piece; piece = pieces[++index]) {
    if (piece.kind === "known") pieces[index] = knownPiece(piece.bytes, piece.origin, via);
    else {
      const copy = gapPiece(piece.choice && text.length === 1 ? labelOf(via) : piece.name, piece);
      copy.via = via;
      pieces[index] = copy;
    }
  }
  return pieces;
}

export function numberText(value: bigint | number | undefined, at: Span): Text {
  const origin = originAt(at, "computed");
  return value === undefined ? gap(labelOf(at), { integer: true, origin }) : known(String(value), origin);
}
