import { type Span, textOf } from "../../bytes/source";
import type { HereDoc } from "../../syntax/tree";
import { spanWithin } from "./blame";

/** A line of a here-doc's body that was meant to end it. */
export interface NearMiss {
  /** Without its newline. */
  readonly line: Span;
  /** The delimiter as it is typed on that line. */
  readonly word: Span;
  /** What stands before and after `word`: blanks, or code such as `;`, `)` or a comment. */
  readonly before: string;
  readonly after: string;
}

const MAX_EXTRA = 200;

function nearMissOn(line: Span, delimiter: string, isLoose: boolean): NearMiss | undefined {
  if (line.end - line.start > delimiter.length + MAX_EXTRA) return undefined;
  const text = textOf(line);
  const from = text.length - text.trimStart().length;
  const word = (isLoose ? [delimiter, `'${delimiter}'`, `"${delimiter}"`] : [delimiter]).find((spelling) => {
    const typed = text.slice(from, from + spelling.length);
    return isLoose ? typed.toLowerCase() === spelling.toLowerCase() : typed === spelling;
  });
  if (!word) return undefined;
  const to = from + word.length;
  const after = text.slice(to);
  if (!/^[\s\u200b]*($|[;&|)>#"'`}]|\d>)/.test(after)) return undefined;
  return { line, word: spanWithin(line, from, to), before: text.slice(0, from), after };
}

function opens(line: string, delimiter: string): boolean {
  for (const { 0: operator, index } of line.matchAll(/<<-?[ \t]{0,8}["'\\]?/g)) {
    const from = index + operator.length;
    const rest = line.slice(from + delimiter.length, from + delimiter.length + MAX_EXTRA);
    if (line.startsWith(delimiter, from) && /^["']?\s*($|[>|&;)#]|\d>)/.test(rest)) return true;
  }
  return false;
}

export function bodyLinesOf({ body }: HereDoc): Span[] {
  const lines: Span[] = [];
  let from = 0;
  for (const { length } of textOf(body).split("\n")) {
    lines.push(spanWithin(body, from, from + length));
    from += length + 1;
  }
  return lines;
}

/** What went wrong with the end of a here-doc. A here-doc that the body merely quotes keeps its own terminator. */
export interface Ending {
  /** The first line that looks like the terminator. */
  readonly miss: NearMiss | undefined;
  /** A line that opens a here-doc with the same delimiter, whose terminator has ended this one. */
  readonly swallowed: Span | undefined;
}

export function endingOf(heredoc: HereDoc): Ending {
  const delimiter = heredoc.delimiter.value.replace(/\r$/, "");
  const isOpen = !heredoc.terminator;
  if (delimiter === "" || (!isOpen && !textOf(heredoc.body).includes(delimiter)))
    return { miss: undefined, swallowed: undefined };
  let first: NearMiss | undefined;
  let loose: NearMiss | undefined;
  const opened: Span[] = [];
  for (const line of bodyLinesOf(heredoc)) {
    const miss = nearMissOn(line, delimiter, false);
    if (miss && opened.length > 0) opened.pop();
    else if (miss) first ??= miss;
    else if (opens(textOf(line), delimiter)) opened.push(line);
    else if (isOpen) loose ??= nearMissOn(line, delimiter, true);
  }
  return { miss: first ?? loose, swallowed: isOpen ? undefined : opened[0] };
}

/** The line that should have ended a here-doc. In one that does end, it counts only if code is swallowed. */
export function nearMissOf(heredoc: HereDoc): NearMiss | undefined {
  const { miss, swallowed } = endingOf(heredoc);
  return !heredoc.terminator || swallowed ? miss : undefined;
}
