import type { Atom } from "./pattern-syntax";
import { after, atomEnd, atomStart, before, type Matcher, type Range, type Scan } from "./scan";

/** The atoms between two stars. Its length is fixed, so its nearest occurrence is always the best: no backtracking. */
export type AtomRun = readonly Atom[];

function segmentEnd(scan: Scan, segment: AtomRun, start: number): number {
  let at = start;
  for (const atom of segment) if ((at = atomEnd(scan, atom, at)) < 0) break;
  return at;
}

function segmentStart(scan: Scan, segment: AtomRun, end: number): number {
  let at = end;
  for (let index = segment.length - 1; index >= 0 && at >= 0; index--) {
    const atom = segment[index];
    if (atom) at = atomStart(scan, atom, at);
  }
  return at;
}

function firstFrom(scan: Scan, segment: AtomRun, from: number): Range | null {
  const head = segment[0];
  for (let start = from; start <= scan.subject.length && scan.steps >= 0; start = after(scan, start)) {
    if (head?.kind === "literal" && !scan.ignoreCase) start = scan.subject.indexOf(head.bytes.slice(0, 16), start);
    if (start < 0) break;
    const end = segmentEnd(scan, segment, start);
    if (end >= 0) return { start, end };
  }
  return null;
}

function lastUpTo(scan: Scan, segment: AtomRun, to: number): Range | null {
  for (let end = to; end >= 0 && scan.steps >= 0; end = before(scan, end)) {
    const start = segmentStart(scan, segment, end);
    if (start >= 0) return { start, end };
  }
  return null;
}

/** Matches a pattern without groups, given as the segments that its stars divide it into. */
export function starMatcher(segments: readonly AtomRun[]): Matcher {
  const head = segments[0] ?? [];
  const tail = segments.at(-1) ?? [];
  const middle = segments.slice(1, -1);
  const middleReversed = middle.toReversed();
  const starless = segments.length === 1;

  /** The earliest place at which the last star can begin. */
  function lastStar(scan: Scan, start: number): number {
    let at = segmentEnd(scan, head, start);
    for (const segment of middle) if (at >= 0) at = firstFrom(scan, segment, at)?.end ?? -1;
    return at;
  }

  function endFrom(scan: Scan, start: number, longest: boolean): number {
    const at = lastStar(scan, start);
    if (at < 0 || starless) return at;
    const found = longest ? lastUpTo(scan, tail, scan.subject.length) : firstFrom(scan, tail, at);
    return found && found.start >= at ? found.end : -1;
  }

  return {
    maxSteps: 8_000_000,
    endFrom,
    matches(scan) {
      const at = lastStar(scan, 0);
      if (starless) return at === scan.subject.length;
      return at >= 0 && segmentStart(scan, tail, scan.subject.length) >= at;
    },
    suffixStart(scan, longest) {
      let at = segmentStart(scan, tail, scan.subject.length);
      for (const segment of middleReversed) if (at >= 0) at = lastUpTo(scan, segment, at)?.start ?? -1;
      if (at < 0 || starless) return at;
      const found = longest ? firstFrom(scan, head, 0) : lastUpTo(scan, head, at);
      return found && found.end <= at ? found.start : -1;
    },
    find(scan, from) {
      const found = firstFrom(scan, head, from);
      if (!found || starless) return found;
      const end = endFrom(scan, found.start, true);
      return end < 0 ? null : { start: found.start, end };
    },
  };
}
