import { encloses, lineOf, type Span } from "../bytes/source";
import { gap, knownLength } from "../bytes/text";
import type { Happening, Probe, ShellEvent, SiteRecord, Trace } from "../evaluate/interpreter";
import type { Script, Site } from "../syntax/tree";
import type { Place } from "./explanation";
import { type Extent, type Range, readerOver, siteOver } from "./site-index";

/** What a preview is about. */
export type Subject =
  | { readonly kind: "site"; readonly site: Site; readonly range: Span; readonly cursor?: Cursor | undefined }
  | { readonly kind: "probe"; readonly probe: Probe }
  | FileSubject;

type Writing = Happening & { readonly event: ShellEvent & { readonly kind: "write" } };

/** The first few times that the command writes to the file that it names `at`. */
export interface FileSubject {
  readonly kind: "file";
  readonly at: Span;
  readonly writings: readonly Writing[];
}

function fileOver(trace: Trace, { source, start }: Pick<Span, "source" | "start">): FileSubject | undefined {
  const isHere = ({ kind, at }: ShellEvent): boolean =>
    kind === "write" && at.source === source && at.start <= start && start < at.end;
  const writings = trace.happenings.filter((each): each is Writing => isHere(each.event));
  return writings[0] && { kind: "file", at: writings[0].event.at, writings };
}

/** Where on a site the cursor is. */
export interface Cursor {
  /** The expansion or word whose bytes are highlighted. */
  readonly word: Span;
  /** The innermost variable, `$(…)`, call or stage. */
  readonly probe: Probe | undefined;
}

/** The offset of the command's name, or of the `<<` operator. */
export function anchorOf(site: Site): number {
  return "redirect" in site ? site.redirect.operatorStart : site.name.start;
}

const UNRECORDED: SiteRecord = { runs: [], count: 0, unbounded: false, complete: false, output: gap("not evaluated") };

export function recordOf(trace: Trace, site: Site): SiteRecord {
  return trace.sites.get(site) ?? UNRECORDED;
}

export function placeOf(subject: Subject): Place {
  if (subject.kind === "file") return { kind: "file", start: subject.at.start, end: subject.at.end };
  if (subject.kind === "probe")
    return { kind: subject.probe.kind, start: subject.probe.at.start, end: subject.probe.at.end };
  const start = anchorOf(subject.site);
  return { kind: "site", start, end: Math.max(start, subject.site.end) };
}

export function siteSubject({ site, range }: Pick<Extent, "site" | "range">, cursor?: Cursor): Subject {
  return { kind: "site", site, range, cursor };
}

function wordAt(site: Site, offset: number): Span | undefined {
  if ("redirect" in site) return undefined;
  return site.command.words.find(({ start, end }) => start > site.name.start && start <= offset && offset < end);
}

/** A stage may be a loop of many lines, and answers only on its first. */
function answersAt({ kind, at }: Probe, offset: number): boolean {
  return kind !== "stage" || lineOf(at) === lineOf({ ...at, start: offset });
}

export function isInformative({ samples }: Probe): boolean {
  return samples.some(({ value }) => knownLength(value) > 0);
}

function subjectOver(script: Script, trace: Trace, offset: number): Subject | undefined {
  const found = siteOver(script, offset);
  const file = fileOver(trace, { source: script.source, start: offset });
  if (file && !(found && encloses(file.at, found.range))) return file;
  const probes = trace.probesAt(offset).filter((probe) => probe.samples.length > 0 && answersAt(probe, offset));
  if (found) {
    const inside = probes.filter(({ at }) => encloses(found.range, at) && !encloses(at, found.site));
    const word = inside.at(-1)?.at ?? wordAt(found.site, offset);
    return siteSubject(found, word && { word, probe: inside[0] });
  }
  const reader = readerOver(script, offset);
  const [probe] = probes;
  // A stage's or a call's own output is worth more than its input, if any of it is known.
  const speaks =
    probe &&
    (!reader || (encloses(reader.range, probe.at) && (probe.at.start > reader.range.start || isInformative(probe))));
  return speaks ? { kind: "probe", probe } : reader && siteSubject(reader);
}

/** A cursor just after a command is still on it. */
export function subjectAt(script: Script, trace: Trace, offset: number): Subject | undefined {
  const follows = /\S/.test(script.source.text.charAt(offset - 1));
  return subjectOver(script, trace, offset) ?? (follows ? subjectOver(script, trace, offset - 1) : undefined);
}

export function probeAt(trace: Trace, kind: Place["kind"], { start, end }: Range): Probe | undefined {
  const probes = trace.probesAt(start).filter((probe) => probe.kind === kind && probe.samples.length > 0);
  return probes.find(({ at }) => at.start === start && at.end === end);
}

/** A site is found from any offset on it, and a probe from its start, so that a place outlives small edits. */
export function subjectOf(script: Script, trace: Trace, place: Place): Subject | undefined {
  const { kind, start } = place;
  if (kind === "file") return fileOver(trace, { source: script.source, start });
  if (kind === "site") {
    const found = siteOver(script, start) ?? readerOver(script, start) ?? siteOver(script, start - 1);
    return found && siteSubject(found);
  }
  const probe =
    probeAt(trace, kind, place) ??
    trace.probesAt(start).find((other) => other.kind === kind && other.samples.length > 0);
  return probe && { kind: "probe", probe };
}
