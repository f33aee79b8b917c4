import { type Bytes, decodeUtf8 } from "../bytes/encoding";
import type { Gap, Text } from "../bytes/text";
import { type Token, token } from "./explanation";
import { ELLIPSIS, isReserved, nameOf, needsName, NEWLINE, printable, SPACE, spelled, TAB } from "./glyphs";

export { printable } from "./glyphs";

/** One character or gap, made visible. */
export interface Cell extends Token {
  /** Its offset among the known bytes. */
  readonly at: number;
  /** How many bytes it stands for; none for a gap. */
  readonly size: number;
}

const BLANKS: ReadonlyMap<string, string> = new Map([
  [" ", SPACE],
  ["\t", TAB],
  ["\n", NEWLINE],
]);
const MAX_NAME = 40;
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

function addCells(cells: Cell[], bytes: Bytes, start: number): void {
  const characters = Array.from(decodeUtf8(bytes));
  let at = start;
  let before = "";
  characters.forEach((character, index) => {
    const size = sizeOf(character);
    const blank = BLANKS.get(character);
    const named = blank === undefined && needsName(character, before, characters[index + 1] ?? "");
    if (blank !== undefined) cells.push({ role: "blank", text: blank, at, size });
    else if (named) cells.push({ role: "control", text: nameOf(character), at, size });
    else cells.push({ role: "text", text: character, at, size });
    before = blank !== undefined || named ? "" : character;
    at += size;
  });
}

/** `start` is the offset of the text's first byte. A character may lie across pieces, as in `\303\251`. */
export function cellsOf(text: Text, start = 0): Cell[] {
  const cells: Cell[] = [];
  let at = start;
  let pending = "";
  for (const piece of text) {
    if (piece.kind === "known") {
      pending += piece.bytes;
      continue;
    }
    addCells(cells, pending, at);
    at += pending.length;
    pending = "";
    cells.push({ ...gapToken(piece), at, size: 0 });
  }
  addCells(cells, pending, at);
  return cells;
}

/** Enough of a text's start to fill `count` cells. */
function opening(text: Text, count: number): Text {
  let room = (count + 2) * MAX_CHARACTER_BYTES;
  return text.slice(0, room).flatMap((piece): Text => {
    if (room <= 0) return [];
    if (piece.kind === "gap") return [piece];
    const bytes = piece.bytes.slice(0, room);
    room -= bytes.length;
    return [{ kind: "known", bytes }];
  });
}

/** A text on one line, with every blank, control byte and gap visible: `a·b⟨ESC⟩‹$1›⏎`. */
export function visibleLine(text: Text, maxLength = 60): string {
  const shown = cellsOf(opening(text, maxLength)).map(spelled);
  if (shown.reduce((length, part) => length + part.length, 0) <= maxLength) return shown.join("");
  let line = "";
  for (const part of shown) {
    if (line.length + part.length >= maxLength) break;
    line += part;
  }
  return line + ELLIPSIS;
}
