import { DIALECTS } from "../../dialects/shells";
import type { Part, Word } from "../../syntax/tree";
import {
  type Chunk,
  chunksOf,
  hasTilde,
  merged,
  text,
  unquotedOutline,
  type ValueChunk,
  valuesIn,
  verbatim,
} from "../writing/chunks";
import type { EchoCall } from "./call";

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

function operandOf(call: EchoCall, word: Word, index: number, restores: boolean): Operand | undefined {
  const outline = unquotedOutline(word);
  const mayGlob = PATTERN.test(outline);
  if (hasBraces(outline) || (mayGlob && !(call.operands.length > 1 && PROSE_PATTERN.test(outline)))) return undefined;
  let chunks = chunksOf(word, "unquoted", call.place, restores ? withLostBackslashes(word) : word.parts);
  if (!chunks) return undefined;
  if (hasTilde(word)) {
    if (valuesIn(chunks).some(({ split, joined }) => split || joined)) return undefined;
    chunks = [verbatim(word, word, call.place.read(word))];
  }
  const previous = call.operands[index - 1];
  const wraps = previous !== undefined && word.source.text.slice(previous.end, word.start).includes("\n");
  return { word, chunks, wraps, mayGlob };
}

/** `undefined` if only the shell can tell how many fields a word gives: a glob, braces, a list in an operand. */
export function operandsOf(call: EchoCall, restoresBackslashes = false): Operand[] | undefined {
  const operands = call.operands.map((word, index) => operandOf(call, word, index, restoresBackslashes));
  return operands.every((operand) => operand !== undefined) ? operands : undefined;
}

/** The operands with echo's spaces between them. */
export function messageOf(operands: readonly Operand[]): Chunk[] {
  return merged(operands.flatMap(({ chunks }, index) => (index > 0 ? [text(" "), ...chunks] : chunks)));
}

/** The word is nothing but lists, so that with no elements it is no field at all, and echo leaves out its space. */
export function mayVanish({ chunks }: Operand): boolean {
  return chunks.length > 0 && chunks.every((chunk) => chunk.kind === "value" && chunk.joined && !chunk.split);
}

/** `"$@"` and `"${name[@]}"`, with the parameter that is set if they have an element. */
function firstElementOf(operand: Operand): string | undefined {
  const [list, ...more] = operand.chunks;
  if (!list || more.length > 0 || !mayVanish(operand)) return undefined;
  if (/^\$(?:\*|\{\*\})$/.test(list.text)) return "1";
  return /^\$\{(\w+\[\*\])\}$/.exec(list.text)?.[1] ?? /^\$\{\*:([1-9])\}$/.exec(list.text)?.[1];
}

/** The message, where a list brings its own space only if it has an element: `error:${1+ $*}`. */
export function paddedMessageOf(operands: readonly Operand[]): Chunk[] | undefined {
  const solid = operands.findIndex((operand) => !mayVanish(operand));
  if (solid < 0) return undefined;
  const chunks: Chunk[] = [];
  for (const [index, operand] of operands.entries()) {
    const [list] = valuesIn(operand.chunks);
    const first = firstElementOf(operand);
    if (list && first)
      chunks.push({ ...list, text: `\${${first}+${index < solid ? `${list.text} ` : ` ${list.text}`}}` });
    else if (mayVanish(operand)) return undefined;
    else chunks.push(text(index > solid ? " " : ""), ...operand.chunks);
  }
  return merged(chunks);
}

/** Some target reads the text after this expansion as part of it, as zsh does in `$path[1]` and `$file:h`. */
export function readsOn({ evaluation }: Pick<EchoCall, "evaluation">, { part }: ValueChunk): boolean {
  if (part.kind !== "parameter" || part.braced) return false;
  const next = part.source.text.slice(part.end, part.end + 2);
  if (!/^(?:\[|:[a-zA-Z&])/.test(next) && !(part.name === "#" && /^\w/.test(next))) return false;
  return evaluation.targets.shells.some((shell) => DIALECTS[shell].language.quirks.has("word-modifiers"));
}
