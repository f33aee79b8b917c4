import { labelOf, lineOf, type Span } from "../bytes/source";
import { caveatsOf, knownLength, type Piece, type Text } from "../bytes/text";
import type { Probe, Sample, Trace } from "../evaluate/interpreter";
import { instanceRow, listing, type Look, quiet, shortTable, sized } from "./body";
import { type Block, code, type Line, sentence, token } from "./explanation";
import { eventsWithin } from "./happenings";
import { listingOf, omission, table } from "./layout";
import { distinctNotes, eventNotes } from "./notes";
import { endingOf, keyOf, type Outcome, probeOutcome, sizeOf } from "./outcome";
import { probeName } from "./subjects";
import type { Telling } from "./telling";
import { excerpt } from "./visible";

const TITLES: Readonly<Record<Probe["kind"], string>> = {
  parameter: "",
  assignment: " is assigned",
  substitution: "",
  call: " prints",
  stage: " writes",
};

function isUnknown(text: Text): boolean {
  return text.length > 0 && text.every((piece) => piece.kind === "gap" && !piece.choice);
}

function sizeOfProbe({ summary, distinct }: Outcome): string {
  if (!summary) return distinct.length > 1 ? "several values" : "may vary";
  if (distinct[0]?.unset) return "not set";
  return isUnknown(summary) ? "not known from the script" : sizeOf(summary);
}

/** What `$(…)` captured, if it then removed something. */
function captured({ before, value }: Sample): Text | undefined {
  return before && knownLength(before) > 0 && keyOf(before) !== keyOf(value) ? before : undefined;
}

/** The value of the variable or `$(…)` under the cursor, within a site's preview. */
export function valueBlocks(probe: Probe, look: Look): Block[] {
  const { summary, distinct } = probeOutcome(probe);
  // The site's own text already shows a gap, under the same name.
  if (distinct.every(({ text }) => isUnknown(text))) return [];
  const name: Line = [{ role: "text", text: probeName(probe), highlight: "cursor" }];
  const plain: Look = { ...look, marker: (piece) => (look.marker(piece) === "tried" ? "tried" : undefined) };
  const before = summary && probe.samples[0] && captured(probe.samples[0]);
  if (before) {
    return listing(
      table([
        [name, quiet("captures"), ...sized(before)],
        [[], quiet("and gives"), ...sized(summary, plain.marker)],
      ]),
    );
  }
  const rows = distinct.map((instance, at) => [
    at === 0 ? name : [],
    ...instanceRow(distinct.length === 1 ? { ...instance, call: undefined } : instance, plain),
  ]);
  return listing([
    ...shortTable(rows, undefined, look.full),
    ...(probe.more ? [omission("later values may differ")] : []),
  ]);
}

function sampleBlocks(sample: Sample, { marker, full }: Look, first: boolean): Block[] {
  const before = captured(sample);
  const { errors = [] } = sample;
  const which = first ? ", the first time" : "";
  return [
    ...(before
      ? listing(listingOf(before, marker, full), `Before the shell trims it${which} (${sizeOf(before)})`)
      : []),
    ...(knownLength(errors) > 0
      ? listing(listingOf(errors, marker, full), `To stderr${which} (${sizeOf(errors)})`)
      : []),
  ];
}

function unseenCaveats(unseen: Trace["caveats"]): string[] {
  if (unseen.length <= 1) return unseen.map(({ text }) => text);
  const labels = unseen.slice(0, 2).map(({ at }) => `${excerpt(labelOf(at), 24)} (line ${lineOf(at)})`);
  return [
    `the code that is not followed leaves this script alone: ${labels.join(", ")}${unseen.length > 2 ? " and more" : ""}`,
  ];
}

export function tellProbe(trace: Trace, probe: Probe, outcome: Outcome, look: Look): Telling {
  const { summary } = outcome;
  const [sample] = probe.samples;
  const ending = summary && endingOf(summary);
  const isOutput = probe.kind === "call" || probe.kind === "stage";
  const fromVariable = (piece: Piece): boolean => piece.kind === "known" && (probe.kind === "parameter" || !!piece.via);
  const mayPrecede = (at: Span): boolean => !!sample?.call || at.source !== probe.at.source || at.start < probe.at.end;
  const rests = outcome.instances.some(({ text }) => text.some(fromVariable));
  const unseen = rests ? trace.caveats.filter(({ at }) => mayPrecede(at)) : [];
  return {
    outcome: summary && isUnknown(summary) && !isOutput ? { ...outcome, summary: [] } : outcome,
    title: sentence`${code(probeName(probe))}${token("text", TITLES[probe.kind])}`,
    size: sizeOfProbe(outcome),
    // A value is expected to have no final newline.
    facts: [isOutput || ending?.startsWith("ends") ? ending : undefined],
    runsCaption: probe.more ? "The first few times" : "In turn",
    focus: sample ? sampleBlocks(sample, look, !summary) : [],
    details: [],
    notes: distinctNotes(eventNotes(eventsWithin(trace, probe.at), trace.dialect.name)),
    caveats: [...new Set([...outcome.instances.flatMap(({ text }) => caveatsOf(text)), ...unseenCaveats(unseen)])],
  };
}
