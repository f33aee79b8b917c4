import { eastAsianWidth } from "get-east-asian-width";
import { gapsOf, knownLength, type Text } from "../bytes/text";
import { counted, type Line, type Token, token } from "./explanation";
import { ELLIPSIS, NEWLINE, spelled } from "./glyphs";
import { type Cell, cellsOf, edgeOf, type Marker, roomFor } from "./visible";

/** As wide as a row of the hex dump. */
export const WIDTH = 78;
const HEAD_LINES = 7;
const TAIL_LINES = 3;
const MIN_NAME = 6;
const GUTTER = 2;
const MIN_LAST_COLUMN = 44;

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;

/** The terminal columns that a character takes. */
export function columnsOf(character: string): number {
  if (character < "\x7f") return 1;
  return ZERO_WIDTH.test(character) ? 0 : eastAsianWidth(character.codePointAt(0) ?? 0);
}

export function widthOf(line: Line): number {
  let width = 0;
  for (const part of line) for (const character of spelled(part)) width += columnsOf(character);
  return width;
}

/** At least one, so that a line of a given width holds a bounded number of bytes. */
function roomOf(cell: Token): number {
  return cell.text < "\x7f" && cell.role === "text" ? cell.text.length : Math.max(widthOf([cell]), 1);
}

/** Breaks after each newline, and wherever a line is full. */
export function linesOf(cells: readonly Cell[], width: number): Cell[][] {
  const lines: Cell[][] = [];
  let line: Cell[] = [];
  let used = 0;
  for (const cell of cells) {
    const ends = cell.role === "blank" && cell.text === NEWLINE;
    const room = width === Infinity ? 0 : roomOf(cell);
    if (used + room > width && line.length > 0 && !ends) {
      lines.push(line);
      [line, used] = [[], 0];
    }
    line.push(cell);
    used += room;
    if (!ends) continue;
    lines.push(line);
    [line, used] = [[], 0];
  }
  return line.length > 0 ? [...lines, line] : lines;
}

export function omission(what: string): Line {
  return [token("quiet", `${ELLIPSIS} ${what} ${ELLIPSIS}`)];
}

/** A text as lines. A long one shows its start and its end, and costs no more than those. */
export function listingOf(text: Text, marker: Marker | undefined, full: boolean): Line[] {
  if (full) return linesOf(cellsOf(text, marker), Infinity);
  const most = HEAD_LINES + TAIL_LINES + 2;
  const first = linesOf(cellsOf(edgeOf(text, "start", roomFor((most + 1) * WIDTH)), marker), WIDTH - 1);
  if (first.length <= most) return first;
  const length = knownLength(text);
  const end = edgeOf(text, "end", roomFor((TAIL_LINES + 1) * WIDTH));
  const head = first.slice(0, HEAD_LINES);
  const tail = linesOf(cellsOf(end, marker, length - knownLength(end)), WIDTH - 1).slice(-TAIL_LINES);
  const shown = [...head, ...tail].flat();
  const bytes = length - shown.reduce((sum, { size }) => sum + size, 0);
  const gaps = gapsOf(text).length - shown.filter(({ role }) => role === "gap").length;
  const hidden = counted(bytes, "more byte") + (gaps > 0 ? ` and ${counted(gaps, "gap")}` : "");
  return [...head, omission(hidden), ...tail];
}

/** Cuts a line of cells to a width. */
export function fitted(line: Line, width: number): Line {
  let used = 0;
  const over = line.findIndex((cell) => (used += roomOf(cell)) > width);
  const cell = line[over];
  if (!cell) return line;
  // The start of a gap's name says more than no gap at all.
  const kept = cell.role === "gap" ? [...cell.text].slice(0, width - used - 3) : [];
  const last = kept.length >= MIN_NAME ? [...line.slice(0, over), { ...cell, text: `${kept.join("")}…›` }] : undefined;
  return [...(last ?? line.slice(0, Math.max(over - 1, 0))), token("quiet", ELLIPSIS)];
}

/** A text on one line. */
export function oneLine(text: Text, marker?: Marker, width: number = WIDTH): Line {
  if (text.length === 0) return [token("quiet", "(no bytes)")];
  return fitted(cellsOf(edgeOf(text, "start", roomFor(width)), marker), width);
}

/** Aligns columns. The last one holds bytes, which are cut to fit, or go on a line of their own. */
export function table(rows: readonly (readonly Line[])[]): Line[] {
  const count = Math.max(0, ...rows.map((row) => row.length));
  const widths = Array.from({ length: count }, (_, at) => Math.max(...rows.map((row) => widthOf(row[at] ?? []))));
  const lead = widths.slice(0, -1).reduce((sum, width) => sum + (width && width + GUTTER), 0);
  const stacked = WIDTH - lead < Math.min(widths.at(-1) ?? 0, MIN_LAST_COLUMN);
  const blanks = (width: number): Token => token("text", " ".repeat(width));
  return rows.flatMap((row) => {
    const labels = row.slice(0, count - 1).flatMap((cell, at) => {
      const width = widths[at] ?? 0;
      return width === 0 ? [] : [...cell, blanks(width - widthOf(cell) + GUTTER)];
    });
    const last = row[count - 1] ?? [];
    if (!stacked && last.length > 0) return [[...labels, ...fitted(last, WIDTH - lead)]];
    const alone = labels.slice(0, -1);
    return last.length === 0 ? [alone] : [alone, [blanks(GUTTER), ...fitted(last, WIDTH - GUTTER)]];
  });
}
