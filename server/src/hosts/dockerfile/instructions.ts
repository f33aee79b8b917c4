import { DockerfileParser } from "dockerfile-ast";
import { decoder, type Mapped, sliced } from "../../embedded/fragment";
import { indenting, type Line, linesOf, onOneLine } from "../values";

export interface HereDocument {
  /** The operator and the name: `<<-"END"`. */
  readonly typed: string;
  readonly stripsTabs: boolean;
  readonly isQuoted: boolean;
  readonly body: readonly Line[];
  /** It may be a near miss, with blanks around the name. */
  readonly terminator: Line;
  readonly isClosed: boolean;
}

export interface Instruction {
  /** In capitals. */
  readonly keyword: string;
  readonly at: number;
  /** What follows the keyword, joined into one line. */
  readonly rest: Mapped;
  readonly hereDocuments: readonly HereDocument[];
}

export interface Dockerfile {
  readonly escape: string;
  readonly instructions: readonly Instruction[];
}

const JOINED = "Docker joins these lines before the shell reads them, even inside quotes.";
const DROPPED = "Docker drops comment lines and blank lines before the shell reads them.";
const WORD = /(?:<<-?[ \t]*|'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s'"\\])+/g;
const HERE_DOCUMENT = /^\d*<<(-?)\s*([^<]+)$/;

function joined(file: string, lines: readonly Line[], escape: string): Mapped {
  const out = decoder(file, onOneLine("a Dockerfile instruction"));
  for (const [index, { start, end, next, text }] of lines.entries()) {
    const kept = text.trimEnd();
    if (index > 0 && /^\s*(?:#|$)/.test(text)) out.replace(start, next, "", DROPPED);
    else if (!kept.endsWith(escape)) out.copy(start, end);
    else out.copy(start, start + kept.length - 1).replace(start + kept.length - 1, next, "", JOINED);
  }
  const all = out.done();
  return sliced(all, all.text.length - all.text.trimStart().length, all.text.trimEnd().length);
}

/** Those that an instruction opens, from the line at `first` on; `undefined` if nothing like a terminator follows one. */
function hereDocumentsOf(command: string, lines: readonly Line[], first: number): HereDocument[] | undefined {
  const found: HereDocument[] = [];
  for (const [typed] of command.matchAll(WORD)) {
    const [, dash, spelled] = HERE_DOCUMENT.exec(typed) ?? [];
    if (!spelled) continue;
    const name = spelled.replace(/["'\\]/g, "");
    const lineWhere = (reading: (text: string) => string): number =>
      lines.findIndex(({ text }, index) => index >= first && reading(text) === name);
    const exact = lineWhere((text) => (dash ? text.replace(/^\t+/, "") : text));
    const last = exact < 0 ? lineWhere((text) => text.trim()) : exact;
    const terminator = lines[last];
    if (!terminator) return undefined;
    found.push({
      typed,
      stripsTabs: dash === "-",
      isQuoted: name !== spelled,
      body: lines.slice(first, last),
      terminator,
      isClosed: exact >= 0,
    });
    first = last + 1;
  }
  return found;
}

export function readDockerfile(file: string): Dockerfile {
  const lines = linesOf(file);
  // The parser misses `<< END`, takes a quoted `<<END` for a here-doc, and ends a line at a lone CR.
  const parsed = DockerfileParser.parse(file.replaceAll("<<", "__").replace(/\r(?!\n)/g, " "));
  const escape = parsed.getEscapeCharacter();
  const instructions: Instruction[] = [];
  let readUpTo = 0;
  for (const instruction of parsed.getInstructions()) {
    const { start, end } = instruction.getRange();
    const keywordEnd = instruction.getInstructionRange().end;
    const [first, ...others] = lines.slice(keywordEnd.line, end.line + 1);
    if (!first || first.start < readUpTo) continue;
    const keyword = instruction.getKeyword();
    const opening = {
      ...first,
      start: first.start + keywordEnd.character,
      text: first.text.slice(keywordEnd.character),
    };
    const rest = joined(file, [opening, ...others], escape);
    const takesThem = /^(?:RUN|COPY|ADD|ONBUILD)$/.test(keyword) && rest.text.includes("<<");
    const hereDocuments = takesThem ? hereDocumentsOf(rest.text, lines, end.line + 1) : [];
    // Builders disagree on whether a doubled backslash continues a line.
    const isAgreed = ![opening, ...others].some(({ text }) => /^(?!\s*#).*\\\\\s*$/.test(text));
    readUpTo = hereDocuments?.at(-1)?.terminator.next ?? readUpTo;
    if (hereDocuments && (isAgreed || keyword !== "RUN"))
      instructions.push({ keyword, at: (lines[start.line]?.start ?? 0) + start.character, rest, hereDocuments });
  }
  return { escape, instructions };
}

/** A here-doc that is a script by itself. Docker keeps the CR of each line. */
export function contentOf(file: string, { body, stripsTabs }: HereDocument): Mapped {
  const marginOf = (text = ""): string => (stripsTabs ? (/^\t*/.exec(text)?.[0] ?? "") : "");
  const out = decoder(file, indenting("", marginOf(body[0]?.text)));
  for (const { start, next, text } of body) out.copy(start + marginOf(text).length, next);
  return out.done();
}

/** A command with its here-docs, for the shell to read. */
export function withHereDocuments(file: string, command: Mapped, documents: readonly HereDocument[]): Mapped {
  if (documents.length === 0) return command;
  const out = decoder(file).append(command);
  for (const { body, terminator } of documents) {
    const { start } = body[0] ?? terminator;
    out.copy(start - 1, terminator.end);
  }
  return out.done();
}
