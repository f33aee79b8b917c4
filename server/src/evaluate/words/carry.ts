import { labelOf, type Span } from "../../bytes/source";
import { gap, gapPiece, known, knownPiece, originAt, type Text, type Trail } from "../../bytes/text";
import type { Machine } from "../machine/machine";

/** Puts in the values that were given for gaps. */
export function filled({ fill }: Machine, text: Text): Text {
  if (!fill) return text;
  return text.flatMap((piece) => (piece.kind === "gap" && fill(piece)) || piece);
}

/** A value that is built up in a loop passes the same few expansions again and again. */
function extended(trail: Trail | undefined, via: Span): Trail | undefined {
  return trail?.earlier?.earlier || trail?.via === via ? trail : { via, earlier: trail };
}

/** Marks a value as brought by the expansion at `via`. A choice takes its name, as no one source is behind it. */
export function carry(m: Machine, text: Text, via: Span): Text {
  const pieces = (m.fill ? filled(m, text) : text).slice();
  for (let index = 0, piece = pieces[0]; piece; piece = pieces[++index]) {
    const trail = pieces.length > 1 && piece.via ? extended(piece.trail, piece.via) : piece.trail;
    if (piece.kind === "known") pieces[index] = knownPiece(piece.bytes, piece.origin, via, undefined, trail);
    else {
      const copy = gapPiece(piece.choice && text.length === 1 ? labelOf(via) : piece.name, piece);
      copy.via = via;
      copy.trail = trail;
      pieces[index] = copy;
    }
  }
  return pieces;
}

export function numberText(value: bigint | number | undefined, at: Span): Text {
  const origin = originAt(at, "computed");
  return value === undefined ? gap(labelOf(at), { integer: true, origin }) : known(String(value), origin);
}
