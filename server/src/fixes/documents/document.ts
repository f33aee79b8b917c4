import { type Span, textOf } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import type { HereDoc, HereDocSite, Site } from "../../syntax/tree";
import { edited } from "../edits";
import type { Edit } from "../fix";
import { readsAsWell } from "../proof/alone";
import { type Bench, benchOf } from "../proof/bench";
import { holds, isTooLong, separatorAt } from "../proof/surroundings";
import { CONTESTED, refuse, TOO_LONG } from "../refusal";
import { excerpt } from "../titles";
import { type Chunk, chunksOf, valuesIn } from "../writing/chunks";
import { indentAt, type Nesting, placeOf } from "../writing/place";

/** A here-doc that can be rewritten. */
export interface Document {
  readonly evaluation: Evaluation;
  readonly site: HereDocSite;
  readonly redirect: HereDoc;
  readonly terminator: Span;
  readonly place: Nesting;
}

/** A line of a body as it is typed, without its newline. */
export interface Row extends Span {
  readonly text: string;
  /** It starts a line of the output: it is not inside an expansion, nor joined to the line before. */
  readonly leads: boolean;
}

export function documentOf(evaluation: Evaluation, site: Site): Document | undefined {
  if (site.kind !== "heredoc") return undefined;
  const { redirect } = site;
  const { terminator, body } = redirect;
  const place = placeOf(evaluation.script, redirect, body);
  if (!terminator) return undefined;
  if (place?.inDocument) refuse("it stands in the body of another here-doc");
  // Between backticks, a backslash is read twice, and not in the same way by every shell.
  if (!place || (place.inBackticks && `${textOf(redirect)}${textOf(body)}`.includes("\\"))) refuse(CONTESTED);
  if (holds([body], (node) => node.kind === "unread")) refuse("a part of its body cannot be read");
  if (isTooLong(redirect)) refuse(TOO_LONG);
  return { evaluation, site, redirect, terminator, place };
}

function isContinued(text: string): boolean {
  let backslashes = 0;
  while (text[text.length - 1 - backslashes] === "\\") backslashes++;
  return backslashes % 2 === 1;
}

export function rowsOf({ redirect: { body, delimiter } }: Document): Row[] {
  const expansions = body.parts.filter((part) => part.kind !== "literal");
  const rows: Row[] = [];
  let start = body.start;
  let next = 0;
  let joined = false;
  for (const text of textOf(body).split("\n").slice(0, -1)) {
    while ((expansions[next]?.end ?? Infinity) <= start) next++;
    const leads = !joined && (expansions[next]?.start ?? Infinity) >= start;
    rows.push({ source: body.source, start, end: start + text.length, text, leads });
    joined = !delimiter.quoted && isContinued(text);
    start += text.length + 1;
  }
  return rows;
}

const TAB_WIDTH = 4;

/** Tabs that reach about as far as the indent of the here-doc's command. */
export function tabsOf({ site }: Document): string {
  const indent = indentAt(site.source, site.redirect.start);
  return "\t".repeat(Math.ceil(indent.replaceAll("\t", " ".repeat(TAB_WIDTH)).length / TAB_WIDTH));
}

/** The here-doc alone, after some edits, as the input of `reader`. */
function printedBy(document: Document, edits: readonly Edit[] = [], reader = "command cat"): string {
  const { redirect, terminator } = document;
  const operator = edited({ ...redirect, start: redirect.operatorStart }, edits);
  return `${reader} ${operator}\n${edited({ ...terminator, start: redirect.body.start }, edits)}\n`;
}

const lastBenches = new WeakMap<Evaluation, { readonly site: Site; readonly bench: Bench }>();

/** The fixes of one here-doc are asked for in a row, and share the replays of its old text. */
export function documentBench(document: Document): Bench {
  const { evaluation, site } = document;
  const last = lastBenches.get(evaluation);
  const bench = last?.site === site ? last.bench : benchOf(evaluation, site, printedBy(document));
  lastBenches.set(evaluation, { site, bench });
  return bench;
}

/** The edited here-doc, if every target reads it as well as the old one. */
export function reprinted(document: Document, edits: readonly Edit[], reader?: string): string | undefined {
  const after = printedBy(document, edits, reader);
  return readsAsWell(document.evaluation, printedBy(document), after) ? after : undefined;
}

/** The body, ready to go between other quotes. */
export function contentOf({ evaluation, site, redirect, place }: Document): Chunk[] {
  // The CR of a CRLF line end is part of the delimiter, and would go with it.
  if (redirect.delimiter.value.endsWith("\r")) refuse("its lines end in CRLF");
  const chunks = chunksOf(redirect.body, "document", place);
  // The shell joins and strips the lines of a body before it reads the expansions in them.
  const isReread = ({ text }: Chunk): boolean =>
    text.includes("\\\n") || (redirect.stripsTabs && text.includes("\n\t"));
  if (!chunks || valuesIn(chunks).some(isReread))
    refuse("an expansion in its body would mean something else in quotes");
  const list = valuesIn(chunks).find(({ joined }) => joined);
  if (list && separatorAt(evaluation, site) === "other")
    refuse(`IFS does not start with a space here, and would join ${excerpt(list.part)}`);
  return chunks;
}
