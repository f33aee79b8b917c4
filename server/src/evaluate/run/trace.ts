import { labelOf, lineOf, type Span } from "../../bytes/source";
import { caveatsOf, gap, type Text } from "../../bytes/text";
import type { Site } from "../../syntax/tree";
import type { Machine } from "../machine/machine";
import type { Exit } from "../state/control";
import { MAX_SAMPLES } from "../state/limits";
import type { Probe, Run, Sample, SiteRecord, Trace } from "../state/record";
import type { GrowingProbe, GrowingRecord } from "../state/recorder";
import { scriptOutput } from "./script-output";
import { assignedNames } from "./sweep";

const BLOCK_BITS = 12;

/** The probes that touch each block of the text, so that a hover looks through few of them. */
function probeBlocks(probes: Iterable<GrowingProbe>): GrowingProbe[][] {
  const blocks: GrowingProbe[][] = [];
  for (const probe of probes) {
    for (let block = probe.at.start >> BLOCK_BITS; block <= probe.at.end >> BLOCK_BITS; block++)
      (blocks[block] ??= []).push(probe);
  }
  return blocks;
}

function samplesOf({ seen, reach, call, earlier, count }: GrowingProbe): Sample[] {
  const samples = earlier ? samplesOf(earlier) : [];
  return count > MAX_SAMPLES ? samples : [...samples, { ...(typeof seen === "function" ? seen() : seen), reach, call }];
}

function probesAt(blocks: readonly GrowingProbe[][], offset: number): Probe[] {
  return (blocks[offset >> BLOCK_BITS] ?? [])
    .filter(({ at }) => at.start <= offset && offset < at.end)
    .sort((a, b) => a.at.end - a.at.start - (b.at.end - b.at.start))
    .map((probe) => ({ kind: probe.kind, at: probe.at, samples: samplesOf(probe), more: probe.count > MAX_SAMPLES }));
}

function unseenCaveat(at: Span): string {
  return `${labelOf(at)} (line ${lineOf(at)}) cannot be seen, and leaves this script's variables, options and functions alone`;
}

/** A site that not even the sweep could reach. */
function unreached(m: Machine): GrowingRecord {
  const output = gap("not evaluated");
  const run: Run = {
    output,
    status: "unknown",
    provider: "shell",
    fields: [],
    events: [],
    destination: { kind: "unknown" },
    reach: "supposed",
    call: undefined,
    entry: m.state,
  };
  return { runs: [run], count: 1, unbounded: false, complete: false, output, supposed: true, unseen: undefined };
}

export function siteRecords(m: Machine): Map<Site, SiteRecord> {
  const { sites } = m.recorder;
  const records = new Map<Site, SiteRecord>(m.script.sites.map((site) => [site, sites.get(site) ?? unreached(m)]));
  for (const [site, record] of sites) if (site.source !== m.script.source) records.set(site, record);
  return records;
}

/** The record as it stands. What a run for the sites alone has left out comes from a second run, `inDetail`. */
export function traceOf(m: Machine, exits: readonly Exit[], inDetail: () => Trace): Trace {
  const { sites, happenings, definitions, unseen } = m.recorder;
  let blocks: GrowingProbe[][] | undefined;
  let records: ReadonlyMap<Site, SiteRecord> | undefined;
  let output: Text | undefined;
  let assumed: Trace["caveats"] | undefined;
  let assigned: ReadonlySet<string> | undefined;
  return {
    dialect: m.dialect,
    get stdout(): Text {
      return (output ??= m.detail === "all" ? scriptOutput(exits) : inDetail().stdout);
    },
    get caveats(): Trace["caveats"] {
      return (assumed ??= [...unseen].map((at) => ({ at, text: unseenCaveat(at) })));
    },
    get sites(): ReadonlyMap<Site, SiteRecord> {
      return (records ??= siteRecords(m));
    },
    happenings,
    steps: m.budget.steps,
    probesAt: (offset: number): Probe[] =>
      m.detail === "all"
        ? probesAt((blocks ??= probeBlocks(m.recorder.probes.values())), offset)
        : inDetail().probesAt(offset),
    caveatsOf(site: Site): string[] {
      const record = sites.get(site);
      if (!record) return [];
      // Typed text does not rest on what unseen code leaves alone, short of its redefining echo.
      const rests = record.unseen && record.output.some((piece) => piece.kind === "known" && piece.via);
      return [...caveatsOf(record.output), ...(rests && record.unseen ? [unseenCaveat(record.unseen)] : [])];
    },
    get variables(): ReadonlySet<string> {
      return (assigned ??= assignedNames(m));
    },
    functions: new Set([...definitions].map(({ name }) => name)),
  };
}
