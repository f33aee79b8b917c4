import { joinTexts } from "../../bytes/join";
import type { Span } from "../../bytes/source";
import { gap, sameText, type Text } from "../../bytes/text";
import type { Command, Script, Site } from "../../syntax/tree";
import { MAX_RUNS, MAX_SAMPLES } from "../state/limits";
import { type Machine, reachOf } from "./machine";
import type { Happening, Probe, Run, Sample, ShellEvent } from "../state/record";
import type { Definition, Value } from "../state/state";

export interface GrowingRecord {
  runs: Run[];
  count: number;
  unbounded: boolean;
  complete: boolean;
  output: Text;
  /** Only supposed runs so far. */
  supposed: boolean;
  unseen: Span | undefined;
}

type Seen = Omit<Sample, "reach" | "call">;

/** It is never changed: each sample makes a new one. */
export interface GrowingProbe extends Pick<Probe, "kind" | "at">, Pick<Sample, "reach" | "call"> {
  /** The latest sample. What costs work to see is left until someone looks. */
  readonly seen: Seen | (() => Seen);
  readonly earlier: GrowingProbe | undefined;
  /** How many samples there have been; one more than the limit stands for any number past it. */
  readonly count: number;
}

export interface History {
  readonly values: Value[];
  readonly places: Set<Span>;
  /** The first assignment is at the top level, under no unknown condition. */
  readonly unconditional: boolean;
}

/** The record while it is being made. */
export interface Recorder {
  /** By the command, or by the redirection. */
  readonly siteAt: Map<Span, Site>;
  readonly sites: Map<Site, GrowingRecord>;
  readonly happenings: Happening[];
  readonly happeningCounts: Map<Span, number>;
  readonly probes: Map<Span, GrowingProbe>;
  readonly visited: Set<Command>;
  readonly definitions: Set<Definition>;
  /** For each variable, the first few values assigned to it, and the places that did so. */
  readonly assigned: Map<string, History>;
  readonly unseen: Set<Span>;
}

export function addSites({ siteAt }: Recorder, script: Script): void {
  for (const site of script.sites) siteAt.set("redirect" in site ? site.redirect : site.command, site);
}

export function newRecorder(script: Script): Recorder {
  const recorder: Recorder = {
    siteAt: new Map(),
    sites: new Map(),
    happenings: [],
    happeningCounts: new Map(),
    probes: new Map(),
    visited: new Set(),
    definitions: new Set(),
    assigned: new Map(),
    unseen: new Set(),
  };
  addSites(recorder, script);
  return recorder;
}

function sameRun(a: Run, b: Run): boolean {
  return (
    a.call?.at === b.call?.at &&
    a.provider === b.provider &&
    a.destination.kind === b.destination.kind &&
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
  const output = m.misread.has(site) ? gap(`${m.dialect.name} reads this in another way`) : details.output;
  const { status, provider, fields, events, destination, entry } = details;
  const run: Run = { output, status, provider, fields, events, destination, entry, reach: reachOf(m), call: m.call };
  const unbounded = m.repeating > 0;
  const record = m.recorder.sites.get(site);
  if (!record) {
    const { unseen } = run.entry;
    m.recorder.sites.set(site, {
      runs: [run],
      count: 1,
      unbounded,
      complete: true,
      output: run.output,
      supposed: m.supposing,
      unseen,
    });
    return;
  }
  if (!record.runs.some((other) => sameRun(other, run))) {
    if (record.runs.length < MAX_RUNS || (record.runs.length < 2 * MAX_RUNS && isNovel(run, record.runs)))
      record.runs.push(run);
    else record.complete = false;
  }
  if (m.supposing && !record.supposed) return;
  record.count++;
  record.unbounded ||= unbounded;
  record.unseen ??= run.entry.unseen;
  record.output = joinTexts(record.output, run.output, { name: "differs between runs", byExpansion: true });
}

export function recordSample(m: Machine, kind: Probe["kind"], at: Span, seen: Seen | (() => Seen)): void {
  if (m.detail !== "all" || at.source !== m.script.source) return;
  const earlier = m.recorder.probes.get(at);
  const count = (earlier?.count ?? 0) + 1;
  if (count <= MAX_SAMPLES + 1)
    m.recorder.probes.set(at, { kind, at, seen, reach: reachOf(m), call: m.call, earlier, count });
}

/** Routine events soon stop being kept; the others are rare enough to keep for many runs. */
function roomFor(event: ShellEvent): number {
  if (event.kind === "read") return event.atEnd || event.droppedBackslashes ? MAX_RUNS : MAX_SAMPLES;
  return event.kind === "assignment" || event.kind === "command" || event.kind === "doubt" ? 2 * MAX_SAMPLES : MAX_RUNS;
}

export function recordHappening(m: Machine, event: ShellEvent): void {
  const { happenings, happeningCounts } = m.recorder;
  const count = happeningCounts.get(event.at) ?? 0;
  if (count >= roomFor(event)) return;
  happeningCounts.set(event.at, count + 1);
  happenings.push({ event, command: m.command, reach: reachOf(m), call: m.call });
}
