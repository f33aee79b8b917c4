import type { ShellName } from "../dialects/dialect";
import type { Evaluation } from "../evaluate/evaluation";
import type { Event, Happening, Run, ShellEvent, Trace } from "../evaluate/record";
import type { Script, Site } from "../syntax/tree";
import { type Outline, outlineOf } from "./evidence/outline";

export interface SiteRun {
  readonly site: Site;
  readonly run: Run;
}

export type EventOf<Kind extends Event["kind"]> = Event & { readonly kind: Kind };
export type HappeningOf<Kind extends ShellEvent["kind"]> = Happening & { readonly event: EventOf<Kind> };

/** The record of one target, as the rules read it. */
export interface View {
  readonly shell: ShellName;
  readonly trace: Trace;
  readonly outline: Outline;
  readonly runs: readonly SiteRun[];
  readonly happenings: <Kind extends ShellEvent["kind"]>(kind: Kind) => HappeningOf<Kind>[];
}

export interface Review {
  readonly script: Script;
  readonly outline: Outline;
  /** One for each target. */
  readonly views: readonly View[];
}

export function eventsOf<Kind extends Event["kind"]>({ events }: Run, kind: Kind): EventOf<Kind>[] {
  return events.filter((event): event is EventOf<Kind> => event.kind === kind);
}

const JUDGED_PROVIDERS: ReadonlySet<Run["provider"]> = new Set(["builtin", "program", "shell"]);

function runsOf(trace: Trace, traces: readonly Trace[]): SiteRun[] {
  const isReached = (site: Site): boolean =>
    traces.some(({ sites }) => sites.get(site)?.runs.some(({ reach }) => reach !== "supposed"));
  const runs: SiteRun[] = [];
  for (const [site, record] of trace.sites) {
    const isCalled = record.runs.some(({ call }) => call);
    for (const run of record.runs) {
      // A function's calls tell where its output goes; a run without one only guesses.
      if (run.reach === "supposed" && !run.call && isCalled) continue;
      // Code that one target skips and another runs was written for the other.
      if (run.reach === "supposed" && isReached(site)) continue;
      if (JUDGED_PROVIDERS.has(run.provider)) runs.push({ site, run });
    }
  }
  return runs;
}

export function reviewOf({ script, targets, trace: traceIn }: Evaluation): Review {
  const outline = outlineOf(script);
  const traces = targets.shells.map((shell) => traceIn(shell));
  const views = targets.shells.map((shell): View => {
    const trace = traceIn(shell);
    return {
      shell,
      trace,
      outline,
      runs: runsOf(trace, traces),
      happenings: <Kind extends ShellEvent["kind"]>(kind: Kind) =>
        trace.happenings.filter((happening): happening is HappeningOf<Kind> => happening.event.kind === kind),
    };
  });
  return { script, outline, views };
}
