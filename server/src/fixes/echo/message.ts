import { decodeUtf8 } from "../../bytes/encoding";
import { bytesOf, known } from "../../bytes/text";
import { DIALECTS } from "../../dialects/shells";
import { decodeAnsiString } from "../../printing/ansi-string";
import type { Part, Word } from "../../syntax/tree";
import { refuse } from "../refusal";
import { excerpt } from "../titles";
import {
  type Chunk,
  chunksOf,
  hasTilde,
  isInteger,
  merged,
  text,
  unquotedOutline,
  type ValueChunk,
  valuesIn,
  verbatim,
} from "../writing/chunks";
import type { EchoCall } from "./call";
import { contextOf } from "./escapes";

/** One word of an echo. */
export interface Operand {
  readonly word: Word;
  readonly chunks: readonly Chunk[];
  /** It stands on a later line than the word before it. */
  readonly wraps: boolean;
  /** It is prose that the shell would match against file names, such as `sure?` or `[ok]`. */
  readonly mayGlob: boolean;
}

const PATTERN = /[*?]|\[[^[]*\]|[@+!]\(/;
const PROSE_PATTERN = /^(?:[\w\0]+\?+|\*{2,}|\[[-\w.\0]+\][.:]*)$/;

function hasBraces(outline: string): boolean {
  const inner = outline.slice(outline.indexOf("{") + 1, outline.lastIndexOf("}") + 1);
  return outline.includes("{") && /,|\.\./.test(inner);
}

/** An unquoted `\n` reaches the command as `n`; this gives it its backslash back. */
function withLostBackslash(part: Part): Part {
  const isLost = part.kind === "literal" && part.made === "backslashed" && /^[nrte0x]$/.test(part.bytes);
  return isLost ? { ...part, bytes: `\\${part.bytes}` } : part;
}

export function withLostBackslashes({ parts }: Word): Part[] {
  return parts.map(withLostBackslash);
}

export function losesBackslash({ parts }: Word): boolean {
  return parts.some((part) => withLostBackslash(part) !== part);
}

/** Where a target has no `$'…'`, its text is taken as bash reads it. */
function withoutAnsi({ evaluation }: EchoCall, chunk: Chunk): Chunk {
  if (chunk.kind === "text" || chunk.part.kind !== "ansi") return chunk;
  if (evaluation.targets.shells.every((shell) => DIALECTS[shell].printing.ansiString)) return chunk;
  const bytes = bytesOf(decodeAnsiString(known(chunk.part.body.bytes), contextOf(DIALECTS.bash)).text);
  if (!bytes || bytes.includes("\\")) refuse(`some target has no $'…', and prints a $ for ${excerpt(chunk.part)}`);
  return text(decodeUtf8(bytes));
}

function operandOf(call: EchoCall, word: Word, index: number, restores: boolean): Operand {
  const outline = unquotedOutline(word);
  const mayGlob = PATTERN.test(outline);
  if (hasBraces(outline) || (mayGlob && !(call.operands.length > 1 && PROSE_PATTERN.test(outline))))
    refuse(`the shell may make several words of ${excerpt(word)}, and printf has no plain way to join them`);
  let chunks = chunksOf(word, "unquoted", call.place, restores ? withLostBackslashes(word) : word.parts);
  if (!chunks || (hasTilde(word) && valuesIn(chunks).some(({ split, joined }) => split || joined)))
    refuse(`${excerpt(word)} would mean something else between quotes`);
  chunks = chunks.map((chunk) => withoutAnsi(call, chunk));
  if (hasTilde(word)) chunks = [verbatim(word, word, call.place.read(word))];
  const previous = call.operands[index - 1];
  const wraps = previous !== undefined && word.source.text.slice(previous.end, word.start).includes("\n");
  return { word, chunks, wraps, mayGlob };
}

/** Refuses where only the shell can tell how many fields a word gives: a glob, braces, a list in an operand. */
export function operandsOf(call: EchoCall, restoresBackslashes = false): Operand[] {
  return call.operands.map((word, index) => operandOf(call, word, index, restoresBackslashes));
}

/** The operands with echo's spaces between them. */
export function messageOf(operands: readonly Operand[]): Chunk[] {
  return merged(operands.flatMap(({ chunks }, index) => (index > 0 ? [text(" "), ...chunks] : chunks)));
}

/** The word is nothing but lists and unquoted values, so that it may be no field at all, and take its space with it. */
export function mayVanish({ chunks }: Operand): boolean {
  const mayBeNothing = (chunk: Chunk): boolean =>
    chunk.kind === "value" && (chunk.joined || chunk.split) && !isInteger(chunk.part);
  return chunks.length > 0 && chunks.every(mayBeNothing);
}

/** Some target reads the text after this expansion as part of it, as zsh does in `$path[1]` and `$file:h`. */
export function readsOn({ evaluation }: Pick<EchoCall, "evaluation">, { part }: ValueChunk): boolean {
  if (part.kind !== "parameter" || part.braced) return false;
  const next = part.source.text.slice(part.end, part.end + 2);
  if (!/^(?:\[|:[a-zA-Z&])/.test(next) && !(part.name === "#" && /^\w/.test(next))) return false;
  return evaluation.targets.shells.some((shell) => DIALECTS[shell].language.quirks.has("word-modifiers"));
}
