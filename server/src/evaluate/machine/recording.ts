import { joinTexts } from "../../bytes/join";
import type { Span } from "../../bytes/source";
import { gap, sameText } from "../../bytes/text";
import type { Site } from "../../syntax/tree";
import { sameDestination } from "../state/destination";
import { KEPT_RUNS, MAX_RUNS, MAX_SAMPLES } from "../state/limits";
import type { Probe, Run, ShellEvent } from "../state/record";
import type { Seen } from "../state/recorder";
import { type Machine, reachOf } from "./machine";

function sameRun(a: Run, b: Run): boolean {
  return (
    a.call?.at === b.call?.at &&
    a.provider === b.provider &&
    sameDestination(a.destination, b.destination) &&
    a.events.length === b.events.length &&
    sameText(a.output, b.output) &&
    a.fields.length === b.fields.length &&
    a.fields.every((field, index) => sameText(field.text, b.fields[index]?.text ?? field.text))
  );
}

/** Past the limit, a run is still kept if it has a new kind of event, or is the first with gaps. */
function isNovel(run: Run, runs: readonly Run[]): boolean {
  const hasGap = ({ output }: Run): boolean => output.some((piece) => piece.kind === "gap");
  if (hasGap(run) && !runs.some(hasGap)) return true;
  return run.events.some(({ kind }) => !runs.some(({ events }) => events.some((event) => event.kind === kind)));
}

export function recordRun(m: Machine, site: Site, details: Omit<Run, "reach" | "call">): void {
  const output = m.misread(site) ? gap(`${m.dialect.name} reads this in another way`) : details.output;
  const { status, provider, fields, events, destination, entry } = details;
  const run: Run = {
    output,
    status,
    provider,
    fields,
    events,
    destination,
    entry,
    reach: reachOf(m),
    call: m.control.call,
  };
  const unbounded = m.control.repeating > 0;
  const record = m.recorder.sites.get(site);
  if (!record) {
    const { unseen, unmodelled } = run.entry;
    m.recorder.sites.set(site, {
      runs: [run],
      count: 1,
      unbounded,
      complete: true,
      output: run.output,
      supposed: m.control.supposing,
      unseen,
      unmodelled,
      partings: run.reach === "certain" ? m.learned.partings : undefined,
    });
    return;
  }
  if (!record.runs.some((other) => sameRun(other, run))) {
    if (record.runs.length < MAX_RUNS || (record.runs.length < 2 * MAX_RUNS && isNovel(run, record.runs)))
      record.runs.push(run);
    else record.complete = false;
  }
  if (m.control.supposing && !record.supposed) return;
  record.count++;
  if (run.reach !== "certain" || record.partings !== m.learned.partings) record.partings = undefined;
  record.unbounded ||= unbounded;
  record.unseen ??= run.entry.unseen;
  record.unmodelled ??= run.entry.unmodelled;
  record.output = joinTexts(record.output, run.output, { name: "differs between runs", byExpansion: true });
}

export function recordSample(m: Machine, kind: Probe["kind"], at: Span, seen: Seen | (() => Seen)): void {
  if (m.detail !== "all" || at.source !== m.script.source) return;
  const earlier = m.recorder.probes.get(at);
  const count = (earlier?.count ?? 0) + 1;
  if (count <= MAX_SAMPLES + 1)
    m.recorder.probes.set(at, { kind, at, seen, reach: reachOf(m), call: m.control.call, earlier, count });
}

/** Routine events soon stop being kept; the others are rare enough to keep for many runs. */
function roomFor(event: ShellEvent): number {
  if (event.kind === "read") return event.atEnd || event.droppedBackslashes ? MAX_RUNS : MAX_SAMPLES;
  return event.kind === "assignment" || event.kind === "command" || event.kind === "doubt" ? KEPT_RUNS : MAX_RUNS;
}

export function recordHappening(m: Machine, event: ShellEvent): void {
  const { happenings, happeningCounts } = m.recorder;
  const count = happeningCounts.get(event.at) ?? 0;
  if (count >= roomFor(event)) return;
  happeningCounts.set(event.at, count + 1);
  happenings.push({ event, command: m.control.command, reach: reachOf(m), call: m.control.call });
}

export function emit(m: Machine, event: ShellEvent): void {
  m.control.events.push(event);
  recordHappening(m, event);
}
