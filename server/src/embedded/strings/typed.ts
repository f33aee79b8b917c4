import { decodeUtf8 } from "../../bytes/encoding";
import { encloses, type Span, textOf } from "../../bytes/source";
import type { Known, Origin, Piece, Text } from "../../bytes/text";
import { siteOver } from "../../preview/site-index";
import { lineEndOf, lineStartOf } from "../../syntax/scanning";
import type { Script, Word } from "../../syntax/tree";
import { walk } from "../../syntax/walk";

// Which bytes of a string are code that the author typed, and which are values that the outer shell put in.

/** Code that prints, writes or reads. Other code has nothing to show. */
const MENTIONS_OUTPUT = /(?<![\w-])(?:echo|printf?|read|tee)(?![\w-])|<<|>/;
const OUTPUT_COMMAND = /(?:^|[;&|({\n"']|\b(?:then|do|else))\s*(?:\S*\/)?(?:echo|printf|cat)\s/;

const FEEDS_SHELL = /(?<![\w.])(?:\w*sh|su|sudo|eval)\b|\$\(|`|[|\\]$/;
const NEAR = 500;

export interface Typed {
  readonly piece: Known;
  readonly origin: Origin;
}

/** `values[n]` stands before `typed[n]`, and one more comes last. */
export interface Code {
  readonly typed: readonly Typed[];
  readonly values: readonly Text[];
}

/** The innermost word around an offset, also the body of a here-doc. */
function wordAround({ lines }: Script, offset: number): Word | undefined {
  let word: Word | undefined;
  walk(lines.findLast(({ start }) => start <= offset)?.commands ?? [], (node) => {
    if (node.kind === "word" && node.start <= offset && offset <= node.end) word = node;
  });
  return word;
}

/** Told from the text alone, so that a hover on anything else need not wait for the whole script to be run. */
export function mayBeCode(script: Script, offset: number): boolean {
  const { text } = script.source;
  if (/\b(?:eval|ssh)\s/.test(text.slice(Math.max(lineStartOf(text, offset), offset - NEAR), offset))) return true;
  const word = wordAround(script, offset);
  if (!word || !/\s/.test(textOf(word)) || !MENTIONS_OUTPUT.test(textOf(word))) return false;
  const { command } = siteOver(script, offset)?.site ?? {};
  // What an echo or a here-doc gives is code only if a shell is named beside it, or if it is captured.
  return !command || FEEDS_SHELL.test(text.slice(lineStartOf(text, command.start), lineEndOf(text, command.end)));
}

/** The words in which code was typed that reaches the shell in a variable or an argument. */
function homesOf(script: Script, text: Text): Span[] {
  return text.flatMap((piece) => {
    const isCode = piece.kind === "known" && piece.via && OUTPUT_COMMAND.test(piece.bytes);
    return (isCode && piece.origin?.source === script.source && wordAround(script, piece.origin.start + 1)) || [];
  });
}

export function codeOf(script: Script, text: Text): Code {
  const homes = homesOf(script, text);
  const typed: Typed[] = [];
  const values: Piece[][] = [[]];
  for (const piece of text) {
    const { origin, via } = piece;
    const isOwn = origin?.source === script.source && origin.made !== "computed" && origin.made !== "given";
    if (piece.kind === "known" && isOwn && (!via || homes.some((home) => encloses(home, origin)))) {
      typed.push({ piece, origin });
      values.push([]);
    } else values.at(-1)?.push(piece);
  }
  return { typed, values };
}

export function showsOutput({ typed }: Code): boolean {
  return MENTIONS_OUTPUT.test(decodeUtf8(typed.map(({ piece }) => piece.bytes).join("")));
}

/** The same for the runs of one command that differ only in their values. */
export function shapeOf({ typed }: Code): string {
  return typed.map(({ origin, piece }) => `${origin.start}:${piece.bytes.length}`).join();
}
