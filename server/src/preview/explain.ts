import { encloses, type Span } from "../bytes/source";
import type { Piece, Text } from "../bytes/text";
import { type Evaluation, routeOf, type Trace } from "../evaluate/interpreter";
import { byteViews, type Look, notes, textBlocks } from "./body";
import { tellCall } from "./call";
import { compareShells } from "./compare";
import { comparisonBlocks } from "./differences";
import { type Explanation, joined, type Line, sentence, token } from "./explanation";
import { tellFile } from "./file";
import { callsAt } from "./followed-calls";
import { caveatLines, footingLines, triedLines } from "./footing";
import { linksOf } from "./links";
import type { Note } from "./notes";
import type { Outcome } from "./outcome";
import { placeOf, recordOf, type Subject } from "./places";
import { tellProbe } from "./probe";
import { tellSite } from "./site";
import { outcomeOf } from "./subjects";
import type { Telling } from "./telling";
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

function tellingOf(evaluation: Evaluation, trace: Trace, subject: Subject, outcome: Outcome, look: Look): Telling {
  if (subject.kind === "site") return tellSite(trace, subject.site, subject.cursor, look);
  if (subject.kind === "file") return tellFile(subject, outcome);
  const plain = tellProbe(trace, subject.probe, outcome, look);
  const calls = callsAt(evaluation, trace, subject.probe);
  return calls ? tellCall(trace, calls, plain, look) : plain;
}

/** The file that all of a subject's bytes go into, if they go into one. */
function fileOf(trace: Trace, subject: Subject): string | undefined {
  if (subject.kind === "probe") return undefined;
  const files =
    subject.kind === "file"
      ? subject.writings.map(({ event }) => event.file)
      : recordOf(trace, subject.site).runs.flatMap(({ destination }) => routeOf(destination).files);
  const [key, other] = new Set(files.map(({ file }) => file?.key));
  return other === undefined && !trace.provisional ? key : undefined;
}

export function explain(evaluation: Evaluation, subject: Subject, options: ExplainOptions): Explanation {
  const { script, targets, world } = evaluation;
  const { compare = false, assumesUtf8 = false, full = false } = options;
  const trace = evaluation.trace(targets.shown);
  const outcome = outcomeOf(evaluation, trace, subject);
  const cursor = subject.kind === "site" ? subject.cursor : undefined;
  const outputs = outcome.instances.map(({ text }) => text);
  const look: Look = { source: script.source, marker: markerFor(cursor?.word, outputs), full };
  const told = tellingOf(evaluation, trace, subject, outcome, look);
  const views = byteViews(told.outcome, look);
  const comparison =
    subject.kind === "file" ? undefined : compareShells(evaluation, subject, compare ? "all" : "differing");
  const range =
    subject.kind === "site" ? (cursor?.word ?? subject.range) : subject.kind === "file" ? subject.at : subject.probe.at;
  const facts = told.facts.flatMap((fact) => (fact === undefined ? [] : [sentence`${fact}`]));
  const place = placeOf(subject);
  const whyNotRun = subject.kind === "site" ? trace.whyNotRun(subject.site) : undefined;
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
        ...footingLines({
          script,
          dialect: trace.dialect,
          range,
          instances: trace.provisional ? [] : outcome.instances,
          assumesUtf8,
          whyNotRun,
        }),
      ]),
    ],
    links: linksOf(place, outcome, evaluation, fileOf(trace, subject)),
  };
}
