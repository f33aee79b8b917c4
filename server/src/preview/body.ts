import { encodeUtf8 } from "../bytes/encoding";
import { alternativesOf } from "../bytes/join";
import type { Source } from "../bytes/source";
import { known, knownLength, slice, type Text } from "../bytes/text";
import { dumpOf } from "./dump";
import { type Block, code, counted, type Line, sentence, token } from "./explanation";
import { ELLIPSIS } from "./glyphs";
import { fitted, listingOf, omission, oneLine, table, WIDTH } from "./layout";
import { byCall, callsOf, hasGap, type Instance, keyOf, type Outcome, readsDifferently, sizeOf } from "./outcome";
import { describePen } from "./terminal/pen";
import { type Picture, pictureOf } from "./terminal/screen";
import { edgeOf, type Marker, visibleLine } from "./visible";

// The part of a preview that shows the bytes themselves: as text, as a terminal draws them, and in hex.

export interface Look {
  readonly source: Source;
  readonly marker: Marker;
  readonly full: boolean;
}

const MAX_ROWS = 6;
const PICTURE_BYTES = 8192;
const PICTURE_LINES = 8;
const MAX_UNDRAWN = 4;

export function listing(lines: readonly Line[], caption?: string, aside = false): Block[] {
  return lines.length === 0 ? [] : [{ kind: "listing", caption, aside, lines }];
}

export function notes(lines: readonly Line[]): Block[] {
  return lines.length === 0 ? [] : [{ kind: "notes", lines }];
}

/** A table of the first few rows. With no `noun`, the rest are not counted, as the rows are not all there are. */
export function shortTable(rows: readonly (readonly Line[])[], noun: string | undefined, full: boolean): Line[] {
  if (full || rows.length <= MAX_ROWS + 1) return table(rows);
  return [
    ...table(rows.slice(0, MAX_ROWS)),
    omission(noun ? counted(rows.length - MAX_ROWS, `more ${noun}`) : "and more"),
  ];
}

export function quiet(text: string): Line {
  return [token("quiet", text)];
}

/** How many bytes are kept before a difference that lies deep in the text. */
const CONTEXT = 12;
const MAX_LEAD = 28;

/** The offset at which to start every row, so that the first difference is in view. */
export function startOf(texts: readonly Text[]): number {
  const [first = "", ...others] = texts.map(keyOf);
  if (others.every((other) => other === first)) return 0;
  let same = 0;
  while (same < first.length && others.every((other) => other[same] === first[same])) same++;
  const lead = first.slice(0, same).replace(/\u0100[^\u0101]*\u0101?/g, "");
  // The name of a gap may fill the row, so the context starts after the last one that they share.
  const afterGap = /\u0101([^\u0100\u0101]+)(?:\u0100[^\u0101]*)?$/.exec(first.slice(0, same))?.[1]?.length ?? Infinity;
  let start = same > MAX_LEAD ? Math.max(0, lead.length - Math.min(CONTEXT, afterGap - 1)) : 0;
  // Never start inside a UTF-8 character.
  while (start > 0 && (lead.charCodeAt(start) & 0xc0) === 0x80) start--;
  return start;
}

/** Where a row that is too long for its line starts, and where it goes on if it would still look like another. */
type Starts = readonly [first: number, later: number];
const FROM_THE_START: Starts = [0, 0];

function rowStarts(texts: readonly Text[]): Starts[] {
  const start = texts.some((text) => keyOf(text).length > WIDTH / 2) ? startOf(texts) : 0;
  const inView = texts.map((text) => keyOf(edgeOf(slice(text, start), "start", WIDTH)).slice(0, WIDTH / 2));
  return inView.map((own) => [start, startOf(texts.filter((_, at) => inView[at] === own))]);
}

/** One for each call. Where they do not all fit, one for each result. */
export function rowsOf(outcome: Outcome, { source, full }: Look): readonly Instance[] {
  const all = byCall(outcome, source);
  return full || all.length <= MAX_ROWS + 1 ? all : outcome.distinct;
}

