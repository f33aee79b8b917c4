import { bounded, type Gap, gapsOf, type Known, MAX_BYTES, type Text, withCaveat } from "../../bytes/text";
import type { PrintEvent } from "./printed";

/** `assumes` become caveats only if something known comes to follow the gap. */
export interface DraftGap extends Gap {
  readonly assumes?: readonly string[] | undefined;
}

export type DraftPiece = Known | DraftGap;

/** Output while it is being written. */
export interface Draft {
  readonly pieces: DraftPiece[];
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

export function write(draft: Draft, pieces: readonly DraftPiece[]): void {
  for (const piece of pieces) {
    if (isFull(draft)) return;
    draft.pieces.push(piece);
    draft.size += piece.kind === "gap" ? 1 : piece.bytes.length;
  }
}

/** A gap whose bytes were changed: nothing is known any more of what it holds. */
export function transformed({ name, origin, via, caveats, assumes }: DraftGap): DraftGap {
  return { kind: "gap", name, origin, via, caveats, ...(assumes && { assumes }) };
}

export function assuming(piece: DraftGap, assumption: string): DraftGap {
  return { ...transformed(piece), assumes: [...(piece.assumes ?? []), assumption] };
}

/** One gap for all that is made from a text. It is named after the first gap, and keeps the caveats of all. */
export function gapFrom(text: readonly DraftPiece[], otherwise: string): DraftGap {
  const gaps: DraftGap[] = gapsOf(text);
  const [first] = gaps;
  if (!first) return { kind: "gap", name: otherwise, origin: text[0]?.origin, via: text[0]?.via };
  if (gaps.length === 1) return transformed(first);
  const caveats = [...new Set(gaps.flatMap((piece) => piece.caveats ?? []))];
  return { ...transformed(first), caveats, assumes: [...new Set(gaps.flatMap((piece) => piece.assumes ?? []))] };
}

/** Whether a text could hold a character that the pattern matches. It must not match a digit. */
export function mayHold(text: Text, pattern: RegExp): boolean {
  return text.some((piece) => {
    if (piece.kind === "known") return pattern.test(piece.bytes);
    if (piece.integer) return pattern.test("-");
    return piece.choice?.sides.some((side) => mayHold(side, pattern)) ?? true;
  });
}

function tellsSomething(piece: DraftPiece): boolean {
  return piece.kind === "known" || piece.integer === true || piece.choice !== undefined;
}

/** Turns the assumptions on which something rests into caveats, and forgets the others. */
export function settle(pieces: readonly DraftPiece[]): Text {
  if (!pieces.some((piece) => "assumes" in piece)) return pieces;
  const lastTelling = pieces.findLastIndex(tellsSomething);
  return pieces.map((piece, index) => {
    if (piece.kind === "known") return piece;
    const { assumes = [], ...rest } = piece;
    return index < lastTelling ? assumes.reduce(withCaveat, rest) : rest;
  });
}

export function finish(draft: Draft): Text {
  if (!isFull(draft)) return settle(draft.pieces);
  const text = settle(draft.pieces);
  const held = bounded(text);
  // Gaps count towards a draft's size, so it can fill up with fewer known bytes than the limit.
  return held === text ? [...text, { kind: "gap", name: "more than the limit of 1 MB" }] : held;
}
