import { encloses, type Span } from "../bytes/source";
import type { Piece, Text } from "../bytes/text";
import type { Evaluation } from "../evaluate/interpreter";
import { byteViews, type Look, notes, textBlocks } from "./body";
import { compareShells } from "./compare";
import { comparisonBlocks } from "./differences";
import { type Explanation, joined, type Line, sentence, token } from "./explanation";
import { caveatLines, footingLines, triedLines } from "./footing";
import { linksOf } from "./links";
import type { Note } from "./notes";
import { placeOf, type Subject } from "./places";
import { tellProbe } from "./probe";
import { tellSite } from "./site";
import { outcomeOf } from "./subjects";
import { type Marker, markTried } from "./visible";

export interface ExplainOptions {
  /** Show all eight shells, also those that agree. */
  readonly compare?: boolean | undefined;
  /** How the file is saved is not known. It is said only where it decides bytes. */
  readonly assumesUtf8?: boolean | undefined;
  /** Show long outputs whole. */
  readonly full?: boolean | undefined;
}

const MAX_NOTES = 5;

function comesFrom({ via, origin }: Piece, word: Span): boolean {
  if (!via && (origin?.made === "separator" || origin?.made === "terminator")) return false;
  return [via, origin].some((span) => span && encloses(word, span));
}

/** A highlight on all of the text would tell nothing. */
function markerFor(word: Span | undefined, outputs: readonly Text[]): Marker {
  const elsewhere = (piece: Piece): boolean => !!word && !comesFrom(piece, word) && piece.origin?.made !== "terminator";
  if (!word || !outputs.some((output) => output.some(elsewhere))) return markTried;
  return (piece) => markTried(piece) ?? (comesFrom(piece, word) ? "cursor" : undefined);
}

function noteLine({ line, surprising }: Note): Line {
  return surprising ? sentence`${token("warning", "⚠")} ${line}` : line;
}

export function explain(evaluation: Evaluation, subject: Subject, options: ExplainOptions): Explanation {
  const { script, targets, world } = evaluation;
  const { compare = false, assumesUtf8 = false, full = false } = options;
  const trace = evaluation.trace(targets.shown);
  const outcome = outcomeOf(evaluation, trace, subject);
  const cursor = subject.kind === "site" ? subject.cursor : undefined;
  const outputs = outcome.instances.map(({ text }) => text);
  const look: Look = { source: script.source, marker: markerFor(cursor?.word, outputs), full };
  const told =
    subject.kind === "site" ? tellSite(trace, subject.site, cursor, look) : tellProbe(trace, subject.probe, look);
  const views = byteViews(told.outcome, look);
  const comparison = compareShells(evaluation, subject, compare ? "all" : "differing");
  const range = subject.kind === "site" ? (cursor?.word ?? subject.range) : subject.probe.at;
  const facts = told.facts.flatMap((fact) => (fact === undefined ? [] : [sentence`${fact}`]));
  const place = placeOf(subject);
  return {
    start: range.start,
    end: range.end,
    place,
    heading: joined(
      [told.title, [token("strong", told.size)], ...facts, sentence`${targets.shown}`],
      token("quiet", " · "),
    ),
    blocks: [
      ...notes(triedLines(world)),
      ...textBlocks(told.outcome, told.runsCaption, look),
      ...views.blocks,
      ...told.focus,
      ...notes([...told.notes.slice(0, full ? undefined : MAX_NOTES).map(noteLine), ...views.notes]),
      ...told.details,
      ...(comparison ? comparisonBlocks(evaluation, comparison, compare) : []),
      ...notes([
        ...caveatLines(told.caveats, full),
        ...footingLines({ script, dialect: trace.dialect, range, instances: outcome.instances, assumesUtf8 }),
      ]),
    ],
    links: linksOf(place, outcome, world),
  };
}
