import { type Bytes, toHex } from "../bytes/encoding";
import { bytesOf, knownLength, type Text } from "../bytes/text";
import { counted, type Highlight, type Line, type Token, token } from "./explanation";
import { omission } from "./layout";
import { edgeOf, type Marker } from "./visible";

export const ROW_BYTES = 16;
const HALF_ROW = ROW_BYTES / 2;
const HEAD_BYTES = 4 * ROW_BYTES;

export function offsetLabel(offset: number): string {
  return offset.toString(16).padStart(8, "0");
}

/** One row, as `hexdump -C` lays it out. `highlights` has an entry for each byte; `room` is how many it pads to. */
export function dumpRow(
  label: string,
  bytes: Bytes,
  highlights: readonly (Highlight | undefined)[] = [],
  room: number = ROW_BYTES,
): Line {
  const pairs: Token[] = [];
  const letters: Token[] = [];
  for (let at = 0; at < room; at++) {
    const byte = bytes.charAt(at);
    const highlight = highlights[at];
    const between = at > 0 && highlights[at - 1] === highlight ? highlight : undefined;
    const control = byte !== "" && (byte < " " || byte === "\x7f");
    pairs.push({ role: "text", text: at % HALF_ROW === 0 ? "  " : " ", highlight: between });
    pairs.push({ role: control ? "sequence" : "text", text: toHex(byte).padEnd(2), highlight });
    if (byte !== "") letters.push({ role: "quiet", text: control || byte > "\x7f" ? "." : byte, highlight });
  }
  return [token("quiet", label), ...pairs, token("quiet", "  |"), ...letters, token("quiet", "|")];
}

function rowsOf(text: Text, start: number, marker: Marker | undefined): Line[] {
  const bytes = bytesOf(text) ?? "";
  const highlights = text.flatMap((piece) => Array<Highlight | undefined>(knownLength([piece])).fill(marker?.(piece)));
  // A dump of one row has no other to line up with.
  const room = start === 0 ? Math.min(bytes.length, ROW_BYTES) : ROW_BYTES;
  const rows: Line[] = [];
  for (let at = 0; at < bytes.length; at += ROW_BYTES) {
    rows.push(
      dumpRow(offsetLabel(start + at), bytes.slice(at, at + ROW_BYTES), highlights.slice(at, at + ROW_BYTES), room),
    );
  }
  return rows;
}

/** The first 64 bytes and the last row, of a text that has no gap. */
export function dumpOf(text: Text, marker: Marker | undefined, full: boolean): Line[] {
  if (text.some(({ kind }) => kind === "gap")) return [];
  const length = knownLength(text);
  if (full || length <= HEAD_BYTES + 2 * ROW_BYTES) return rowsOf(text, 0, marker);
  const lastRow = Math.floor((length - 1) / ROW_BYTES) * ROW_BYTES;
  return [
    ...rowsOf(edgeOf(text, "start", HEAD_BYTES), 0, marker),
    omission(counted(lastRow - HEAD_BYTES, "more byte")),
    ...rowsOf(edgeOf(text, "end", length - lastRow), lastRow, marker),
  ];
}
