import { bytesOf } from "../bytes/text";
import type { ShellName } from "../dialects/dialect";
import type { Evaluation, Event, Happening, Run, ShellEvent, SiteRecord, Trace } from "../evaluate/interpreter";
import type { Script, Site } from "../syntax/tree";
import { type Outline, outlineOf } from "./evidence/outline";
import type { Preset, RuleInfo } from "./levels";

export interface SiteRun {
  readonly site: Site;
  readonly run: Run;
}

export type EventOf<Kind extends Event["kind"]> = Event & { readonly kind: Kind };
export type HappeningOf<Kind extends ShellEvent["kind"]> = Happening & { readonly event: EventOf<Kind> };

/** The record of one target, as the rules read it. */
export interface View {
  readonly shell: ShellName;
  readonly script: Script;
  readonly trace: Trace;
  readonly outline: Outline;
  readonly runs: readonly SiteRun[];
  readonly happenings: <Kind extends ShellEvent["kind"]>(kind: Kind) => readonly HappeningOf<Kind>[];
  /** The commands that ran the builtin of this name. */
  readonly callsOf: (builtin: string) => readonly HappeningOf<"command">[];
}

export interface Review {
  readonly script: Script;
  readonly outline: Outline;
  /** All the rules that there are. */
  readonly rules: readonly RuleInfo[];
  readonly preset: Preset;
  /** One for each target. */
  readonly views: readonly View[];
}

const NONE: readonly never[] = [];

/** Most runs have no event of the kind that a rule asks for, and then nothing is allocated. */
export function eventsOf<Kind extends Event["kind"]>({ events }: Run, kind: Kind): readonly EventOf<Kind>[] {
  let found: EventOf<Kind>[] | undefined;
  for (let at = 0; at < events.length; at++) {
    if (events[at]?.kind === kind) (found ??= []).push(events[at] as EventOf<Kind>);
  }
  return found ?? NONE;
}

const JUDGED_PROVIDERS: ReadonlySet<Run["provider"]> = new Set(["builtin", "program", "shell"]);

const isFollowed = ({ reach }: Run): boolean => reach !== "supposed";

/** Whether a run that is only supposed says less than the site's other runs do. */
function isGuess(run: Run, site: Site, { runs }: SiteRecord, traces: readonly Trace[]): boolean {
  // A function's calls tell where its output goes; a run without one only guesses.
  if (!run.call && runs.some(({ call }) => call)) return true;
  // Code that one target skips and another runs was written for the other.
  return traces.some(({ sites }) => sites.get(site)?.runs.some(isFollowed));
}

function runsOf(trace: Trace, traces: readonly Trace[]): SiteRun[] {
  const runs: SiteRun[] = [];
  trace.sites.forEach((record, site) => {
    for (const run of record.runs) {
      const isJudged = JUDGED_PROVIDERS.has(run.provider) && (isFollowed(run) || !isGuess(run, site, record, traces));
      if (isJudged) runs.push({ site, run });
    }
  });
  return runs;
}

function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function viewOf(shell: ShellName, trace: Trace, traces: readonly Trace[], script: Script, outline: Outline): View {
  const byKind = new Map<ShellEvent["kind"], Happening[]>();
  const byBuiltin = new Map<string | undefined, Happening[]>();
  trace.happenings.forEach((happening) => {
    const { event } = happening;
    addTo(byKind, event.kind, happening);
    if (event.kind !== "command" || event.runs !== "builtin") return;
    addTo(byBuiltin, bytesOf(event.fields[0]?.text ?? NONE), happening);
  });
  return {
    shell,
    script,
    trace,
    outline,
    runs: runsOf(trace, traces),
    happenings: <Kind extends ShellEvent["kind"]>(kind: Kind) => (byKind.get(kind) ?? NONE) as HappeningOf<Kind>[],
    callsOf: (builtin) => (byBuiltin.get(builtin) ?? NONE) as HappeningOf<"command">[],
  };
}

export function reviewOf(
  { script, targets, trace: traceIn }: Evaluation,
  rules: readonly RuleInfo[],
  preset: Preset,
): Review {
  const outline = outlineOf(script);
  const traces = targets.shells.map((shell) => traceIn(shell));
  return {
    script,
    outline,
    rules,
    preset,
    views: targets.shells.map((shell) => viewOf(shell, traceIn(shell), traces, script, outline)),
  };
}
