import { indexAt } from "../bytes/source";

/** Text that is handed to the parser, and the way from its offsets back to those of the file. */
export interface TextFrame {
  readonly text: string;
  /** The frame that it was taken from; absent if a shift alone leads to the file. */
  readonly outer: TextFrame | undefined;
  /** What to add to an offset, apart from the cuts, to get the outer one. */
  readonly shift: number;
  /** The offsets at which characters were cut out, rising, and how many had gone by then. */
  readonly cuts: readonly number[];
  readonly totals: readonly number[];
  /** The cuts are backslashes, which belong to the node that follows them. */
  readonly escapes: boolean;
}

const NO_CUTS: readonly number[] = [];

export function shiftedFrame(text: string, shift: number, outer?: TextFrame): TextFrame {
  return { text, outer, shift, cuts: NO_CUTS, totals: NO_CUTS, escapes: false };
}

/** A range of a frame, less some sorted ranges within it, whose offsets count from `from`. */
export function cutFrame(
  outer: TextFrame,
  from: number,
  to: number,
  removed: readonly (readonly [number, number])[],
  escapes: boolean,
): TextFrame {
  if (removed.length === 0 && !outer.outer) return shiftedFrame(outer.text.slice(from, to), outer.shift + from);
  const cuts: number[] = [];
  const totals: number[] = [];
  const kept: string[] = [];
  let next = from;
  let total = 0;
  for (const [start, end] of removed) {
    kept.push(outer.text.slice(next, from + start));
    cuts.push(start - total);
    total += end - start;
    totals.push(total);
    next = from + end;
  }
  kept.push(outer.text.slice(next, to));
  return { text: kept.join(""), outer, shift: from, cuts, totals, escapes };
}

/** How many of the rising integers in `values` are below `limit`. */
export function countBelow(values: readonly number[], limit: number): number {
  return (values[0] ?? limit) < limit ? indexAt(values, limit - 1) + 1 : 0;
}

type Edge = "start" | "character" | "end";

function fileOffset(frame: TextFrame, offset: number, edge: Edge): number {
  let at = offset;
  for (let inner: TextFrame | undefined = frame; inner; inner = inner.outer) {
    if (inner.cuts.length > 0) {
      const beforeCut = edge === "end" || (edge === "start" && inner.escapes);
      const count = countBelow(inner.cuts, beforeCut ? at : at + 1);
      if (count > 0) at += inner.totals[count - 1] ?? 0;
    }
    at += inner.shift;
  }
  return at;
}

export function startOf(frame: TextFrame, offset: number): number {
  return frame.outer ? fileOffset(frame, offset, "start") : offset + frame.shift;
}

export function endOf(frame: TextFrame, offset: number): number {
  return frame.outer ? fileOffset(frame, offset, "end") : offset + frame.shift;
}

/** Where the character itself stands in the file, after any backslash that it needs there. */
export function characterAt(frame: TextFrame, offset: number): number {
  return frame.outer ? fileOffset(frame, offset, "character") : offset + frame.shift;
}

/** How far from `from` the text stands in the file with nothing cut out of it. */
export function unbrokenEnd(frame: TextFrame, from: number, to: number): number {
  let end = to;
  // `at` is `from` as each frame in turn counts it. No cut lies between it and `end`, so distances hold.
  for (let inner: TextFrame | undefined = frame, at = from; inner; inner = inner.outer) {
    const passed = countBelow(inner.cuts, at + 1);
    end = Math.min(end, from + (inner.cuts[passed] ?? Infinity) - at);
    at += (inner.totals[passed - 1] ?? 0) + inner.shift;
  }
  return end;
}
