import type { Trace } from "../evaluate/interpreter";
import { listing, type Look } from "./body";
import { destinationOf } from "./destination";
import { code, sentence } from "./explanation";
import { type Calls, tellsSomething } from "./followed-calls";
import { listingOf } from "./layout";
import { distinctNotes, remark } from "./notes";
import { endingOf, sizeOf } from "./outcome";
import { plainLine } from "./plain";
import { siteNotes } from "./site-notes";
import type { Telling } from "./telling";

/** `plain` is what there is to tell of it as of any other command. */
export function tellCall(trace: Trace, { runs, more, outcome }: Calls, plain: Telling, look: Look): Telling {
  const [first] = runs;
  const { summary } = outcome;
  if (!first || !summary) return plain;
  const { followed, main } = first;
  const others = followed.writes.filter(
    ({ destination, text }) => destination !== main.destination && tellsSomething(text),
  );
  const exits = runs.every(({ followed }) => followed.exit !== undefined);
  const inner = [...followed.sites].flatMap(([site, record]) => siteNotes(site, record, trace.dialect.name));
  return {
    ...plain,
    outcome,
    title: sentence`${plain.title[0] ?? code("")} → ${destinationOf(runs.map(({ main }) => main))}`,
    size: sizeOf(summary),
    facts: [endingOf(summary), exits ? "then exits" : undefined, more ? "in its first runs" : undefined],
    focus: others.flatMap((write) =>
      listing(
        listingOf(write.text, look.marker, look.full),
        `To ${plainLine(destinationOf([write]))} (${sizeOf(write.text)})`,
      ),
    ),
    notes: distinctNotes([
      ...plain.notes,
      ...inner.filter(({ surprising }) => surprising),
      ...(main.isOnePart ? [remark(sentence`This is what one command of the function writes, where it runs.`)] : []),
    ]),
  };
}
