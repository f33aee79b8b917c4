import type { Group, Term } from "./pattern-syntax";
import { after, atomEnd, before, type Matcher, type Scan } from "./scan";

/** Offsets, ascending and distinct. */
type Places = readonly number[];

function sorted(scan: Scan, places: ReadonlySet<number>): Places {
  scan.steps -= places.size;
  return [...places].sort((a, b) => a - b);
}

function placesFrom(scan: Scan, start: number): Places {
  const places: number[] = [];
  for (let at = start; at <= scan.subject.length && --scan.steps >= 0; at = after(scan, at)) places.push(at);
  return places;
}

function branchEnds(scan: Scan, { branches }: Group, starts: Places): Set<number> {
  const ends = new Set<number>();
  for (const branch of branches) for (const end of endsOf(scan, branch, starts)) ends.add(end);
  return ends;
}

function groupEnds(scan: Scan, group: Group, starts: Places): Places {
  const { operator } = group;
  const ends = new Set(operator === "?" || operator === "*" ? starts : []);
  if (operator === "!") {
    for (const start of starts) {
      const excluded = branchEnds(scan, group, [start]);
      for (const end of placesFrom(scan, start)) if (!excluded.has(end)) ends.add(end);
    }
    return sorted(scan, ends);
  }
  let fresh = starts;
  do {
    fresh = sorted(scan, branchEnds(scan, group, fresh)).filter((end) => !ends.has(end));
    for (const end of fresh) ends.add(end);
  } while (fresh.length > 0 && (operator === "*" || operator === "+"));
  return sorted(scan, ends);
}

/** Every place at which `terms` can end, having begun at one of `starts`. */
function endsOf(scan: Scan, terms: readonly Term[], starts: Places): Places {
  let places = starts;
  scan.steps -= starts.length;
  for (const term of terms) {
    const first = places[0];
    if (first === undefined || scan.steps < 0) return [];
    if (term.kind === "star") places = placesFrom(scan, first);
    else if (term.kind === "group") places = groupEnds(scan, term, places);
    else places = places.map((at) => atomEnd(scan, term, at)).filter((at) => at >= 0);
  }
  return places;
}

/** Matches a pattern with extglob's groups, following all ways through it at once. */
export function groupMatcher(terms: readonly Term[]): Matcher {
  const endFrom = (scan: Scan, start: number, longest: boolean): number =>
    endsOf(scan, terms, [start]).at(longest ? -1 : 0) ?? -1;
  return {
    maxSteps: 400_000,
    endFrom,
    matches: (scan) => endFrom(scan, 0, true) === scan.subject.length,
    suffixStart(scan, longest) {
      const { length } = scan.subject;
      const move = longest ? after : before;
      for (let at = longest ? 0 : length; at >= 0 && at <= length && scan.steps >= 0; at = move(scan, at)) {
        if (endFrom(scan, at, true) === length) return at;
      }
      return -1;
    },
    find(scan, from) {
      for (let start = from; start <= scan.subject.length && scan.steps >= 0; start = after(scan, start)) {
        const end = endFrom(scan, start, true);
        if (end >= 0) return { start, end };
      }
      return null;
    },
  };
}
