import type * as Bash from "unbash";
import { textOf } from "../bytes/source";
import type { Parted } from "./expansions";
import { endOf, type TextFrame, startOf } from "./frame";
import { bareText } from "./lookalikes";
import { QUOTING, type Quoting } from "./quoting";
import { fault, type Reading, unread } from "./reading";
import type { Operation, Part, Word } from "./tree";

export type ReadWord = (
  reading: Reading,
  frame: TextFrame,
  from: number,
  to: number,
  quoting: Quoting,
  parted?: Parted,
) => Word;

type Read = (word: Bash.Word, quoting: Quoting) => Word;

const DEFAULT_OPERATORS = {
  "-": "-",
  ":-": "-",
  "=": "=",
  ":=": "=",
  "+": "+",
  ":+": "+",
  "?": "?",
  ":?": "?",
} as const;
const OPERAND_QUOTING = { none: QUOTING.word, double: QUOTING.doubleOperand, document: QUOTING.documentOperand };
/** Its value holds nothing that bash would expand or unquote in turn. */
const LONE_ANSI_STRING = /^\$'(?:[\w ,.:;=/[-]|\\(?:[abefnrtv]|033|x1[bB]))+'$/;
const NAME = /^[A-Za-z_]/;

/** Why unbash's reading of a `${…}` cannot be trusted, if it cannot. */
function doubtAbout(part: Bash.ParameterExpansionPart, text: string): string | undefined {
  const { parameter, prefix, index, operation } = part;
  const unknown = "an expansion that bash does not have";
  if (parameter === "" || (index && (index.text === "" || !NAME.test(parameter)))) return unknown;
  if (!operation) return undefined;
  if (operation.type === "Unknown") return unknown;
  if (
    text[operation.operatorEnd] === "\\" &&
    text[operation.operatorEnd + 1] === "\n" &&
    operation.type !== "Default"
  ) {
    return "a backslash-newline inside an expansion";
  }
  // In `${#-a}` and `${!-a}` the sign may be a name or a prefix, and shells choose differently.
  if (parameter === "#" && (operation.type !== "Default" || !operation.operator.startsWith(":"))) return unknown;
  if (prefix === "!" && !/^[\w@*#]/.test(parameter)) return unknown;
  if (operation.type === "Transform" && !/^[UuLQEPAKak]$/.test(operation.operand.text)) return unknown;
  if (operation.type === "Slice" && operation.offset.text === "" && !operation.length) return unknown;
  return undefined;
}

/** A part's own quotes and braces, with `}` for an expansion that holds a single quote itself. */
function quotedOutline(part: Part): string {
  if (part.kind === "literal") return part.made === "backslashed" ? "" : part.bytes.replaceAll("\\'", "");
  return textOf(part).includes("'") ? "}" : "";
}

function hidesEnd(part: Part): boolean {
  return part.kind === "literal" && part.made === "single-quoted" && /[}"`$\\]/.test(part.bytes);
}

function hasBytes(part: Part): boolean {
  return part.kind === "literal" && part.bytes !== "";
}

function noteOperand({ features }: Reading, word: Word, quoting: Quoting): void {
  if (!/[{}()|'"]/.test(word.text)) return;
  if (word.parts.some((part) => part.kind === "literal" && part.made === quoting.made && part.bytes.includes("{"))) {
    features.add("brace-in-operand");
  }
  // In its search for the closing brace, bash takes the second half of `$$` for the start of an expansion.
  if (/\$\$[{(]/.test(word.text)) features.add("misread");
  if (word.parts.some((part) => part.kind === "process")) features.add("embedded-process");
  // dash removes the backslash of `${a:-"\}"}`.
  if (word.parts.some((part) => part.kind === "double" && textOf(part).includes("\\}")))
    features.add("quote-in-quoted-operand");
  if (quoting === QUOTING.word) return;
  if (quoting !== QUOTING.arithmetic && word.parts.some(({ kind }) => kind === "double"))
    features.add("requoted-operand");
  // Only bash pairs single quotes here, which then hide a `}` or a `"` from the search for the end.
  const quotes = word.parts.map(quotedOutline).join("").split("'");
  const hides = quotes.some((text, index) => index % 2 === 1 && text.includes("}"));
  if (hides || quotes.length % 2 === 0) features.add("quote-in-quoted-operand");
  if (quoting === QUOTING.documentOperand && word.text.includes('\\"')) features.add("heredoc-corner");
}

function holdsParenthesis(part: Part): boolean {
  return part.kind === "literal" && /[()]/.test(part.bytes);
}

function hasLooseBracket(word: Word): boolean {
  if (!/[[()]/.test(word.text)) return false;
  const outside = bareText(word).replace(/\[[!^]?\]?(?:\[:\w+:\]|[^[\]()])*\]/g, "_");
  return /[[()]/.test(outside.replace(/[?*+@!]\([^[()]*\)/g, "_"));
}

/** ksh takes an operand as plain text only after a name and `-`, `=`, `+` or `?`. */
function hasTokens({ parameter, operation }: Bash.ParameterExpansionPart, word: Word, quoting: Quoting): boolean {
  if (operation?.type === "Slice") return /[&|;<>]/.test(word.text);
  if (operation?.type === "Default" && NAME.test(parameter)) return false;
  return quoting === QUOTING.word ? hasLooseBracket(word) : word.parts.some(holdsParenthesis);
}

function noteInDocument({ features }: Reading, { parts }: Word): void {
  const opensBracket = (part: Part): boolean =>
    part.kind === "arithmetic" ||
    (part.kind === "substitution" && !part.backticks) ||
    (part.kind === "parameter" && textOf(part).includes("$("));
  if (parts.some(opensBracket)) features.add("substitution-in-document-operand");
  // bash decodes `"${a:-$'b'}"` only outside a here-doc.
  if (parts.some((part) => part.kind === "double" && textOf(part).includes("$'"))) features.add("misread");
  // After an inner expansion, bash no longer quotes what `$'…'` gives.
  if (parts.some(({ kind }) => kind === "ansi") && parts.some((part) => part.kind === "parameter" && part.braced))
    features.add("misread");
  // zsh takes this backtick for the start of a command.
  if (parts.some((part) => part.kind === "ansi" && part.body.bytes.includes("`"))) features.add("heredoc-corner");
}

function lowerDefault(reading: Reading, operation: Bash.ParameterDefaultOperation, around: Quoting, read: Read): Word {
  if (around === QUOTING.double && LONE_ANSI_STRING.test(operation.operand.text))
    return read(operation.operand, QUOTING.word);
  const quoting = OPERAND_QUOTING[around.surroundings];
  const word = read(operation.operand, quoting);
  if (quoting === QUOTING.word && /[(|]|<\d*-\d*>/.test(bareText(word))) reading.features.add("operator-in-operand");
  return word;
}

function lowerOperation(
  reading: Reading,
  operation: Bash.ParameterOperation,
  around: Quoting,
  read: Read,
): Operation | undefined {
  switch (operation.type) {
    case "Default": {
      const word = lowerDefault(reading, operation, around, read);
      return {
        kind: "default",
        operator: DEFAULT_OPERATORS[operation.operator],
        colon: operation.operator.length > 1,
        word,
      };
    }
    case "Remove":
      return { kind: "remove", operator: operation.operator, pattern: read(operation.operand, QUOTING.word) };
    case "Replace": {
      const pattern = read(operation.pattern, QUOTING.word);
      if (around.surroundings === "document" && !pattern.parts.some(hasBytes))
        reading.features.add("empty-pattern-in-document");
      if (/(?<!\\)\//.test(pattern.text)) reading.features.add("slash-in-pattern");
      return {
        kind: "replace",
        operator: operation.operator,
        pattern,
        word: read(operation.replacement, QUOTING.word),
      };
    }
    case "Slice": {
      const offset = read(operation.offset, QUOTING.arithmetic);
      return { kind: "slice", offset, length: operation.length && read(operation.length, QUOTING.arithmetic) };
    }
    case "CaseModification":
      return {
        kind: "case",
        operator: operation.operator,
        pattern: operation.operand && read(operation.operand, QUOTING.word),
      };
    case "Transform":
      return { kind: "transform", operator: operation.operand.text };
    case "Names":
      return { kind: "names", operator: operation.operator };
    case "Unknown":
      return undefined;
  }
}

/** In `"${a:-$'b'}"` and `"${a:-$"b"}"` bash reads the `$` as part of the quotes, or not, by mode and by place. */
function hasDollarQuote({ parts }: Word): boolean {
  return parts.some((part, index) => {
    if (part.kind !== "literal" || (part.made !== "double-quoted" && part.made !== "document")) return false;
    return part.bytes.includes("$'") || (part.bytes.endsWith("$") && parts[index + 1]?.kind === "double");
  });
}

export function lowerParameter(
  reading: Reading,
  frame: TextFrame,
  part: Bash.ParameterExpansionPart,
  quoting: Quoting,
  readWord: ReadWord,
): Part {
  const { pos, end } = part;
  // A name and then a newline can only be a `${` that was left open, whichever `}` it has found.
  const runsOn = part.operation?.type === "Unknown" && /^[^\\\n]*\n/.test(part.operation.operator);
  if (runsOn || frame.text[end - 1] !== "}" || part.operation?.end === end) {
    fault(reading, frame, pos, "unterminated parameter expansion");
    return unread(reading, frame, pos, end, "an unterminated ${");
  }
  const doubt = doubtAbout(part, frame.text);
  if (doubt !== undefined) {
    reading.features.add("deferred-error");
    const inside = readWord(reading, frame, pos + 2, end - 1, QUOTING.word);
    return unread(reading, frame, pos, end, doubt, inside.parts);
  }
  if ((part.parameter === "#" && part.operation) || (part.parameter === "!" && part.prefix))
    reading.features.add("text-after-parameter");
  const read: Read = (word, inner) => {
    const lowered = readWord(reading, frame, word.pos, word.end, inner, word);
    noteOperand(reading, lowered, inner);
    if (quoting.surroundings === "document" && part.operation?.type !== "Default") noteInDocument(reading, lowered);
    if (hasTokens(part, lowered, inner)) reading.features.add("token-in-operand");
    if (quoting.surroundings !== "none" && lowered.parts.some(hidesEnd)) {
      // In POSIX mode, bash pairs the single quotes of a pattern to remove, but not of one to replace.
      const inReplace = part.operation?.type === "Replace" && /'[^']*["`}]/.test(lowered.text);
      reading.features.add(inReplace ? "quote-in-quoted-operand" : "quote-in-quoted-pattern");
    }
    return lowered;
  };
  const index = part.index && readWord(reading, frame, part.index.pos, part.index.end, QUOTING.subscript, part.index);
  const operation = part.operation && lowerOperation(reading, part.operation, quoting, read);
  if (operation?.kind === "default" && hasDollarQuote(operation.word)) {
    return unread(reading, frame, pos, end, "$ and a quote inside a quoted expansion", operation.word.parts);
  }
  return {
    kind: "parameter",
    source: reading.source,
    start: startOf(frame, pos),
    end: endOf(frame, end),
    name: part.parameter,
    braced: true,
    prefix: part.prefix,
    index,
    operation,
  };
}
