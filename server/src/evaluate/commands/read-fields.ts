import type { Bytes } from "../../bytes/encoding";
import { BLANKS } from "../words/splitting";

/** What `read` took, without its backslashes. */
export interface InputLine {
  readonly bytes: Bytes;
  /** The offsets of the bytes that had one. */
  readonly escaped: ReadonlySet<number>;
}

/** Splits a line among `count` variables; the last takes the rest. `undefined` where bash leaves a stray byte. */
export function splitLine({ bytes, escaped }: InputLine, separators: Bytes, count: number): Bytes[] | undefined {
  const separates = (at: number): boolean =>
    at < bytes.length && separators.includes(bytes.charAt(at)) && !escaped.has(at);
  const isBlank = (at: number): boolean => separates(at) && BLANKS.includes(bytes.charAt(at));
  const values: Bytes[] = [];
  let at = 0;
  const skipBlanks = (): void => {
    while (isBlank(at)) at++;
  };
  skipBlanks();
  while (at < bytes.length) {
    const start = at;
    while (at < bytes.length && !separates(at)) at++;
    const word = bytes.slice(start, at);
    skipBlanks();
    if (separates(at)) at++;
    skipBlanks();
    if (values.length + 1 < count || at === bytes.length) {
      values.push(word);
      continue;
    }
    let end = bytes.length;
    while (isBlank(end - 1)) end--;
    return escaped.has(end - 1) && BLANKS.includes(bytes.charAt(end - 1))
      ? undefined
      : [...values, bytes.slice(start, end)];
  }
  return values;
}
