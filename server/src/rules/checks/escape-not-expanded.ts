import { alternativesOf } from "../../bytes/join";
import { textOf } from "../../bytes/source";
import { type Known, knownLength, type Made, type Piece, type Text } from "../../bytes/text";
import type { Site } from "../../syntax/tree";
import {
  type Audience,
  audienceOf,
  isCaptured,
  isDisplayed,
  isSavedAsProse,
  type Recipient,
} from "../evidence/audience";
import { isInWindowsPath } from "../evidence/backslashes";
import { blame, blameIn, shown } from "../evidence/blame";
import { alternativesIfAny, around, aroundSpan, flat, hasByte, isBetweenQuotes, slicerOf } from "../evidence/flat";
import { SHELL_PROGRAM } from "../evidence/invocations";
import { eventsOf, type Review, type SiteRun, type View } from "../review";
import { firstOf, inEachRun, inEachShell, type Report, type Rule } from "../rule";

/** Every backslash with what follows it, so that the second of a pair starts nothing. Group 1: one that was meant. */
const BACKSLASH =
  /\\(?:([nt]|r(?![a-z]|\\n)|(?:0?33|[eE]|x1[bB]|u001[bB])(?=\[[\d;?\u0100]{0,24}[A-Za-z]|\]\d;))|[^])/g;
