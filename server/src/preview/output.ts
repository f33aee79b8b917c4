import { alternativesOf } from "../bytes/join";
import { lineStarts, positionAt, type Source } from "../bytes/source";
import { compact, type Piece, type Text } from "../bytes/text";
import type { ShellName } from "../dialects/dialect";
import type { Evaluation, Trace } from "../evaluate/interpreter";
import { dumpRow, offsetLabel, ROW_BYTES } from "./dump";
import { markTried } from "./explain";
import { type Highlight, type Line, type Place, type Role, token } from "./explanation";
import { caveatLines, triedLines } from "./footing";
import { spelled } from "./glyphs";
import { linesOf } from "./layout";
import { callsOf, endingOf, outcomeOf, sizeOf } from "./outcome";
import { placeOf, type Subject, subjectOf } from "./places";
import { merged } from "./plain";
import { scriptCaveats } from "./shown";
import { cellsOf, gapToken } from "./visible";

export interface OutputRequest {
  readonly form: "text" | "hex";
  /** The shown shell, if absent. */
  readonly shell?: ShellName | undefined;
  /** The whole script's standard output, if absent. */
  readonly place?: Place | undefined;
}

/** A stretch of the view that is not the script's own text, in UTF-16 units from 0. */
export interface OutputMark {
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly kind: "blank" | "control" | "gap" | "tried" | "remark";
}

export interface OutputView {
  /** It names no shell, so that two views compare well. Output has no real space, so a line with one is a remark. */
  readonly text: string;
  /** For each line, the offset in the script that made it. */
  readonly offsets: readonly (number | undefined)[];
  /** The first few thousand. */
  readonly marks: readonly OutputMark[];
  /** `21 bytes · ends in a newline · bash` */
  readonly summary: string;
}

interface Row {
  readonly line: Line;
  readonly offset?: number | undefined;
}

const MAX_MARKS = 20_000;
const MARK_KINDS: Partial<Record<Role | Highlight, OutputMark["kind"]>> = {
  blank: "blank",
  control: "control",
  gap: "gap",
  quiet: "remark",
  footnote: "remark",
  sequence: "blank",
  tried: "tried",
};

/** Where a piece was written, after `newlines` of its own. Only typed text moves down the script with them. */
function offsetOf({ via, origin }: Piece, newlines: number, source: Source): number | undefined {
  if (via?.source === source) return via.start;
  if (origin?.source !== source) return undefined;
  if (newlines === 0) return origin.start;
  const start = lineStarts(source)[positionAt(source, origin.start).line + newlines];
  return start !== undefined && start < origin.end ? start : origin.start;
}

/** Finds the source of the byte at an offset, or of a gap before it. Offsets must not go back. */
function locatorOf(text: Text, source: Source): (at: number, isGap: boolean) => number | undefined {
  let [index, start, scanned, newlines] = [0, 0, 0, 0];
  return (at, isGap) => {
    for (let piece = text[index]; piece; piece = text[++index]) {
      const bytes = piece.kind === "known" ? piece.bytes : "";
      if (at < start + bytes.length || (isGap && at === start && bytes === "")) {
        for (; scanned < at - start; scanned++) if (bytes[scanned] === "\n") newlines++;
        return offsetOf(piece, newlines, source);
      }
      [start, scanned, newlines] = [start + bytes.length, 0, 0];
    }
    return undefined;
  };
}

function textRows(text: Text, source: Source): Row[] {
  const locate = locatorOf(text, source);
  return linesOf(cellsOf(text, markTried), Infinity).map((line) => {
    // A gap of another program may stand before the line's first known byte.
    const first = line.find(({ size }) => size > 0) ?? line[0];
    return { line, offset: first && locate(first.at, first.size === 0) };
  });
}

/** After a gap, offsets count from that gap. */
function hexRows(text: Text, source: Source): Row[] {
  const locate = locatorOf(text, source);
  const rows: Row[] = [];
  let start = 0;
  compact(text).forEach((piece, index) => {
    if (piece.kind === "gap") return void rows.push({ line: [gapToken(piece)], offset: offsetOf(piece, 0, source) });
    for (let at = 0; at < piece.bytes.length; at += ROW_BYTES) {
      const label = index === 0 ? offsetLabel(at) : `+${offsetLabel(at).slice(1)}`;
      const row = dumpRow(label, piece.bytes.slice(at, at + ROW_BYTES));
      rows.push({ line: [token("text", row.map((part) => part.text).join(""))], offset: locate(start + at, false) });
    }
    start += piece.bytes.length;
  });
  return rows;
}

function viewOf(rows: readonly Row[], summary: string): OutputView {
  const marks: OutputMark[] = [];
  const lines = rows.map((row, line) => {
    let text = "";
    for (const part of merged(row.line)) {
      const start = text.length;
      text += spelled(part);
      const kind = MARK_KINDS[part.highlight ?? part.role];
      if (kind && marks.length < MAX_MARKS) marks.push({ line, start, end: text.length, kind });
    }
    return `${text}\n`;
  });
  return { text: lines.join(""), offsets: rows.map(({ offset }) => offset), marks, summary };
}

interface Section {
  readonly title?: string | undefined;
  readonly text: Text;
  readonly offset?: number | undefined;
}

function sectionsOf(trace: Trace, subject: Subject, source: Source): Section[] {
  const { summary, distinct } = outcomeOf(trace, subject);
  const offset = placeOf(subject).start;
  if (summary && distinct.length <= 1) {
    const texts = alternativesOf(summary);
    return texts.map((text, at) => ({ title: texts.length > 1 ? `alternative ${at + 1}` : undefined, text, offset }));
  }
  return distinct.map(({ text, call }, at) => ({
    title: `result ${at + 1}${call ? `, called from ${callsOf(call, source)}` : ""}`,
    text,
    offset: call?.at.source === source ? call.at.start : offset,
  }));
}

export function outputView(
  { script, targets, world, trace: traceOf }: Evaluation,
  request: OutputRequest,
): OutputView | undefined {
  const { form, shell = targets.shown, place } = request;
  const { source } = script;
  const trace = traceOf(shell);
  const subject = place && subjectOf(script, trace, place);
  if (place && !subject) return undefined;
  const sections: Section[] = subject ? sectionsOf(trace, subject, source) : [{ text: trace.stdout }];
  const rows = sections.flatMap(({ title, text, offset }): Row[] => [
    ...(title === undefined ? [] : [{ line: [token("quiet", `── ${title} ──`)], offset }]),
    ...(form === "hex" ? hexRows : textRows)(text, source).map((row) => ({ ...row, offset: row.offset ?? offset })),
  ]);
  const caveats = !subject ? scriptCaveats(trace) : subject.kind === "site" ? trace.caveatsOf(subject.site) : [];
  const remarks = [...triedLines(world), ...caveatLines(caveats, true)];
  const whole = subject ? outcomeOf(trace, subject).summary : trace.stdout;
  const summary = [whole ? sizeOf(whole) : "several values", whole && endingOf(whole), shell]
    .filter(Boolean)
    .join(" · ");
  return viewOf([...rows, ...(remarks.length > 0 ? [[], ...remarks] : []).map((line) => ({ line }))], summary);
}
