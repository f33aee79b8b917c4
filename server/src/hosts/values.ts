import { decodeUtf8, encodeUtf8 } from "../bytes/encoding";
import { bytesOf, known, type Text } from "../bytes/text";
import { type Decoder, decoder, type Mapped, type Writer } from "../embedded/fragment";

/** The characters that stand for unknown values in a decoded text. */
export const HOLE = /[\ue000-\uf8ff]/;

export function literal(text: string): Text {
  return known(encodeUtf8(text));
}

/** All of a value as text; `undefined` if a part is not known. */
export function stringOf(value: Text | undefined): string | undefined {
  const bytes = value && bytesOf(value);
  return bytes === undefined ? undefined : decodeUtf8(bytes);
}

/** A value with `mark` for each part that is not known. */
export function sketchOf(value: Text, mark: (name: string) => string = () => "${}"): string {
  return value.map((piece) => (piece.kind === "known" ? decodeUtf8(piece.bytes) : mark(piece.name))).join("");
}

/** A decoded text as the value of a variable or an argument. */
export function valueOf({ text, stretches }: Mapped): Text {
  let at = 0;
  const pieces = stretches.flatMap(({ start, end, value }) => {
    if (!value) return [];
    const before = literal(text.slice(at, start));
    at = end;
    return [...before, ...value];
  });
  return [...pieces, ...literal(text.slice(at))];
}

/** Pastes a value into a script, where the shell reads its known parts as code. */
export function paste(out: Decoder, from: number, to: number, value: Text, note?: string): void {
  const whole = stringOf(value);
  if (whole !== undefined) out.fill(from, to, whole, note);
  else if (/^[\w./:@+,%-]*$/.test(sketchOf(value, () => ""))) out.hole(from, to, value, note);
  else {
    for (const piece of value) {
      if (piece.kind === "known") out.fill(from, to, decodeUtf8(piece.bytes), note);
      else out.hole(from, to, [piece], note);
    }
  }
}

/** Decodes the characters from `from` to `to`. With `false`, they stay as they are. */
export type Substitute = (out: Decoder, from: number, to: number, match: RegExpExecArray) => unknown;

/** One layer that changes what a global pattern matches, and passes on the rest. */
export function substituted(outer: Mapped, pattern: RegExp, write: Writer, substitute: Substitute): Mapped {
  const out = decoder(outer, write);
  let at = 0;
  for (const match of outer.text.matchAll(pattern)) {
    out.copy(at, match.index);
    at = match.index + match[0].length;
    if (substitute(out, match.index, at, match) === false) out.copy(match.index, at);
  }
  return out.copy(at, outer.text.length).done();
}

/** For a host that turns `$$` into `$`. */
export const doublingDollars: Writer = (text) => text.split("$").join("$$");

/** For a text that ends with its line. `holder` is what it is: `a recipe line`. */
export function onOneLine(holder: string, write: Writer = (text): string => text): Writer {
  return (text) => (text.includes("\n") ? { refused: `${holder} cannot hold a newline` } : write(text));
}

/** Starts each new line with `margin`, and ends it as the file's lines end. */
export function indenting(file: string, margin: string): (text: string) => string {
  const end = /^[^\n]*\r\n/.test(file) ? "\r\n" : "\n";
  return (text) => text.replace(/\n(?=(\n)?)/g, (_, blank?: string) => end + (blank ? margin.trimEnd() : margin));
}

/** Those of the names that a script expands. */
export function usedIn(script: string, names: Iterable<string>): string[] {
  const used = new Set([...script.matchAll(/\$\{?[#!]?(\w+)/g)].map(([, name]) => name));
  return [...names].filter((name) => used.has(name));
}

export interface Line {
  readonly start: number;
  /** Before its LF or CRLF. */
  readonly end: number;
  readonly next: number;
  readonly text: string;
}

export function linesOf(text: string, from = 0, to: number = text.length): Line[] {
  const lines: Line[] = [];
  for (let start = from; start < to;) {
    const feed = text.indexOf("\n", start);
    const next = feed < 0 || feed >= to ? to : feed + 1;
    const end = next === feed + 1 ? (feed > start && text[feed - 1] === "\r" ? feed - 1 : feed) : next;
    lines.push({ start, end, next, text: text.slice(start, end) });
    start = next;
  }
  return lines;
}

/** Passes on a line's end, as the LF that the host reads it as. */
export function endLine(out: Decoder, { end, next }: Line): void {
  if (next - end === 1) out.copy(end, next);
  else if (next > end) out.replace(end, next, "\n");
  else out.add("\n");
}

/** Whether a script holds what Helm or Jinja would fill in. Docker's `{{.Id}}` and `{{ json . }}` do not count. */
export function isTemplated(script: string): boolean {
  return /(?<!\$)\{\{-? +[A-Za-z_][\w.]* *(?:\||-?\}\})|\{%-? +[a-z]+ /.test(script);
}
