import { type Bytes, encodeUtf8 } from "../bytes/encoding";
import type { Made } from "../bytes/text";
import { characterAt, endOf, type TextFrame, startOf, unbrokenEnd } from "./frame";
import type { Reading } from "./reading";
import type { Part, Word } from "./tree";

// Text to bytes, and parts to a word.

const NEEDS_ENCODING = /[^\x01-\x7f]/;
/** Most words: ASCII with nothing to read, and nothing that another shell reads in its own way. */
const BARE_WORD = /^[!#%&*-;=?-[\]-_a-{|~]+$/;

function encode({ source }: Reading, text: string): Bytes | undefined {
  if (!source.encode && !NEEDS_ENCODING.test(text)) return text;
  if (text.includes("\0")) return undefined;
  return source.encode ? source.encode(text) : encodeUtf8(text);
}

export function literal(reading: Reading, start: number, end: number, made: Made, text: string): Part {
  const { source } = reading;
  const bytes = encode(reading, text);
  if (bytes !== undefined) return { kind: "literal", source, start, end, made, bytes };
  const reason = text.includes("\0") ? "text that cannot be read" : "text that the file's encoding cannot hold";
  return { kind: "unread", source, start, end, reason, parts: [] };
}

/** Adds text as it stands, in as many literals as it takes for each to match the file one for one. */
export function addVerbatim(
  reading: Reading,
  frame: TextFrame,
  from: number,
  to: number,
  made: Made,
  parts: Part[],
): void {
  if (!frame.outer) {
    const { shift, text } = frame;
    if (from < to) parts.push(literal(reading, from + shift, to + shift, made, text.slice(from, to)));
    return;
  }
  for (let at = from; at < to;) {
    const end = unbrokenEnd(frame, at, to);
    parts.push(literal(reading, characterAt(frame, at), endOf(frame, end), made, frame.text.slice(at, end)));
    at = end;
  }
}

function plainOf(parts: readonly Part[]): Bytes | undefined {
  const first = parts[0];
  if (parts.length === 1 && first?.kind === "literal") return first.bytes;
  let plain = "";
  for (const part of parts) {
    if (part.kind === "literal") plain += part.bytes;
    else {
      const inner = part.kind === "double" && !part.localised ? plainOf(part.parts) : undefined;
      if (inner === undefined) return undefined;
      plain += inner;
    }
  }
  return plain;
}

export function wordOf({ source }: Reading, frame: TextFrame, from: number, to: number, parts: readonly Part[]): Word {
  const start = startOf(frame, from);
  const end = Math.max(start, endOf(frame, to));
  const plain = plainOf(parts);
  const text = frame.text.slice(from, to);
  // Most words are their own value, and then keep one string for both.
  return { kind: "word", source, start, end, text: text === plain ? plain : text, parts, plain, constant: undefined };
}

/** What `readWord` would give for a word that is its own bytes, at a fraction of the cost. */
export function bareWord({ source }: Reading, frame: TextFrame, from: number, to: number): Word | undefined {
  const text = frame.text.slice(from, to);
  if (frame.outer || source.encode || !BARE_WORD.test(text)) return undefined;
  const start = from + frame.shift;
  const end = to + frame.shift;
  const part: Part = { kind: "literal", source, start, end, made: "unquoted", bytes: text };
  return { kind: "word", source, start, end, text, parts: [part], plain: text, constant: undefined };
}
