import type { Trace } from "../evaluate/interpreter";
import { listing, type Look } from "./body";
import { destinationOf } from "./destination";
import { code, sentence } from "./explanation";
import { type Calls, tellsSomething } from "./followed-calls";
import { listingOf } from "./layout";
import { distinctNotes } from "./notes";
import { endingOf, outcomeOfAll, sizeOf } from "./outcome";
import { plainLine } from "./plain";
import { siteNotes } from "./site-notes";
import type { Telling } from "./telling";

/** `plain` is what there is to tell of it as of any other command. */
export function tellCall(trace: Trace, { runs, outcome }: Calls, plain: Telling, look: Look): Telling {
  const [first] = runs;
  if (!first) return plain;
  const { summary } = outcome;
  const name = plain.title[0] ?? code("");
  const others = first.followed.writes.filter((write) => write !== first.main && tellsSomething(write.text));
  const sites = [...first.followed.sites].filter(([, { runs }]) => runs.length > 0);
  // Output that goes to a file or a pipe inside the function is at none of the call's own descriptors.
  const inner = sites
    .flatMap(([, { runs }]) => runs)
    .filter(({ destination }) => /^(?:file|pipe)$/.test(destination.kind));
  const hidden = summary?.length === 0 && inner.length > 0 ? inner.slice(0, 3) : [];
  const [lead] = hidden;
  const shown = lead && runs.length === 1 ? { ...first, text: lead.output } : undefined;
  const text = shown?.text ?? summary;
  const rest = [
    ...others,
    ...hidden.slice(shown ? 1 : 0).map(({ destination, output }) => ({ destination, text: output })),
  ];
  const exits = runs.every(({ followed }) => followed.exit !== undefined);
  return {
    ...plain,
    outcome: shown ? outcomeOfAll([shown], false) : outcome,
    title: sentence`${name} → ${destinationOf(shown && lead ? [lead] : runs.map(({ main }) => main))}`,
    size: text ? sizeOf(text) : outcome.distinct.length > 1 ? "several values" : "may vary",
    facts: [text && endingOf(text), exits ? "then exits" : undefined],
    focus: rest.flatMap((write) =>
      listing(
        listingOf(write.text, look.marker, look.full),
        `To ${plainLine(destinationOf([write]))} (${sizeOf(write.text)})`,
      ),
    ),
    notes: distinctNotes([
      ...plain.notes,
      ...sites.flatMap(([site, record]) =>
        siteNotes(site, record, trace.dialect.name).filter(({ surprising }) => surprising),
      ),
    ]),
  };
}
