import type { Bytes } from "../bytes/encoding";
import { chunksOf } from "./filter";

const C_ESCAPES = new Map(Array.from("\0\x07\b\t\n\v\f\r", (byte, at) => [byte, `\\${"0abtnvfr".charAt(at)}`]));

export function digits(value: number, base: number, width: number): Bytes {
  return value.toString(base).padStart(width, "0");
}

/** Little-endian, as on every machine that the dialects stand for. */
export function wordOf(bytes: Bytes): number {
  return Array.from(bytes).reduceRight((word, byte) => word * 256 + byte.charCodeAt(0), 0);
}

export function dotted(bytes: Bytes): Bytes {
  return bytes.replace(/[^ -~]/g, ".");
}

/** A byte as `od -c` and `hexdump -c` name it. */
export function asCharacter(byte: Bytes): Bytes {
  return C_ESCAPES.get(byte) ?? (/[ -~]/.test(byte) ? byte : digits(byte.charCodeAt(0), 8, 3));
}

/** Each row of a dump. With `folds`, one `*` stands for rows that repeat the one before. */
export function* rowsOf(
  input: Bytes,
  width: number,
  folds: boolean,
  format: (row: Bytes, offset: number) => Bytes,
): Generator<Bytes> {
  let offset = 0;
  let previous = "";
  let folding = false;
  for (const row of chunksOf(input, width)) {
    const repeats = folds && row === previous;
    if (!repeats) yield format(row, offset);
    else if (!folding) yield "*\n";
    folding = repeats;
    previous = row;
    offset += width;
  }
}
