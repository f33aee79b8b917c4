import { decodeUtf8 } from "../bytes/encoding";
import type { Gap, Known, Piece, Text } from "../bytes/text";
import { type Highlight, type Token, token } from "./explanation";
import { ELLIPSIS, isReserved, nameOf, needsName, NEWLINE, printable, SPACE, spelled, TAB } from "./glyphs";

/** One character or gap, made visible. */
export interface Cell extends Token {
  /** Its offset among the known bytes. */
  readonly at: number;
  /** How many bytes it stands for; none for a gap. */
  readonly size: number;
}

export type Marker = (piece: Piece) => Highlight | undefined;

export function markTried({ origin }: Piece): "tried" | undefined {
  return origin?.made === "given" ? "tried" : undefined;
}

const BLANKS: ReadonlyMap<string, string> = new Map([
  [" ", SPACE],
  ["\t", TAB],
  ["\n", NEWLINE],
]);
const MAX_NAME = 40;
const MAX_SEQUENCE = 48;
const MAX_CHARACTER_BYTES = 4;

/** Script text on one short line. */
export function excerpt(text: string, maxLength: number = MAX_NAME): string {
  const characters = Array.from(text.slice(0, maxLength * 8).replace(/[ \t\n]+/g, " "));
  const cut = characters.length > maxLength || text.length > maxLength * 8;
  return printable(cut ? characters.slice(0, maxLength - 1).join("") + ELLIPSIS : characters.join(""));
}

export function gapToken({ name }: Gap): Token {
  const defused = name.slice(0, MAX_NAME * 8).replace(/[^ -~]/gu, (c) => (isReserved(c) ? `⟨${nameOf(c)}⟩` : c));
  return token("gap", `‹${excerpt(defused)}›`);
}

function sizeOf(character: string): number {
  const point = character.codePointAt(0) ?? 0;
  if (point < 0x80 || (point >= 0xdc80 && point <= 0xdcff)) return 1;
  return point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** Of `ESC [ … m` and its kin; other sequences hold text that is worth reading. */
function sequenceLength(characters: readonly string[], start: number): number {
  return /^\x1b\[[0-?]*[@-~]/.exec(characters.slice(start, start + MAX_SEQUENCE).join(""))?.[0].length ?? 0;
}

/** A character may lie across pieces, as in `\303\251`, so a stretch between gaps is decoded as one. */
function addCells(cells: Cell[], stretch: readonly Known[], start: number, marker: Marker | undefined): number {
  const characters = Array.from(decodeUtf8(stretch.map(({ bytes }) => bytes).join("")));
  let at = start;
  let before = "";
  let next = 0;
  let sequenceEnd = 0;
  let pieceEnd = start;
  let highlight: Highlight | undefined;
  characters.forEach((character, index) => {
    for (let piece = stretch[next]; piece && at >= pieceEnd; piece = stretch[++next]) {
      pieceEnd += piece.bytes.length;
      highlight = marker?.(piece);
    }
    const size = sizeOf(character);
    const blank = BLANKS.get(character);
    const named = blank === undefined && needsName(character, before, characters[index + 1] ?? "");
    if (character === "\x1b") sequenceEnd = index + sequenceLength(characters, index);
    const role = blank ? "blank" : named ? "control" : index < sequenceEnd ? "sequence" : "text";
    cells.push({ role, text: blank ?? (named ? nameOf(character) : character), highlight, at, size });
    before = role === "text" ? character : "";
    at += size;
  });
  return at;
}

/** `start` is the offset of the text's first byte. */
export function cellsOf(text: Text, marker?: Marker, start = 0): Cell[] {
  const cells: Cell[] = [];
  let at = start;
  let stretch: Known[] = [];
  for (const piece of text) {
    if (piece.kind === "known") {
      stretch.push(piece);
      continue;
    }
    at = addCells(cells, stretch, at, marker);
    stretch = [];
    cells.push({ ...gapToken(piece), highlight: marker?.(piece), at, size: 0 });
  }
  addCells(cells, stretch, at, marker);
  return cells;
}

/** One line of a file as its own editor would show it: blanks are themselves, and the newline is left out. */
export function plainCellsOf(text: Text, marker?: Marker): Cell[] {
  return cellsOf(text, marker).flatMap((cell) => {
    if (cell.role !== "blank") return cell.role === "sequence" ? { ...cell, role: "text" } : cell;
    return cell.text === NEWLINE ? [] : { ...cell, role: "text", text: cell.text === TAB ? "\t" : " " };
  });
}

/** The first or last `room` bytes of a text, where a gap counts as one. It costs no more than `room`. */
export function edgeOf(text: Text, side: "start" | "end", room: number): Text {
  const pieces: Piece[] = [];
  let left = room;
  for (let index = 0; left > 0; index++) {
    const piece = text[side === "start" ? index : text.length - 1 - index];
    if (!piece) break;
    const size = piece.kind === "gap" ? 1 : piece.bytes.length;
    if (piece.kind === "gap" || size <= left) pieces.push(piece);
    else pieces.push({ ...piece, bytes: side === "start" ? piece.bytes.slice(0, left) : piece.bytes.slice(-left) });
    left -= size;
  }
  return side === "start" ? pieces : pieces.reverse();
}

/** The bytes that hold more than `count` whole characters, whatever they are. */
export function roomFor(count: number): number {
  return (count + 2) * MAX_CHARACTER_BYTES;
}

/** A text on one line, with every blank, control byte and gap visible: `a·b⟨ESC⟩‹$1›⏎`. */
export function visibleLine(text: Text, maxLength = 60): string {
  const shown = cellsOf(edgeOf(text, "start", roomFor(maxLength))).map(spelled);
  if (shown.reduce((length, part) => length + part.length, 0) <= maxLength) return shown.join("");
  let line = "";
  for (const part of shown) {
    if (line.length + part.length >= maxLength) break;
    line += part;
  }
  return line + ELLIPSIS;
}
