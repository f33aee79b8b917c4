import type { Source } from "../bytes/source";
import type { SiteRecord, Trace } from "../evaluate/interpreter";
import type { Site } from "../syntax/tree";
import { argumentBlocks } from "./arguments";
import { type Look, rowsOf } from "./body";
import { destinationOf, pipeBlocks } from "./destination";
import { type Line, sentence, token } from "./explanation";
import { listed, type Note, remark } from "./notes";
import { callsOf, endingOf, placedRuns, readsDifferently, siteOutcome, sizeOf } from "./outcome";
import { type Cursor, recordOf } from "./places";
import { valueBlocks } from "./probe";
import { siteNotes } from "./site-notes";
import { SITE_NAMES } from "./subjects";
import type { Telling } from "./telling";

function repetition(trace: Trace, site: Site, source: Source): string | undefined {
  const {
    count,
    unbounded,
    runs: [first],
  } = recordOf(trace, site);
  if (first?.reach === "supposed") return undefined;
  const times = trace.timesRun(site) ?? 0;
  if (times > 1) return `runs ${times} times`;
  return first?.call && count === 1 && !unbounded ? `called from ${callsOf(first.call, source)}` : undefined;
}

/** Runs that all give the same bytes have no table to name their calls. */
function callersNote({ runs }: SiteRecord, source: Source): Note[] {
  const calls = runs.flatMap(({ call }) => call ?? []);
  const callers = [...new Set(calls.map((call) => callsOf({ ...call, caller: undefined }, source)))];
  return callers.length > 1
    ? [remark(sentence`Called from ${listed(callers.map((caller) => sentence`${caller}`))}.`)]
    : [];
}

function title(site: Site, { runs }: SiteRecord): Line {
  const name = token("strong", SITE_NAMES[site.kind]);
  return runs.length > 0 ? sentence`${name} → ${destinationOf(placedRuns(runs))}` : [name];
}

export function tellSite(trace: Trace, site: Site, cursor: Cursor | undefined, look: Look): Telling {
  const record = recordOf(trace, site);
  const outcome = siteOutcome(record);
  const [first] = record.runs;
  const several = readsDifferently(outcome);
  const each = !record.unbounded && rowsOf(outcome, look).length === record.count;
  return {
    outcome,
    title: title(site, record),
    size: sizeOf(record.output),
    facts: [endingOf(record.output), repetition(trace, site, look.source)],
    runsCaption: !record.complete ? "The first runs that differ" : each ? "Each run" : "The runs that differ",
    focus: cursor?.probe ? valueBlocks(cursor.probe, look) : [],
    details: [
      ...(first && !("redirect" in site) ? argumentBlocks(site, first, cursor?.word, look, several) : []),
      ...(first ? pipeBlocks(trace, first, look) : []),
    ],
    notes: [...siteNotes(site, record, trace.dialect.name), ...(several ? [] : callersNote(record, look.source))],
    caveats: trace.caveatsOf(site),
  };
}
