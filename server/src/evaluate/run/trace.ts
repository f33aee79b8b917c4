import { labelOf, lineOf, type Source, type Span } from "../../bytes/source";
import { caveatsOf, gap, type Text } from "../../bytes/text";
import type { Site } from "../../syntax/tree";
import type { Machine } from "../machine/machine";
import type { Exit } from "../state/control";
import { MAX_SAMPLES } from "../state/limits";
import type { Probe, Run, Sample, SiteRecord, Trace } from "../state/record";
import type { GrowingProbe, GrowingRecord } from "../state/recorder";
import type { State } from "../state/state";
import { STDERR, STDOUT } from "../state/streams";
import { writtenFiles } from "./files";
import { timesRun, whyNotRun } from "./proven";
import { scriptOutput } from "./script-output";
import { assignedNames } from "./sweep";

const STILL_READING = "the rest of the script, which is still being read, does not change how this function works";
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

function unseenCaveat(m: Machine, at: Span): string {
  const [command] = labelOf(at).split(" ", 1);
  const isOwnFunction = [...m.recorder.definitions].some(({ name }) => name === command);
  const assumed = [...m.learned.guessed.values()].includes(at)
    ? "finds the file beside this script"
    : isOwnFunction
      ? "is past the limits, and leaves this script's options and functions alone"
      : "cannot be seen, and leaves this script's variables, options and functions alone";
  return `${labelOf(at)} (line ${lineOf(at)}) ${assumed}`;
}

/** The unseen code that a site's bytes rest on. Typed text does not, short of that code redefining echo. */
function restsOn(m: Machine, site: Site, { output, unseen }: GrowingRecord): Set<Span> {
  const brought = output.filter((piece) => piece.kind === "known" && piece.via);
  const sources = [site, ...brought.flatMap(({ origin }) => origin ?? [])].map(({ source }) => source);
  const guesses = sources.flatMap((source) => m.learned.guessed.get(source) ?? []);
  return new Set(unseen && brought.length > 0 ? [unseen, ...guesses] : guesses);
}

function unmodelledCaveat(at: Span): string {
  return `${labelOf(at)} (line ${lineOf(at)}) is not modelled, and does not change how this command works`;
}

function skippedIn(m: Machine): Trace["skipped"] {
  const cause = `it is nested more deeply than ${m.dialect.name} could be followed`;
  return m.script.sites.filter((site) => !m.recorder.sites.has(site)).map((at) => ({ at, cause }));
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
  return {
    runs: [run],
    count: 1,
    unbounded: false,
    complete: false,
    output,
    supposed: true,
    unseen: undefined,
    unmodelled: undefined,
    partings: undefined,
  };
}

export function siteRecords(m: Machine): Map<Site, SiteRecord> {
  const { sites } = m.recorder;
  const records = new Map<Site, SiteRecord>(m.script.sites.map((site) => [site, sites.get(site) ?? unreached(m)]));
  for (const [site, record] of sites) if (site.source !== m.script.source) records.set(site, record);
  return records;
}

/** The record as it stands. What a run for the sites alone has left out comes from a second run, `inDetail`. */
export function traceOf(
  m: Machine,
  exits: readonly Exit[],
  inDetail: () => Trace,
  anyTime: () => State,
  provisional = false,
): Trace {
  const { sites, happenings, definitions, unseen } = m.recorder;
  let blocks: GrowingProbe[][] | undefined;
  let records: ReadonlyMap<Site, SiteRecord> | undefined;
  let output: Text | undefined;
  let errors: Text | undefined;
  let files: Trace["files"] | undefined;
  let assumed: Trace["caveats"] | undefined;
  let assigned: ReadonlySet<string> | undefined;
  return {
    dialect: m.dialect,
    get stdout(): Text {
      return (output ??= m.detail === "all" ? scriptOutput(exits, STDOUT) : inDetail().stdout);
    },
    get stderr(): Text {
      return (errors ??= m.detail === "all" ? scriptOutput(exits, STDERR) : inDetail().stderr);
    },
    get files(): Trace["files"] {
      return (files ??= writtenFiles(m, exits));
    },
    get caveats(): Trace["caveats"] {
      return (assumed ??= [...unseen].map((at) => ({ at, text: unseenCaveat(m, at) })));
    },
    get sites(): ReadonlyMap<Site, SiteRecord> {
      return (records ??= siteRecords(m));
    },
    get anyTime(): State {
      return anyTime();
    },
    get skipped(): Trace["skipped"] {
      return skippedIn(m);
    },
    timesRun: (site: Site): number | undefined => timesRun(m, site),
    whyNotRun: (site: Site): ReturnType<Trace["whyNotRun"]> => (provisional ? undefined : whyNotRun(m, site)),
    provisional,
    enteredAt: (source: Source): Span | undefined => m.learned.entered.get(source),
    happenings,
    steps: m.budget.steps,
    probesAt: (offset: number): Probe[] =>
      m.detail === "all"
        ? probesAt((blocks ??= probeBlocks(m.recorder.probes.values())), offset)
        : inDetail().probesAt(offset),
    caveatsOf(site: Site): string[] {
      const record = sites.get(site);
      if (!record) return [];
      return [
        ...caveatsOf(record.output),
        ...[...restsOn(m, site, record)].map((at) => unseenCaveat(m, at)),
        ...(provisional ? [STILL_READING] : []),
        ...(record.unmodelled ? [unmodelledCaveat(record.unmodelled)] : []),
      ];
    },
    get variables(): ReadonlySet<string> {
      return (assigned ??= assignedNames(m));
    },
    functions: new Set([...definitions].map(({ name }) => name)),
  };
}