/** The size and the bytes, as two columns. */
export function sized(text: Text, marker?: Marker, [start, later]: Starts = FROM_THE_START): Line[] {
  const size = hasGap(text) ? sizeOf(text).replace(/^at least (\d+) .*/, "$1+ bytes") : sizeOf(text);
  const lead = start > 0 ? quiet(ELLIPSIS) : [];
  const from = (offset: number, width?: number): Line =>
    oneLine(offset > 0 ? slice(text, offset) : text, marker, width);
  return [
    quiet(size),
    [...lead, ...(later > start + CONTEXT ? [...from(start, 2 * CONTEXT), ...from(later)] : from(start))],
  ];
}

export function instanceRow({ text, call, unset }: Instance, { source, marker }: Look, start?: Starts): Line[] {
  return [quiet(callsOf(call, source)), ...(unset ? [[], quiet("(not set)")] : sized(text, marker, start))];
}

/** The text, and what it may be: its alternatives, or the runs that differ. `runsCaption` heads the latter. */
export function textBlocks(outcome: Outcome, runsCaption: string, look: Look): Block[] {
  const { summary } = outcome;
  const main = listing(summary ? listingOf(summary, look.marker, look.full) : []);
  if (!summary || readsDifferently(outcome)) {
    const instances = rowsOf(outcome, look);
    const starts = rowStarts(instances.map(({ text }) => text));
    const rows = instances
      .map((instance, at) => instanceRow(instance, look, starts[at]))
      .map((row, _, all) =>
        row[0]?.[0]?.text === "" && all.some(([label]) => label?.[0]?.text)
          ? [quiet("other calls"), ...row.slice(1)]
          : row,
      );
    return [...main, ...listing(shortTable(rows, undefined, look.full), runsCaption)];
  }
  const alternatives = alternativesOf(summary);
  if (alternatives.length === 1) return main;
  const starts = rowStarts(alternatives);
  const rows = alternatives.map((text, at) => sized(text, look.marker, starts[at]));
  return [...main, ...listing(shortTable(rows, "alternative", look.full), "One of these, by the branch taken")];
}

function pictureLines({ lines }: Picture, cut: boolean, full: boolean): Line[] {
  if (full) return [...lines];
  const shown = lines.slice(0, PICTURE_LINES).map((line) => fitted(line, WIDTH));
  return cut || lines.length > PICTURE_LINES ? [...shown, omission("and more")] : shown;
}

function isBlank({ lines }: Picture): boolean {
  return lines.every((line) => line.every(({ text, pen }) => text.trim() === "" && !pen));
}

function terminalNotes(picture: Picture, whole: boolean): Line[] {
  const named = [...picture.undrawn]
    .slice(0, MAX_UNDRAWN)
    .map(([meaning, sequence]) => sentence`${code(visibleLine(known(encodeUtf8(sequence)), 30))} ${meaning}.`);
  const pen = whole ? describePen(picture.pen) : "";
  return pen === "" ? named : [...named, sentence`In a terminal, what follows is ${pen}.`];
}

/** The picture and the hex dump, with notes on the picture. They are of one text, named if there are several. */
export function byteViews({ summary, distinct }: Outcome, look: Look): { blocks: Block[]; notes: Line[] } {
  const several = !summary || distinct.length > 1;
  const texts = (several ? distinct.map(({ text }) => text) : [summary]).flatMap(alternativesOf);
  // Of colours that are set in one branch and blank in the other, the coloured one is worth drawing.
  const text = (several ? texts[0] : texts.toSorted((a, b) => knownLength(b) - knownLength(a))[0]) ?? [];
  const which = several ? "the first" : texts.length > 1 ? "the longest" : undefined;
  const start = look.full ? text : edgeOf(text, "start", PICTURE_BYTES);
  const cut = knownLength(start) < knownLength(text) || start.length < text.length;
  const picture = pictureOf(start);
  const lines = picture.telling && !isBlank(picture) ? pictureLines(picture, cut, look.full) : [];
  return {
    blocks: [
      ...listing(lines, which ? `In a terminal, ${which}` : "In a terminal", lines.length === 1),
      ...listing(dumpOf(text, look.marker, look.full), which && `In hex, ${which}`, true),
    ],
    notes: terminalNotes(picture, !cut),
  };
}
