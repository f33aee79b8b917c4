import { textOf } from "../../bytes/source";
import { holesIn } from "../../rules/evidence/holes";
import type { Literal, Parameter, Part, Word } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import { holds } from "../proof/surroundings";
import { type Nesting, readBackticks } from "./place";
import { charactersOf, inDoubleQuotes, quoted } from "./quoting";

// Words and here-doc bodies, taken apart so that they can be put together in other quotes.

export interface TextChunk {
  readonly kind: "text";
  readonly text: string;
}

export interface ValueChunk {
  readonly kind: "value";
  /** As it is written between double quotes; with `alone`, as it is written outside them. */
  readonly text: string;
  /** It brings its own quoting, or must have none: `$'…'`, `~`. */
  readonly alone: boolean;
  readonly word: Word;
  readonly part: Part | Word;
  /** It was split and globbed. */
  readonly split: boolean;
  /** It was a list such as `$@`, and is now joined by the first character of IFS. */
  readonly joined: boolean;
}

export type Chunk = TextChunk | ValueChunk;

/** How the parts were quoted. A here-string's word is not split, though it has no quotes. */
export type Quoting = "unquoted" | "double" | "document" | "unsplit";

export function text(characters: string): TextChunk {
  return { kind: "text", text: characters };
}

export function verbatim(word: Word, part: Part | Word, typed: string): ValueChunk {
  return { kind: "value", text: typed, alone: true, word, part, split: false, joined: false };
}

/** It gives one field for each element, even between double quotes. */
export function isList(node: Node): boolean {
  if (node.kind !== "parameter" || node.prefix === "#") return false;
  const { name, index, operation } = node;
  return name === "@" || index?.text === "@" || (operation?.kind === "names" && operation.operator === "@");
}

