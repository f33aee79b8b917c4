import { type Source, textOf } from "../bytes/source";
import { type Origin, originWithin, type Text } from "../bytes/text";
import type { Event, Trace } from "../evaluate/interpreter";
import type { Range } from "./site-index";

export interface EscapeSpan extends Range {
  /** Otherwise it is printed as typed, or only loses its backslash. */
  readonly expanded: boolean;
}

/** Something in the output that looks like an escape, and was not expanded. */
export interface Unexpanded {
  readonly typed: string;
  readonly origin: Origin | undefined;
  /** The shell removed its backslash, as it was not quoted. */
  readonly bare: boolean;
}

const ESCAPE = /\\(?:\\|[abcefnrtvE]|0[0-7]{0,3}|[1-3][0-7]{2}|x[\da-fA-F]{1,2}|u[\da-fA-F]{4})/g;
const ESCAPE_LETTER = /^[abefnrtv0]$/;

export function* unexpandedIn(output: Text): Generator<Unexpanded> {
  for (const piece of output) {
    if (piece.kind === "gap") continue;
    const { origin, bytes } = piece;
    if (origin?.made === "backslashed" && ESCAPE_LETTER.test(bytes)) yield { typed: `\\${bytes}`, origin, bare: true };
    if (!bytes.includes("\\")) continue;
    for (const { 0: typed, index } of bytes.matchAll(ESCAPE)) {
      if (typed !== "\\\\") yield { typed, origin: originWithin(piece, index, index + typed.length), bare: false };
    }
  }
}

/** Where an escape was typed, if it stands in one place in this script. */
function rangeOf(origins: readonly (Origin | undefined)[], source: Source): Range | undefined {
  const [first] = origins;
  const last = origins.at(-1);
  const adjoin = origins.every((origin, at) => at === 0 || origin?.start === origins[at - 1]?.end);
  if (first?.source !== source || last?.source !== source || !adjoin) return undefined;
  const range = { start: first.start, end: last.end };
  return /^\\+[^\\\s'"$]{0,10}$/.test(textOf({ source, ...range })) ? range : undefined;
}

function* spansOfRun(events: readonly Event[], output: Text, source: Source): Generator<EscapeSpan> {
  for (const event of events) {
    if (event.kind !== "escape" && event.kind !== "cut" && event.kind !== "escape-unknown") continue;
    const origins = event.typed.map(({ origin }) => origin);
    const range = rangeOf(origins, source);
    if (range) yield { ...range, expanded: event.kind !== "escape-unknown" };
  }
  for (const { origin } of unexpandedIn(output)) {
    const range = origin?.made === "escape" ? undefined : rangeOf([origin], source);
    if (range) yield { ...range, expanded: false };
  }
}

/** An escape in a variable is judged where it is printed. If one site prints it as typed, that is what is shown. */
export function escapesOf(trace: Trace, source: Source): EscapeSpan[] {
  const runs = [...trace.sites.values()].flatMap((record) => record.runs);
  const spans = runs.flatMap(({ events, output }) => [...spansOfRun(events, output, source)]);
  let end = 0;
  return spans
    .sort((a, b) => a.start - b.start || Number(a.expanded) - Number(b.expanded))
    .filter((span) => {
      if (span.start < end) return false;
      end = span.end;
      return true;
    });
}
