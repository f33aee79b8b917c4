import type { Span } from "../../bytes/source";
import type { Text } from "../../bytes/text";
import type { Command, Script, Site } from "../../syntax/tree";
import { copyValues } from "./learned";
import type { Happening, Probe, Run, Sample } from "./record";
import type { Definition, Value } from "./state";

export interface GrowingRecord {
  runs: Run[];
  count: number;
  unbounded: boolean;
  complete: boolean;
  output: Text;
  /** Only supposed runs so far. */
  supposed: boolean;
  unseen: Span | undefined;
  unmodelled: Span | undefined;
  /** The run's `partings` when it first ran; `undefined` once a run may not have happened. */
  partings: number | undefined;
}

export type Seen = Omit<Sample, "reach" | "call">;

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

export function copyRecorder(recorder: Recorder, siteAt: Recorder["siteAt"]): Recorder {
  return {
    siteAt,
    sites: copyValues(recorder.sites, (record) => ({ ...record, runs: record.runs.slice() })),
    happenings: recorder.happenings.slice(),
    happeningCounts: new Map(recorder.happeningCounts),
    probes: new Map(recorder.probes),
    visited: new Set(recorder.visited),
    definitions: new Set(recorder.definitions),
    assigned: copyValues(recorder.assigned, ({ values, places, unconditional }) => ({
      values: values.slice(),
      places: new Set(places),
      unconditional,
    })),
    unseen: new Set(recorder.unseen),
  };
}
