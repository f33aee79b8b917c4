import { type Bytes, decodeUtf8 } from "../../bytes/encoding";
import { known, slicePiece, type Text } from "../../bytes/text";
import type { Literal } from "../../syntax/tree";
import type { Machine } from "../machine/machine";
import type { Stretch } from "../state/expansion";
import { filled } from "./carry";

const PRIVATE_USE = /(\xee[\x80-\xbf]{2}|\xef[\x80-\xa3][\x80-\xbf])/;

/** Whether something that is not known was pasted into these typed bytes. */
export function hasHole({ world }: Machine, bytes: Bytes | undefined): boolean {
  return world.holes !== undefined && PRIVATE_USE.test(bytes ?? "");
}

/** The text with what was pasted in, in place of the characters that stand for it. */
export function withHoles(m: Machine, text: Text): Text {
  return text.flatMap((piece) => {
    if (piece.kind === "gap" || !hasHole(m, piece.bytes)) return piece;
    let at = 0;
    return piece.bytes.split(PRIVATE_USE).flatMap((bytes) => {
      const typed = slicePiece(piece, at, (at += bytes.length));
      const pasted = m.world.holes?.get(decodeUtf8(bytes));
      if (!pasted) return bytes === "" ? [] : typed;
      return filled(m, pasted).map((each) => (each.origin ? each : { ...each, origin: typed.origin }));
    });
  });
}

/** Outside quotes, what was pasted in may be any number of words. */
export function addWithHoles(m: Machine, part: Literal, stretches: Stretch[]): void {
  for (const piece of withHoles(m, known(part.bytes, part))) {
    const unquoted = piece.kind === "gap" ? "expanded" : "typed";
    stretches.push({ kind: part.made === "unquoted" ? unquoted : "quoted", text: [piece], at: part });
  }
}
