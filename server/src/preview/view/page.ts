import { positionAt, type Source } from "../../bytes/source";
import { compact, type Gap, gapsOf, type Text } from "../../bytes/text";
import type { Trace } from "../../evaluate/interpreter";
import { dumpRow, offsetLabel, ROW_BYTES } from "../dump";
import { type Highlight, type Line, type Role, token } from "../explanation";
import { detailOf, type GapDetail } from "../gaps";
import { spelled } from "../glyphs";
import { merged, plainLine } from "../plain";
import { cellsOf, gapToken, markTried, plainCellsOf } from "../visible";
import type { OutputLine } from "./lines";
import { writersIn } from "./origins";
import type { Elsewhere, OutputMark, OutputRequest, OutputView } from "./request";
import type { SharedGap } from "./sides";

const MAX_MARKS = 20_000;
const MAX_DETAILS = 2000;
const MARK_KINDS: Partial<Record<Role | Highlight, OutputMark["kind"]>> = {
  blank: "blank",
  control: "control",
  gap: "gap",
  quiet: "remark",
  sequence: "blank",
  tried: "tried",
};

/** A line of the view, and the output that it shows. */
interface Row {
  readonly line: Line;
  readonly text: Text;
}

function headingRow({ text, heading = "" }: OutputLine): Row {
  return { line: [token("quiet", `── ${heading} ──`)], text };
}

function* textRows(lines: Iterable<OutputLine>, cells: typeof cellsOf): Generator<Row> {
  for (const line of lines)
    yield line.heading === undefined ? { line: cells(line.text, markTried), text: line.text } : headingRow(line);
}

/** After a gap, offsets count from that gap. */
function* hexRows(lines: Iterable<OutputLine>): Generator<Row> {
  let row = { bytes: "", text: [] as Text };
  let [at, afterGap] = [0, false];
  function* flush(): Generator<Row> {
    if (row.bytes === "") return;
    const label = afterGap ? `+${offsetLabel(at).slice(1)}` : offsetLabel(at);
    yield { line: [token("text", plainLine(dumpRow(label, row.bytes)))], text: row.text };
    at += row.bytes.length;
    row = { bytes: "", text: [] };
  }
  for (const line of lines) {
    if (line.heading !== undefined) {
      yield* flush();
      yield headingRow(line);
      [at, afterGap] = [0, false];
      continue;
    }
    for (const piece of compact(line.text)) {
      if (piece.kind === "gap") {
        yield* flush();
        yield { line: [gapToken(piece)], text: [piece] };
        [at, afterGap] = [0, true];
        continue;
      }
      for (let from = 0; from < piece.bytes.length;) {
        const to = from + ROW_BYTES - row.bytes.length;
        row = { bytes: row.bytes + piece.bytes.slice(from, to), text: row.bytes === "" ? line.text : row.text };
        from = to;
        if (row.bytes.length === ROW_BYTES) yield* flush();
      }
    }
  }
  yield* flush();
}

function detailsOf(piece: Gap | SharedGap, trace: Trace): GapDetail {
  if (!("own" in piece)) return detailOf(piece, trace);
  const details = piece.own.slice(0, 8).map((each) => detailOf(each, trace));
  return {
    detail: details.map(({ detail }) => detail).join("\n\n") || "Only the other shell may print something here.",
    advice: details.find(({ advice }) => advice)?.advice,
  };
}

export interface Layout {
  readonly form: OutputRequest["form"];
  /** Where a line leads if neither it nor any line above it knows its writer. */
  readonly offset: number;
  readonly remarks: readonly string[];
}

/** Lays out lines of output, each with the command that wrote it. */
export function pageOf(
  lines: Iterable<OutputLine>,
  trace: Trace,
  source: Source,
  { form, offset: start, remarks }: Layout,
): Pick<OutputView, "text" | "offsets" | "elsewhere" | "marks"> {
  const writerOf = writersIn(trace, source);
  const written: string[] = [];
  const offsets: (number | undefined)[] = [];
  const elsewhere: Elsewhere[] = [];
  const marks: OutputMark[] = [];
  let details = 0;

  function write(tokens: Line, gaps: Gap[], offset: number | undefined): void {
    let text = "";
    for (const part of merged(tokens)) {
      const from = text.length;
      text += form === "plain" && part.role === "text" ? part.text : spelled(part);
      const kind = MARK_KINDS[part.highlight ?? part.role];
      const piece = part.role === "gap" && details++ < MAX_DETAILS ? gaps.pop() : undefined;
      if (kind && (piece ?? marks.length < MAX_MARKS))
        marks.push({
          line: written.length,
          start: from,
          end: text.length,
          kind,
          ...(piece && detailsOf(piece, trace)),
        });
    }
    written.push(text);
    offsets.push(offset);
  }

  const rows = form === "hex" ? hexRows(lines) : textRows(lines, form === "plain" ? plainCellsOf : cellsOf);
  for (const { line, text } of rows) {
    const { offset = offsets.at(-1) ?? start, sourced } = writerOf(text);
    const path = sourced?.source.path;
    if (sourced && path !== undefined)
      elsewhere.push({ line: written.length, path, sourceLine: positionAt(sourced.source, sourced.start).line });
    write(line, gapsOf(text).reverse(), offset);
  }
  for (const remark of remarks.length > 0 ? ["", ...remarks] : [])
    write(remark === "" ? [] : [token("quiet", remark)], [], undefined);
  return { text: written.length > 0 ? `${written.join("\n")}\n` : "", offsets, elsewhere, marks };
}
