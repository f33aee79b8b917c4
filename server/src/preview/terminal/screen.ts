import { decodeUtf8 } from "../../bytes/encoding";
import { compact, gapsOf, type Text } from "../../bytes/text";
import { type Line, type Pen, type Token, token } from "../explanation";
import { columnsOf } from "../layout";
import { gapToken } from "../visible";
import { sgrOf, withSgr } from "./pen";
import { GAP, meaningOf, type Unit, unitsOf } from "./sequences";

/** What a terminal shows of some output, from the start of an empty line. */
export interface Picture {
  readonly lines: readonly Line[];
  /** It shows something that the bytes do not show at a glance, and no gap's width decides what. */
  readonly telling: boolean;
  /** For each thing that is not drawn, the first sequence that does it. */
  readonly undrawn: ReadonlyMap<string, string>;
  /** The pen that later output gets. */
  readonly pen: Pen;
}

interface Cursor {
  row: number;
  column: number;
}

interface Screen extends Cursor {
  /** The second column of a wide character holds an empty token. A gap takes one column. */
  readonly rows: (Token | undefined)[][];
  readonly undrawn: Map<string, string>;
  /** `undefined` is the default pen. */
  pen?: Pen | undefined;
  saved?: Cursor;
  telling: boolean;
  unsure: boolean;
}

const TAB_STOP = 8;
/** The last row and column to which a sequence can move the cursor. */
const MAX_MOVE = 200;
const BLANK = token("text", " ");

function rowOf(screen: Screen): (Token | undefined)[] {
  return (screen.rows[screen.row] ??= []);
}

function hasGap(row: readonly (Token | undefined)[]): boolean {
  return row.some((cell) => cell?.role === "gap");
}

/** Blanks columns, with the other half of any wide character that they cut. */
function erase(screen: Screen, from: number, to: number): void {
  const row = rowOf(screen);
  if (from >= row.length) return;
  const start = row[from]?.text === "" ? from - 1 : from;
  const end = row[to]?.text === "" ? to + 1 : to;
  if (row.slice(start, end).some(Boolean)) screen.telling = true;
  if ((from > 0 || to < Infinity) && !screen.unsure) screen.unsure = hasGap(row);
  if (end >= row.length) row.length = start;
  else row.fill(undefined, start, end);
}

function write(screen: Screen, cell: Token, columns: number): void {
  const row = rowOf(screen);
  if (columns === 0) {
    const at = screen.column - (row[screen.column - 1]?.text === "" ? 2 : 1);
    const base = row[at];
    if (base?.role === "text") row[at] = { ...base, text: base.text + cell.text };
    return;
  }
  if (cell.role === "gap" && screen.column < row.length) screen.unsure = true;
  erase(screen, screen.column, screen.column + columns);
  row[screen.column++] = { ...cell, pen: screen.pen };
  if (columns === 2) row[screen.column++] = { role: "text", text: "", pen: screen.pen };
  if (screen.pen) screen.telling = true;
}

function move(screen: Screen, row: number, column: number): true {
  if (row !== screen.row || column > screen.column) screen.telling = true;
  screen.row = Math.min(row, Math.max(screen.row, MAX_MOVE));
  screen.column = Math.max(Math.min(column, Math.max(screen.column, MAX_MOVE)), 0);
  return true;
}

function save(screen: Screen): true {
  screen.saved = { row: screen.row, column: screen.column };
  return true;
}

function restore(screen: Screen): boolean {
  return screen.saved !== undefined && move(screen, screen.saved.row, screen.saved.column);
}

function eraseInLine(screen: Screen, mode: number): boolean {
  erase(screen, mode === 0 ? screen.column : 0, mode === 1 ? screen.column + 1 : Infinity);
  return true;
}

/** What lay on the screen before this output is not in the picture, so the sequence is named as well. */
function eraseInScreen(screen: Screen, mode: number): false {
  if (mode > 2) return false;
  eraseInLine(screen, mode);
  const [from, to] = [mode === 0 ? screen.row + 1 : 0, mode === 1 ? screen.row : screen.rows.length];
  for (let row = from; row < to; row++) {
    if (screen.rows[row]?.length) screen.telling = true;
    screen.rows[row] = [];
  }
  return false;
}