/** It is a decimal integer, whatever the script does. */
export function isInteger(part: Part | Word): boolean {
  if (part.kind === "arithmetic") return true;
  return part.kind === "parameter" && !part.operation && (part.prefix === "#" || /^[#?$]$/.test(part.name));
}

/** The old spelling of `"$@"`. */
const ALL_ARGUMENTS = '${1+"$@"}';

function joinedForm(typed: string, { name, index }: Parameter): string {
  if (index) return typed.replace("[@]", "[*]");
  return name === "@" ? typed.replace("@", "*") : typed.replace(/@\}$/, "*}");
}

/** The characters that mean something else in an operand, once the expansion is between double quotes. */
const CHANGED_BY_QUOTES = { default: /['\\~`]/, replace: /['~`]|\\$/ };

function parameterChunk(part: Parameter, typed: string, quoting: Quoting): Partial<ValueChunk> | undefined {
  // Between double quotes, its own quotes end the quoting in ksh.
  if (typed === ALL_ARGUMENTS && quoting !== "double") return { text: "$*", joined: true, split: false };
  if (holds([part], (inner) => inner !== part && isList(inner))) return undefined;
  const { operation } = part;
  if (quoting !== "double" && (operation?.kind === "default" || operation?.kind === "replace")) {
    if (CHANGED_BY_QUOTES[operation.kind].test(operation.word.text)) return undefined;
  }
  if (quoting === "document" && operation && /\\["}]/.test(typed)) return undefined;
  if (isList(part)) return { text: joinedForm(typed, part), joined: true };
  return { joined: quoting !== "double" && part.prefix !== "#" && (part.name === "*" || part.index?.text === "*") };
}

/** What stands between backticks is read the same way in `$(…)`, by every shell. */
export function fitsInParentheses(body: string): boolean {
  return !/(?:^|\s)#|\bcase\b|<</.test(body);
}

/** Between double quotes, backticks treat `"` in ways that differ among shells, and `$(…)` does not. */
function backticksChunk(typed: string, quoting: Quoting): Partial<ValueChunk> | undefined {
  if (quoting === "double" || !typed.includes('"')) return {};
  const body = readBackticks(typed.slice(1, -1), false);
  if (!fitsInParentheses(body) || (quoting === "document" && typed.includes('\\"'))) return undefined;
  return { text: `$(${body.startsWith("(") ? " " : ""}${body})` };
}

/** What is pasted into the text is a value, and keeps the kind of quotes that it had. */
function chunksOfLiteral(literal: Literal, word: Word, quoting: Quoting): Chunk[] {
  const holes = holesIn(literal);
  if (holes.length === 0) return [text(charactersOf(literal))];
  const alone = literal.made === "single-quoted";
  const split = literal.made === "unquoted" && quoting === "unquoted";
  const between = (start: number, end: number): Chunk => text(literal.source.text.slice(start, end));
  return [
    ...holes.flatMap((hole, index): Chunk[] => [
      between(holes[index - 1]?.end ?? literal.start, hole.start),
      { ...verbatim(word, { ...literal, ...hole }, alone ? `'${textOf(hole)}'` : textOf(hole)), alone, split },
    ]),
    between(holes.at(-1)?.end ?? literal.start, literal.end),
  ];
}

function chunksOfPart(part: Part, word: Word, quoting: Quoting, place: Nesting): Chunk[] | undefined {
  if (part.kind === "literal") return chunksOfLiteral(part, word, quoting);
  if (part.kind === "unread") return undefined;
  const typed = place.read(part);
  if (part.kind === "ansi" || part.kind === "process") return [verbatim(word, part, typed)];
  if (part.kind === "double") {
    if (!part.localised) return chunksOf(word, "double", place, part.parts);
    return holds([part], isList) ? undefined : [verbatim(word, part, typed)];
  }
  let details: Partial<ValueChunk> | undefined = {};
  if (part.kind === "parameter") details = parameterChunk(part, typed, quoting);
  else if (part.kind === "substitution" && part.backticks) details = backticksChunk(typed, quoting);
  const split = quoting === "unquoted";
  return details && [{ kind: "value", text: typed, alone: false, word, part, split, joined: false, ...details }];
}

/** `undefined` if a part cannot go between double quotes and mean the same. */
export function chunksOf(word: Word, quoting: Quoting, place: Nesting, parts = word.parts): Chunk[] | undefined {
  const chunks: Chunk[] = [];
  for (const part of parts) {
    const more = chunksOfPart(part, word, quoting, place);
    if (!more) return undefined;
    for (const chunk of more) chunks.push(chunk);
  }
  return merged(chunks);
}

/** Without empty or neighbouring texts. */
export function merged(chunks: readonly Chunk[]): Chunk[] {
  const result: Chunk[] = [];
  for (const chunk of chunks) {
    const last = result.at(-1);
    if (chunk.kind === "text" && last?.kind === "text") result[result.length - 1] = text(last.text + chunk.text);
    else if (chunk.text !== "") result.push(chunk);
  }
  return result;
}

export function valuesIn(chunks: readonly Chunk[]): ValueChunk[] {
  return chunks.filter((chunk) => chunk.kind === "value");
}

/** `$name` gets braces where the text that now follows it would run on into it; zsh reads on into `[` and `:`. */
export function expansionBefore({ text: typed, part }: ValueChunk, next: Chunk | undefined): string {
  const following = next?.kind === "text" ? next.text.charAt(0) : "";
  const isBare = part.kind === "parameter" && !typed.startsWith("${");
  const runsOn = /[\w[:]/.test(following) && part.source.text[part.end] !== following;
  return isBare && runsOn ? `\${${typed.slice(1)}}` : typed;
}

/** One word that gives all the chunks as one field. */
export function wordOf(chunks: readonly Chunk[]): string {
  let word = "";
  let stretch: Chunk[] = [];
  const close = (): void => {
    const [first] = stretch;
    if (first?.kind === "text" && stretch.length === 1) word += quoted(first.text);
    else if (first) {
      const inner = stretch.map((chunk, index) =>
        chunk.kind === "text" ? inDoubleQuotes(chunk.text) : expansionBefore(chunk, stretch[index + 1]),
      );
      word += `"${inner.join("")}"`;
    }
    stretch = [];
  };
  for (const chunk of merged(chunks)) {
    if (chunk.kind === "value" && chunk.alone) {
      close();
      word += chunk.text;
    } else stretch.push(chunk);
  }
  close();
  return word || "''";
}

/** The word's characters, with a NUL in place of everything that is quoted or expanded. */
export function unquotedOutline({ parts }: Word): string {
  return parts.map((part) => (part.kind === "literal" && part.made === "unquoted" ? part.bytes : "\0")).join("");
}

/** The shell may expand a `~` in it, or zsh a leading `=`. */
export function hasTilde(word: Word): boolean {
  return /^~|^=\w|^\w+=(?:[^]*:)?~/.test(unquotedOutline(word));
}