/** A backslash that is not a common escape shows a pattern, a prompt string, TeX or a path. */
const FOREIGN_BACKSLASH = /\\(?![ntr"'!]|0|33|a\b|[eE][[\]]|x1[bB]|u001[bB]|$)/;
const TEX_COMMAND =
  /^\\([a-z]{2,24}\{|(newline|newpage|noindent|today|tableofcontents|times|tiny|theta|tau|nabla|neq)\b)/;
/** A sed command, a prompt or IFS, a command that reads escapes itself, or a format. */
const OTHER_LANGUAGE =
  /(^|[\s;{])[sy]([/|,#@]).*\2|\b(PS[0-4]|PROMPT|IFS)=|^\s?(printf|sed|awk|tr) |%[-\d.>]{0,8}[a-z]\b/;
const ABOUT_ESCAPES =
  /\b(newlines?|escapes?d?|backslash(es)?|delimiter|sep[ae]rat(or|ed)|literal(ly)?|tabs?|default)\b/i;
const READS_ESCAPES =
  /^(xargs|jq|yq|python[\d.]*|node|ruby|php|psql|mysql|sqlite3|bc|gnuplot|ed|ex|expect|[gnt]?roff|dot|eval|source|\.)$/;
const READS_LINES = /^(wc|sort|uniq|head|tail|e?grep|cut|read|mapfile|readarray)$/;
const FILE_WITH_ESCAPES = /(\.(sed|awk|tex|rtf|ps|properties|po|[1-9]|man|re|regex)|\/issue(\.net)?|inputrc)$/;
const TYPED: ReadonlySet<Made | undefined> = new Set(["unquoted", "single-quoted", "double-quoted", "document"]);
const REASONS: Readonly<Record<Site["kind"], string>> = {
  echo: "this echo does not expand it",
  printf: "printf expands escapes only in the format and for %b",
  print: "this print does not expand it",
  heredoc: "a here-doc does not expand escapes",
  herestring: "a here-string does not expand escapes",
};
const MAX_ESCAPES = 64;
const MAX_COMMAND = 500;

const hasBackslash = ({ bytes }: Known): boolean => bytes.includes("\\");
const isBackslashed = ({ origin }: Piece): boolean => origin?.made === "backslashed";

function isForAnotherProgram(text: string, at: number, escape: string): boolean {
  const line = around(text, at, at + escape.length);
  const { before, after } = line;
  const whole = before + escape + after;
  // A message may put a coloured name in quotes.
  const isProse = escape.length > 2 && /^[A-Za-z][\w ,:]* '$/.test(before) && !/\b(?:echo|printf|alias)\b/.test(before);
  if ((isBetweenQuotes(line) && !isProse) || OTHER_LANGUAGE.test(whole) || FOREIGN_BACKSLASH.test(whole)) return true;
  // A colour straight after `NAME=` is a setting for a later reader.
  if (escape.length > 2 || /e/i.test(escape)) return /^\w+=$/.test(before) && /^\[[\d;]*m$/.test(after);
  if (isInWindowsPath(text, at) || TEX_COMMAND.test(escape + after)) return true;
  // A regular expression between slashes.
  if (/(\(|[=~] )\/[^/\s]*$/.test(before) && after.includes("/")) return true;
  const isInPattern = /\[\^? ?(\\[ntr])*$/.test(before) && /^(\\[ntr])* ?\]/.test(after);
  const standsAlone = /(^|[\s(=])(\\r)?$/.test(before) && /^($|[\s).,|])/.test(after);
  return isInPattern || (standsAlone && ABOUT_ESCAPES.test(whole));
}

/** A backslash that was itself escaped is wanted, except in `${list//,/\\n}`, where there is no other way to type it. */
function isTypedAsEscape([first]: Text): boolean {
  const origin = first?.origin;
  if (origin?.made !== "backslashed") return TYPED.has(origin?.made);
  return /\$\{\w+(\[[@*]\])?\/[^}]*$/.test(aroundSpan(origin).before);
}

/** The escapes that stand in a text as their author typed them. */
function literalEscapes(text: Text): Text[] {
  if (!hasByte(text, "\\")) return [];
  const bytes = flat(text);
  const cut = slicerOf(text);
  const escapes: Text[] = [];
  let count = 0;
  for (const { 0: escape, 1: meant, index } of bytes.matchAll(BACKSLASH)) {
    if (++count > MAX_ESCAPES) break;
    if (!meant || isForAnotherProgram(bytes, index, escape)) continue;
    const typed = cut(index, index + escape.length);
    if (isTypedAsEscape(typed)) escapes.push(typed);
  }
  return escapes;
}

function handlesEscapes({ name, args, stage: { source, start, end } }: Recipient): boolean {
  if (READS_ESCAPES.test(name) || SHELL_PROGRAM.test(name)) return true;
  if (/^(sed|[gm]?awk|e?grep)$/.test(name) && args.includes("-f")) return true;
  if (/grep$/.test(name) && args.some((arg) => arg.includes("\\n"))) return true;
  if (name === "perl" && args.length === 0) return true;
  // `read -d ''` fills a variable, which is judged where it is printed.
  if (name === "read" && args.includes("")) return true;
  return /\\\\|%b|echo -e/.test(source.text.slice(start, Math.min(end, start + MAX_COMMAND)));
}

/** Whether the bytes have reached their reader, so that nothing later will expand them. */
function isFinal(audience: Audience): boolean {
  const { readers, end, file } = audience;
  if (readers.some(handlesEscapes) || FILE_WITH_ESCAPES.test(file ?? "")) return false;
  if (isCaptured(audience)) return readers.some(({ name }) => READS_LINES.test(name));
  return end.kind !== "discarded" || readers.length > 0;
}

/** Here-docs are how scripts write code, so what is typed in one counts only where a person will read it. */
function isMeantInPlace(site: Site, typed: Text, audience: Audience): boolean {
  if (site.kind !== "heredoc" || typed[0]?.via) return true;
  const isColour = !/^\\[ntr]$/.test(flat(typed));
  if (site.redirect.delimiter.quoted && !isColour) return false;
  return (isDisplayed(audience) || isSavedAsProse(audience)) && !textOf(site.redirect.body).startsWith("#!");
}

/** `echo $OPTIONS …`, where the variable is not known and may hold `-e`. */
function mayTakeOptions({ site, run }: SiteRun): boolean {
  const [first] = run.fields;
  const isBare = first !== undefined && /^\$(\w+|\{\w+\})$/.test(textOf(first.word));
  return site.kind === "echo" && isBare && knownLength(first.text) === 0 && run.fields.length > 1;
}

function printedLiterally(siteRun: SiteRun, view: View): Report | undefined {
  const { site, run } = siteRun;
  const escapes = alternativesIfAny(run.output, hasBackslash).flatMap(literalEscapes);
  // `echo -E` and `print -r` ask for the backslashes.
  if (escapes.length === 0 || eventsOf(run, "option").some(({ field }) => /[ErR]/.test(flat(field.text))))
    return undefined;
  if (mayTakeOptions(siteRun)) return undefined;
  const audience = audienceOf(run.destination, view);
  const typed = isFinal(audience) && escapes.find((escape) => isMeantInPlace(site, escape, audience));
  if (!typed) return undefined;
  return {
    ...blame(siteRun, typed),
    message: (who) => `${who("print")} ${shown(typed)} as typed: ${REASONS[site.kind]}.`,
  };
}

/** `\n` outside quotes is the letter n. */
function lostBackslashIn(value: Text, siteRun: SiteRun): Report | undefined {
  for (const text of alternativesIfAny(value, isBackslashed)) {
    const piece = text.find(
      (each, index) => isBackslashed(each) && /^([nt]|(033|[eE]|x1[bB])\[)/.test(flat(text.slice(index, index + 3))),
    );
    if (piece?.kind !== "known") continue;
    return {
      ...blame(siteRun, [piece]),
      message: (who) =>
        `Outside quotes, ${who("remove")} the backslash of "\\${piece.bytes}", which leaves ${shown([piece])}.`,
    };
  }
  return undefined;
}

function lostBackslash(siteRun: SiteRun): Report | undefined {
  const { site, run } = siteRun;
  if (site.kind === "herestring") return lostBackslashIn(run.output, siteRun);
  return firstOf(run.fields, ({ text }) => lostBackslashIn(text, siteRun));
}

const inSites = inEachRun(
  ["echo", "printf", "print", "heredoc", "herestring"],
  (siteRun, view) => lostBackslash(siteRun) ?? printedLiterally(siteRun, view),
);

const inPrompts = inEachShell(function* (view) {
  for (const { event, call } of view.callsOf("read")) {
    const { at: command, fields } = event;
    const prompt = fields.find((_, index) => /^-[ers]*p$/.test(flat(fields[index - 1]?.text ?? [])));
    const [typed] = alternativesOf(prompt?.text ?? []).flatMap(literalEscapes);
    if (!typed) continue;
    yield {
      ...blameIn(command, typed, call),
      command,
      oncePer: command,
      message: (who) => `${who("print")} ${shown(typed)} as typed: read does not expand escapes in its prompt.`,
    };
  }
});

function check(review: Review): Report[] {
  return [...inSites(review), ...inPrompts(review)];
}

export const escapeNotExpanded = {
  id: "escape-not-expanded",
  summary: "\\n, \\t or a colour code comes out literally, or loses its backslash.",
  level: "warning",
  preset: "default",
  shellcheck: [2028, 1012],
  yieldsTo: [
    "echo-option-printed",
    "echo-not-portable",
    "echo-mangles-data",
    "printf-not-portable",
    "heredoc-unterminated",
  ],
  check,
} as const satisfies Rule;
