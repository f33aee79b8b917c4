import { textOf } from "../../bytes/source";
import { bytesOf, type Text } from "../../bytes/text";
import type { Evaluation } from "../../evaluate/interpreter";
import type { Field } from "../../bytes/field";
import type { HereStringSite, Site } from "../../syntax/tree";
import { contentOf, type Document, documentBench, documentOf, reprinted } from "../documents/document";
import { type Feed, feedFromPrintf } from "../documents/feed";
import { linesAsArguments } from "../documents/lines";
import { echoCallOf, SOURCE_OF_OPTIONS } from "../echo/call";
import { expandedBytes } from "../echo/escapes";
import { losesBackslash, withLostBackslashes } from "../echo/message";
import { holdsData, holdsEscapes, meaningOf, NOT_ESCAPES, UNCLEAR } from "../echo/meaning";
import { intentOf, rewriteEcho } from "../echo/rewrite";
import { refuseToHideNewline } from "../proof/warnings";
import { edited, inOrder, replace } from "../edits";
import type { Edit } from "../fix";
import type { Proposal, SiteFixer } from "../fixer";
import { printfCallOf, retyped, trialsOf } from "../writing/call";
import { benchOf, isNoWorse, sameOutcome, type Trial, turnsInto } from "../proof/bench";
import { eventsOf, isOpen, leavesOf, runsOf } from "../proof/runs";
import { holds } from "../proof/surroundings";
import { excerpt, listed, titled } from "../titles";
import {
  type Chunk,
  chunksOf,
  hasTilde,
  isList,
  text,
  unquotedOutline,
  valuesIn,
  verbatim,
  wordOf,
} from "../writing/chunks";
import { placeOf } from "../writing/place";