/** By final byte. Each answers whether it was drawn. A count of 0 means 1. */
const CSI_ACTIONS: ReadonlyMap<string, (screen: Screen, count: number) => boolean> = new Map([
  ["A", (at: Screen, count: number): boolean => (count || 1) <= at.row && move(at, at.row - (count || 1), at.column)],
  ["B", (at, count) => move(at, at.row + (count || 1), at.column)],
  ["C", (at, count) => move(at, at.row, at.column + (count || 1))],
  ["D", (at, count) => move(at, at.row, at.column - (count || 1))],
  ["E", (at, count) => move(at, at.row + (count || 1), 0)],
  ["F", (at, count) => (count || 1) <= at.row && move(at, at.row - (count || 1), 0)],
  ["G", (at, count) => move(at, at.row, (count || 1) - 1)],
  ["J", eraseInScreen],
  ["K", eraseInLine],
  ["s", save],
  ["u", restore],
]);

function tab(screen: Screen): void {
  const row = rowOf(screen);
  // A tab that only indents is plain enough in the visible text.
  if (!screen.telling && row.length > 0 && !hasGap(row)) screen.telling = true;
  screen.column += TAB_STOP - (screen.column % TAB_STOP);
}

const SHORT_ACTIONS: ReadonlyMap<string, (screen: Screen) => unknown> = new Map([
  // The terminal's driver puts a carriage return before each newline.
  ["\n", (at: Screen): unknown => Object.assign(at, { row: at.row + 1, column: 0 })],
  ["\r", (at) => move(at, at.row, 0)],
  ["\b", (at) => move(at, at.row, at.column - 1)],
  ["\v", (at) => move(at, at.row + 1, at.column)],
  ["\f", (at) => move(at, at.row + 1, at.column)],
  ["\t", tab],
  ["\x1b7", save],
  ["\x1b8", restore],
]);

/** Whether the sequence was drawn. */
function obey(screen: Screen, unit: Unit): boolean {
  if (unit.kind !== "csi") {
    const action = SHORT_ACTIONS.get(unit.text);
    return action !== undefined && action(screen) !== false;
  }
  if (!/^[\d;:]*$/.test(unit.parameters)) return false;
  if (unit.final !== "m") return CSI_ACTIONS.get(unit.final)?.(screen, parseInt(unit.parameters) || 0) ?? false;
  const pen = withSgr(screen.pen ?? {}, unit.parameters, (what) => screen.undrawn.set(what, unit.text));
  screen.pen = sgrOf(pen) === "" ? undefined : pen;
  return true;
}

/** A stray byte is drawn as the replacement character, and a direction control is left out. */
function drawn(character: string): string {
  return character.replace(/\p{Cs}/u, "\ufffd").replace(/[\p{Bidi_Control}\p{Zl}\p{Zp}\ufeff]/u, "");
}

export function pictureOf(text: Text): Picture {
  const screen: Screen = { rows: [], row: 0, column: 0, undrawn: new Map(), telling: false, unsure: false };
  const gaps = gapsOf(text).map(gapToken).reverse();
  const stream = compact(text).map((piece) => (piece.kind === "gap" ? GAP : decodeUtf8(piece.bytes)));
  for (const unit of unitsOf(stream.join(""))) {
    if (unit.text === GAP) write(screen, gaps.pop() ?? BLANK, 1);
    else if (unit.kind === "character") {
      const character = unit.text < "\x7f" ? unit.text : drawn(unit.text);
      if (character !== "") write(screen, token("text", character), columnsOf(character));
    } else if (!obey(screen, unit)) {
      const sequence = unit.text.replace(/\udc00/gu, () => gaps.pop()?.text ?? "");
      const meaning = meaningOf(unit.text);
      if (meaning !== undefined && !screen.undrawn.has(meaning)) screen.undrawn.set(meaning, sequence);
    }
  }
  const lines = Array.from(screen.rows, (row = []) => Array.from(row, (cell) => cell ?? BLANK));
  while (lines.at(-1)?.length === 0) lines.pop();
  return { lines, telling: screen.telling && !screen.unsure, undrawn: screen.undrawn, pen: screen.pen ?? {} };
}
