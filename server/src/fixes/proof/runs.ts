import type { Bytes } from "../../bytes/encoding";
import { encloses, type Span } from "../../bytes/source";
import type { Piece, Text } from "../../bytes/text";
import type { ShellName } from "../../dialects/dialect";
import type { Evaluation, Event, Run, ShellEvent, Trace } from "../../evaluate/interpreter";
import type { Field } from "../../bytes/field";
import type { Command, Site } from "../../syntax/tree";

export interface TargetRun {
  readonly shell: ShellName;
  readonly run: Run;
}

/** The recorded runs of a site in every target, those of the shown shell first. */
export function runsOf({ targets, trace }: Evaluation, site: Site): TargetRun[] {
  const shells = [targets.shown, ...targets.shells.filter((shell) => shell !== targets.shown)];
  return shells.flatMap((shell) => (trace(shell).sites.get(site)?.runs ?? []).map((run) => ({ shell, run })));
}

/** Whether the recorded runs stand for every time that the site is run. */
export function hasEveryRun({ targets, trace }: Evaluation, site: Site): boolean {
  return targets.shells.every((shell) => trace(shell).sites.get(site)?.complete);
}

export function eventsOf<Kind extends Event["kind"]>(
  runs: readonly { readonly run: Run }[],
  kind: Kind,
): Extract<Event, { kind: Kind }>[] {
  const isWanted = (event: Event): event is Extract<Event, { kind: Kind }> => event.kind === kind;
  return runs.flatMap(({ run }) => run.events.filter(isWanted));
}

/** The pieces of a text, with both sides in place of each choice. */
export function leavesOf(text: Text): Piece[] {
  return text.flatMap((piece) => (piece.kind === "gap" && piece.choice ? piece.choice.sides.flatMap(leavesOf) : piece));
}

/** It may hold any bytes. */
export function isOpen(piece: Piece): boolean {
  return piece.kind === "gap" && !piece.integer;
}

export function holdsKnownBackslash({ text }: Field): boolean {
  return leavesOf(text).some((piece) => piece.kind === "known" && piece.bytes.includes("\\"));
}

export interface Values {
  /** In the runs that are in sight, every value is known or is an integer. */
  readonly known: boolean;
  /** A known value holds a backslash. */
  readonly backslash: boolean;
  /** The known bytes of all the values, end to end. */
  readonly bytes: Bytes;
}

/** What an expansion, or a whole word, brought to a command's arguments. */
export function valuesOf(runs: readonly TargetRun[], word: Span, part: Span = word): Values {
  const isFromPart = (piece: Piece): boolean => {
    if (piece.via && encloses(word, piece.via)) return encloses(part, piece.via);
    // A gap that does not say where it came from may be from any part.
    return piece.kind === "gap" || (piece.origin !== undefined && encloses(part, piece.origin));
  };
  const fields = runs.flatMap(({ run }) => run.fields.filter((field) => encloses(word, field.word)));
  const pieces = fields.flatMap((field) => leavesOf(field.text.filter(isFromPart)));
  const bytes = pieces.map((piece) => (piece.kind === "known" ? piece.bytes : "")).join("");
  return {
    known: !pieces.some(isOpen) && runs.every(({ run }) => run.events.every((event) => event.kind !== "doubt")),
    backslash: bytes.includes("\\"),
    bytes,
  };
}

const eventsByTrace = new WeakMap<Trace, Map<Command, ShellEvent[]>>();

/** What happened while a simple command was expanded and run, in every target. */
export function happenedIn({ targets, trace }: Evaluation, command: Command): ShellEvent[] {
  return targets.shells.map(trace).flatMap((traced) => {
    let index = eventsByTrace.get(traced);
    if (!index) {
      eventsByTrace.set(traced, (index = new Map<Command, ShellEvent[]>()));
      for (const { event, command: during } of traced.happenings) {
        if (!during) continue;
        const events = index.get(during);
        if (events) events.push(event);
        else index.set(during, [event]);
      }
    }
    return index.get(command) ?? [];
  });
}