const ESCAPE = /\\(?:[abefnrtvE]|33(?=\[)|0[0-7]{0,3}|x\p{AHex}{1,2}|u\p{AHex}{4}|(\\))/gu;
const IN_GAPS = "also those in unknown values";

/** The escapes that stand unexpanded in some texts, short of the values that are paths or patterns. */
function escapesIn(texts: readonly Text[]): string[] {
  return texts.flatMap((each) => {
    const bytes = leavesOf(each)
      .map((piece) => (piece.kind === "known" && !(piece.via && NOT_ESCAPES.test(piece.bytes)) ? piece.bytes : " "))
      .join("");
    return [...bytes.matchAll(ESCAPE)].flatMap(([escape, pair]) => (pair ? [] : escape));
  });
}

function isExpansionOf(trial: Trial): boolean {
  return isNoWorse(trial) && turnsInto(trial, (old) => expandedBytes(old, SOURCE_OF_OPTIONS) ?? old);
}

type Rewrite = Pick<Proposal, "edits" | "unclear"> & { readonly changes?: readonly string[] };

/** The whole input goes through `%b`, unknown values and all. */
function withGapsNamed(evaluation: Evaluation, site: Site, feed: Feed): Rewrite {
  const outputs = runsOf(evaluation, site).map(({ run }) => run.output);
  const inGaps = outputs.some((output) => leavesOf(output).some(isOpen)) ? [IN_GAPS] : [];
  return { ...feed, changes: [...inGaps, ...feed.changes], unclear: holdsData(outputs) ? UNCLEAR : undefined };
}

function inEcho(evaluation: Evaluation, site: Site): Rewrite | undefined {
  const call = echoCallOf(evaluation, site);
  if (!call) return undefined;
  const isUnknownToShell = eventsOf(call.runs, "escape-unknown").some(({ typed }) =>
    /^\\[xuUE3]/.test(bytesOf(typed) ?? ""),
  );
  if (call.leaving.length === 0 && !isUnknownToShell && !call.operands.some(losesBackslash)) return undefined;
  const asEcho = intentOf(call);
  const rewrite = rewriteEcho(
    call,
    {
      newline: call.newline,
      expands: true,
      letterOf: (value) => (holdsEscapes(call, value) ? "b" : asEcho.letterOf(value)),
      restoresBackslashes: true,
      respells: isUnknownToShell || textOf(site).includes("\\33[") || asEcho.respells === true,
    },
    { takes: ["expanded"], isMet: () => true },
  );
  return meaningOf(call) === "unclear" ? { ...rewrite, unclear: UNCLEAR } : rewrite;
}

function inPrintf(evaluation: Evaluation, site: Site): Rewrite | undefined {
  const call = printfCallOf(evaluation, site);
  if (!call) return undefined;
  const requoted = call.args.filter(losesBackslash).flatMap((word): Edit[] => {
    const chunks = chunksOf(word, "unquoted", call.place, withLostBackslashes(word));
    const isText = chunks && !valuesIn(chunks).some(({ split, joined }) => split || joined);
    return isText && !/[*?{~\r]/.test(unquotedOutline(word)) ? [replace(word, call.place.write(wordOf(chunks)))] : [];
  });
  // Once the backslashes are back, a second fix can see which conversions get them.
  const hasEscapes = (fields: Field[]): boolean => escapesIn(fields.map((field) => field.text)).length > 0;
  const edits = requoted.length > 0 ? requoted : retyped(call, "s", "b", hasEscapes);
  if (!trialsOf(call, edits)?.some((trial) => !sameOutcome(trial))) return undefined;
  const isMixed = (fields: Field[]): boolean =>
    hasEscapes(fields) && fields.some((field) => leavesOf(field.text).some(isOpen));
  const hasGap = requoted.length === 0 && retyped(call, "s", "b", isMixed).length > 0;
  const hasData = (fields: Field[]): boolean => hasEscapes(fields) && holdsData(fields.map((field) => field.text));
  const unclear = retyped(call, "s", "b", hasData).length > 0 ? UNCLEAR : undefined;
  return { edits: inOrder(edits), changes: hasGap ? [IN_GAPS] : [], unclear };
}

/** Every shell with `<<<` has `$'…'`. */
function inHereString(evaluation: Evaluation, site: HereStringSite): Rewrite | undefined {
  const { word } = site.redirect;
  const place = placeOf(evaluation.script, site.redirect);
  const chunks = place && chunksOf(word, "unsplit", place, withLostBackslashes(word));
  if (!chunks || hasTilde(word) || holds([word], isList) || textOf(word).endsWith("\r")) return undefined;
  const ansi = (chunk: Chunk): Chunk =>
    chunk.kind === "text" && chunk.text.includes("\\")
      ? verbatim(word, word, `$'${chunk.text.replaceAll("'", "\\'")}'`)
      : text(chunk.text);
  const spelled = wordOf(chunks.map((chunk) => (chunk.kind === "text" ? ansi(chunk) : chunk)));
  const bench = benchOf(evaluation, site, `command cat <<<${wordOf(chunks)}`);
  if (bench.trials(`command cat <<<${spelled}`)?.every(isExpansionOf))
    return { edits: [replace(word, place.write(spelled))] };
  const args = `'%b\\n' ${wordOf(chunks)}`;
  return bench.trials(`printf ${args}`)?.every(isExpansionOf)
    ? withGapsNamed(evaluation, site, feedFromPrintf(evaluation, site, place, args))
    : undefined;
}

/** Tabs and newlines can be typed in a body as they are, so that it stays a here-doc. */
function typedInBody(document: Document): Rewrite | undefined {
  const { evaluation, site, redirect } = document;
  if (redirect.stripsTabs && /^\t*\\t|\\n(?:\\t|\t)/m.test(textOf(redirect.body))) return undefined;
  const edits = redirect.body.parts
    .filter((part) => part.kind === "literal")
    .flatMap((part) =>
      Array.from(textOf(part).matchAll(/\\[nt]/g), ({ 0: escape, index }) =>
        replace({ start: part.start + index, end: part.start + index + 2 }, escape === "\\n" ? "\n" : "\t"),
      ),
    );
  const outputs = runsOf(evaluation, site).map(({ run }) => run.output);
  const endsEarly = edited(redirect.body, edits)
    .split("\n")
    .some((line) => line.trim() === redirect.delimiter.value);
  const after = edits.length === 0 || endsEarly ? undefined : reprinted(document, edits);
  const trials = after === undefined ? undefined : documentBench(document).trials(after);
  const isDone = (trial: Trial): boolean => isExpansionOf(trial) && escapesIn([trial.after.stdout]).length === 0;
  return trials?.every(isDone) ? { edits, unclear: holdsData(outputs) ? UNCLEAR : undefined } : undefined;
}

function inHereDoc(evaluation: Evaluation, site: Site): Rewrite | undefined {
  const document = documentOf(evaluation, site);
  if (!document) return undefined;
  const typed = typedInBody(document);
  if (typed) return typed;
  const args = linesAsArguments(document, contentOf(document), "b");
  if (!documentBench(document).trials(`printf ${args}`)?.every(isExpansionOf)) return undefined;
  return withGapsNamed(evaluation, site, feedFromPrintf(evaluation, document.site, document.place, args));
}

function rewriteOf(evaluation: Evaluation, site: Site): Rewrite | undefined {
  if (site.kind === "heredoc") return inHereDoc(evaluation, site);
  if (site.kind === "herestring") return inHereString(evaluation, site);
  return site.kind === "echo" ? inEcho(evaluation, site) : inPrintf(evaluation, site);
}

function lostEscapesOf(site: Site): string[] {
  if (site.kind === "heredoc") return [];
  const words = site.kind === "herestring" ? [site.redirect.word] : site.command.words;
  return words.flatMap((word) => (word.kind === "word" && losesBackslash(word) ? (word.text.match(ESCAPE) ?? []) : []));
}

export const expandEscapes: SiteFixer = {
  kind: "site",
  id: "expand-escapes",
  action: "Expand the escapes",
  answers: ["escape-not-expanded"],
  propose(evaluation, site, _, findings) {
    const escapes = [...escapesIn(runsOf(evaluation, site).map(({ run }) => run.output)), ...lostEscapesOf(site)];
    if (escapes.length === 0) return undefined;
    refuseToHideNewline(findings);
    const rewrite = rewriteOf(evaluation, site);
    if (!rewrite) return undefined;
    const action = `Expand ${listed(escapes.map(excerpt))} to the bytes ${new Set(escapes).size > 1 ? "they stand" : "it stands"} for`;
    return {
      title: titled(action, rewrite.changes ?? []),
      keepsBytes: false,
      edits: rewrite.edits,
      unclear: rewrite.unclear,
    };
  },
};
