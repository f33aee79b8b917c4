import { bounded, type Gap, gapPiece, gapsOf, MAX_BYTES, type Piece, type Text, withCaveat } from "../bytes/text";
import type { PrintEvent } from "./printed";

/** Output while it is being written. */
export interface Draft {
  readonly pieces: Piece[];
  /** Bytes, and one for each gap. */
  size: number;
}

/** What a command notes while it prints. */
export interface Log {
  readonly events: PrintEvent[];
  counts?: Map<PrintEvent["kind"], number>;
  complains?: boolean;
}

const MAX_EVENTS_OF_A_KIND = 200;

export function note(log: Log, event: PrintEvent): void {
  const count = (log.counts ??= new Map<PrintEvent["kind"], number>()).get(event.kind) ?? 0;
  if (count >= MAX_EVENTS_OF_A_KIND) return;
  log.counts.set(event.kind, count + 1);
  log.events.push(event);
}

export function newDraft(): Draft {
  return { pieces: [], size: 0 };
}

export function isFull(draft: Draft): boolean {
  return draft.size > MAX_BYTES;
}

export function write(draft: Draft, pieces: readonly Piece[]): void {
  for (const piece of pieces) {
    if (isFull(draft)) return;
    draft.pieces.push(piece);
    draft.size += piece.kind === "gap" ? 1 : piece.bytes.length;
  }
}

/** A gap whose bytes were changed: nothing is known any more of what it holds. */
export function transformed({ name, origin, via, caveats, assumes }: Gap): Gap {
  return gapPiece(name, { origin, via, caveats, assumes });
}

export function assuming(piece: Gap, assumption: string): Gap {
  const { name, origin, via, caveats, assumes = [] } = piece;
  return gapPiece(name, { origin, via, caveats, assumes: [...assumes, assumption] });
}

/** One gap for all that is made from a text. It is named after the first gap, and keeps the caveats of all. */
export function gapFrom(text: readonly Piece[], otherwise: string): Gap {
  const gaps: Gap[] = gapsOf(text);
  const [first] = gaps;
  if (!first) return gapPiece(otherwise, { origin: text[0]?.origin, via: text[0]?.via });
  if (gaps.length === 1) return transformed(first);
  const caveats = [...new Set(gaps.flatMap((piece) => piece.caveats ?? []))];
  const assumes = [...new Set(gaps.flatMap((piece) => piece.assumes ?? []))];
  return gapPiece(first.name, { origin: first.origin, via: first.via, caveats, assumes });
}

/** Whether a text could hold a character that the pattern matches. It must not match a digit. */
export function mayHold(text: Text, pattern: RegExp): boolean {
  return text.some((piece) => {
    if (piece.kind === "known") return pattern.test(piece.bytes);
    if (piece.integer) return pattern.test("-");
    return piece.choice?.sides.some((side) => mayHold(side, pattern)) ?? true;
  });
}

function tellsSomething(piece: Piece): boolean {
  return piece.kind === "known" || piece.integer === true || piece.choice !== undefined;
}

/** Turns the assumptions on which something rests into caveats, and forgets the others. */
export function settle(pieces: readonly Piece[]): Text {
  if (!pieces.some((piece) => piece.kind === "gap" && piece.assumes)) return pieces;
  const lastTelling = pieces.findLastIndex(tellsSomething);
  return pieces.map((piece, index) => {
    if (piece.kind === "known" || !piece.assumes) return piece;
    const settled = gapPiece(piece.name, piece);
    settled.assumes = undefined;
    return index < lastTelling ? piece.assumes.reduce(withCaveat, settled) : settled;
  });
}

export function finish(draft: Draft): Text {
  if (!isFull(draft)) return settle(draft.pieces);
  const text = settle(draft.pieces);
  const held = bounded(text);
  // Gaps count towards a draft's size, so it can fill up with fewer known bytes than the limit.
  return held === text ? [...text, gapPiece("more than the limit of 1 MB")] : held;
}
