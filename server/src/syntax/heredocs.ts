import type * as Bash from "unbash";
import { isAscii } from "../bytes/encoding";
import { textOf } from "../bytes/source";
import { cutFrame, endOf, type TextFrame, startOf } from "./frame";
import { addVerbatim, wordOf } from "./literals";
import { QUOTING } from "./quoting";
import { deferred, type Reading, unread } from "./reading";
import { lineEndOf, matchesAt } from "./scanning";
import type { HereDoc, Part, Word } from "./tree";
import { readWord } from "./words";

/** On the rest of the line, a `$(` with no `)` after it. */
const OPEN_SUBSTITUTION = /[^\n]{0,200}[$<>]\([^)\n]{0,200}\n/y;

/** The body would start inside the array, where unbash does not look for it. */
const OPEN_ARRAY = /[^\n]{0,200}\w=\([^)\n]{0,200}\n/y;

/** dash does not look for the body at the newline that ends the words of a `for`. */
const OPEN_WORD_LIST = /[^\n]{0,200}\bfor\s[^;\n]{0,200}\n/y;

/** The shell joins continued lines and strips tabs as it reads the lines, before it looks at what they hold. */
function bodyFrame(reading: Reading, frame: TextFrame, node: Bash.HereDoc, quoted: boolean): TextFrame {
  const { pos, end, text } = node.body;
  const strips = node.operator === "<<-";
  if (!strips && (quoted || !text.includes("\\\n"))) return cutFrame(frame, pos, end, [], false);
  const removed: [number, number][] = [];
  let atLineStart = true;
  for (let from = 0; from < text.length;) {
    const to = lineEndOf(text, from);
    let first = from;
    if (strips && atLineStart) while (text[first] === "\t") first++;
    if (first > from) removed.push([from, first]);
    let backslashes = 0;
    while (!quoted && text[to - 1 - backslashes] === "\\") backslashes++;
    const continued = backslashes % 2 === 1 && to < text.length;
    if (continued) {
      removed.push([to - 1, to + 1]);
      // dash and ksh are still comparing such a line with the delimiter, and then fail to join it.
      if (node.delimiter?.value.startsWith(text.slice(first, to - 1))) reading.features.add("heredoc-corner");
    }
    atLineStart = !continued || (atLineStart && first === to - 1);
    from = to + 1;
  }
  return cutFrame(frame, pos, end, removed, false);
}

/** dash parses a substitution from the lines as they were typed, which shows inside quotes and here-docs. */
function holdsCutText(part: Part): boolean {
  if (part.kind === "literal") return false;
  const typed = textOf(part);
  return /\n\t|\\\n/.test(typed) && /['"]|<</.test(typed);
}

function readBody(reading: Reading, body: TextFrame, quoted: boolean): readonly Part[] {
  const { length } = body.text;
  if (quoted) {
    const parts: Part[] = [];
    addVerbatim(reading, body, 0, length, "document", parts);
    return parts;
  }
  const word = deferred(reading, () => readWord(reading, body, 0, length, QUOTING.document));
  if (typeof word === "string") return [unread(reading, body, 0, length, word)];
  if (body.cuts.length > 0 && word.parts.some(holdsCutText)) reading.features.add("heredoc-corner");
  return word.parts;
}

function startsLikeDelimiter(text: string, delimiter: string): boolean {
  if (!isAscii(delimiter)) return true;
  if (isAscii(text)) return false;
  for (const { 0: line } of text.matchAll(/(?<=^|\n)[\0-\t\v-\x7f]*(?=[^\0-\x7f])/g)) {
    if (line !== "" && delimiter.startsWith(line)) return true;
  }
  return false;
}

function noteDelimiter({ features }: Reading, { text, value }: Bash.HereDocDelimiter, body: TextFrame): void {
  if (value === "") features.add("empty-delimiter");
  if (/`|\$[({[]|\n/.test(text) || (text.includes("$'") && text.includes("\\"))) features.add("misread");
  else if (/\$['"]|\t|^\$\w/.test(text)) features.add("heredoc-corner");
  // ksh ends a here-doc at `END)` in a subshell too.
  if (value !== "" && `\n${body.text}`.includes(`\n${value})`)) features.add("heredoc-corner");
  if (startsLikeDelimiter(body.text, value)) features.add("delimiter-prefix");
}

/** The terminator's range. Bash also takes the `END` of `END)`, for which unbash gives none. */
function terminatorOf(reading: Reading, text: string, node: Bash.HereDoc): [number, number] | undefined {
  const from = node.body.end;
  if (node.closing) {
    if (text.slice(from, node.closing.end).includes("\n")) reading.features.add("heredoc-corner");
    return [from, node.closing.end];
  }
  if (from >= text.length || reading.substitutions === 0) return undefined;
  let at = from;
  if (node.operator === "<<-") while (text[at] === "\t") at++;
  const value = node.delimiter?.value ?? "";
  // Otherwise the substitution closes before the body starts, and bash goes looking for it outside.
  const found = text[from - 1] === "\n" && text.startsWith(value, at);
  reading.features.add(found ? "heredoc-corner" : "misread");
  return found ? [from, at + value.length] : undefined;
}

function lowerBody(reading: Reading, frame: TextFrame, node: Bash.HereDoc, body: TextFrame, quoted: boolean): Word {
  const { pos, end } = node.body;
  if (end < frame.text.length && frame.text[end - 1] !== "\n") {
    return wordOf(reading, frame, pos, end, [
      unread(reading, frame, pos, end, "a here-doc whose body is out of reach"),
    ]);
  }
  const parts = readBody(reading, body, quoted);
  const endsInNewline = body.text.endsWith("\n") && body.cuts.at(-1) !== body.text.length;
  if (pos === end || endsInNewline) return wordOf(reading, frame, pos, end, parts);
  reading.features.add("unended-heredoc");
  const at = endOf(frame, end);
  const newline: Part = { kind: "literal", source: reading.source, start: at, end: at, made: "computed", bytes: "\n" };
  return wordOf(reading, frame, pos, end, [...parts, newline]);
}

export function lowerHereDoc(
  reading: Reading,
  frame: TextFrame,
  node: Bash.HereDoc,
  delimiter: Bash.HereDocDelimiter,
  descriptor: HereDoc["descriptor"],
): HereDoc {
  const { source } = reading;
  const { value, quoted } = delimiter;
  const lines = bodyFrame(reading, frame, node, quoted);
  noteDelimiter(reading, delimiter, lines);
  const terminator = terminatorOf(reading, frame.text, node);
  const body = lowerBody(reading, frame, node, lines, quoted);

  if (matchesAt(OPEN_SUBSTITUTION, frame.text, node.end)) reading.features.add("substitution-before-body");
  if (matchesAt(OPEN_ARRAY, frame.text, node.end)) reading.features.add("misread");
  if (matchesAt(OPEN_WORD_LIST, frame.text, node.end)) reading.features.add("heredoc-corner");
  reading.documentsEnd = Math.max(reading.documentsEnd, endOf(frame, terminator?.[1] ?? node.body.end));
  return {
    kind: "heredoc",
    source,
    start: startOf(frame, node.pos),
    end: endOf(frame, node.end),
    descriptor,
    operatorStart: startOf(frame, node.descriptor?.end ?? node.pos),
    stripsTabs: node.operator === "<<-",
    delimiter: { source, start: startOf(frame, delimiter.pos), end: endOf(frame, delimiter.end), value, quoted },
    body,
    terminator: terminator && { source, start: startOf(frame, terminator[0]), end: endOf(frame, terminator[1]) },
  };
}
