import type { Bytes } from "../../bytes/encoding";
import { textOf } from "../../bytes/source";
import type { Piece } from "../../bytes/text";
import { DIALECTS } from "../../dialects/shells";
import { type Document, documentBench, documentOf, reprinted, type Row, rowsOf, tabsOf } from "../documents/document";
import { isPlainCat, pipedReader } from "../documents/feed";
import { hasUnsafeTab, stripTabs, takesTabs } from "../documents/indenting";
import { inOrder, replace } from "../edits";
import type { Edit } from "../fix";
import type { SiteFixer } from "../fixer";
import { isNoWorse, shapesOf, type Trial } from "../proof/bench";
import { isOpen, leavesOf, runsOf } from "../proof/runs";
import { redefines } from "../proof/surroundings";
import { refuse, UNPROVEN } from "../refusal";

interface Indented extends Row {
  /** The tabs that `<<-` already strips. */
  readonly stripped: number;
  /** The blanks that are printed. */
  readonly indent: string;
  readonly isBlank: boolean;
}

function indentedRows(document: Document): Indented[] {
  return rowsOf(document)
    .filter(({ leads }) => leads)
    .map((row) => {
      const stripped = document.redirect.stripsTabs ? (/^\t*/.exec(row.text)?.[0].length ?? 0) : 0;
      const indent = /^[ \t]*/.exec(row.text.slice(stripped))?.[0] ?? "";
      return { ...row, stripped, indent, isBlank: /^\r?$/.test(row.text.slice(stripped + indent.length)) };
    });
}

function commonPrefix(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}

/** Each line lost blanks at its start, at most the indent, and nothing else changed. */
function onlyLosesIndent({ before, after }: Trial, indent: string): boolean {
  const [old, trimmed] = [before, after].map(({ stdout }) => (shapesOf(stdout)[0] ?? "").split("\n"));
  const isTrimmed = (line: Bytes, index: number): boolean => {
    const now = trimmed?.[index];
    return now !== undefined && line.endsWith(now) && indent.startsWith(line.slice(0, line.length - now.length));
  };
  return old?.length === trimmed?.length && Boolean(old?.every(isTrimmed));
}

/** A tab that must still be printed at the start of a line, where `<<-` would strip it. */
const PRINTED_TAB = "$(printf '\\t')";

function withTabs(document: Document, rows: readonly Indented[], common: string): Edit[] | undefined {
  if (!document.redirect.stripsTabs && rowsOf(document).some(hasUnsafeTab)) return undefined;
  const tabs = `${tabsOf(document)}\t`;
  const edits: Edit[] = [];
  for (const { start, text: typed, stripped, indent, isBlank } of rows) {
    const lost = commonPrefix(indent, common).length;
    const keepsTab = indent[lost] === "\t";
    if (keepsTab && (document.redirect.delimiter.quoted || redefines(document.evaluation, "printf"))) return undefined;
    const isBare = (isBlank && lost === indent.length) || !takesTabs(typed.slice(stripped + lost));
    const text = isBare ? "" : tabs + (keepsTab ? PRINTED_TAB : "");
    const end = start + stripped + lost + (keepsTab ? 1 : 0);
    if (end > start || text !== "") edits.push(replace({ start, end }, document.place.write(text)));
  }
  const { operator, terminator } = stripTabs(document);
  return [...operator, ...edits, ...terminator];
}

/** sed would also take the indent off the lines of this value. */
function hasIndentedValue({ evaluation, site }: Document, common: string): boolean {
  const startsLine = (piece: Piece): boolean =>
    piece.via !== undefined && piece.kind === "known" && `\n${piece.bytes}`.includes(`\n${common}`);
  return runsOf(evaluation, site).some(({ run }) => leavesOf(run.output).some(startsLine));
}

/** Where lines go on with a tab, as a Makefile's do, sed takes the indent off: in place of cat, or before the reader. */
function withSed(document: Document, rows: readonly Indented[], common: string): [Edit[], string] | undefined {
  const { evaluation, site, redirect, place } = document;
  const { command } = site;
  const needsSed = rows.some(({ indent }) => indent[common.length] === "\t");
  if (!needsSed || hasIndentedValue(document, common) || command.kind !== "simple" || redefines(evaluation, "sed"))
    return undefined;
  const spellsTabs =
    evaluation.targets.shells.every((shell) => DIALECTS[shell].printing.ansiString) && !place.inBackticks;
  const sed =
    common.includes("\t") && spellsTabs ? `sed $'s/^${common.replaceAll("\t", "\\t")}//'` : `sed 's/^${common}//'`;
  // A line of blanks that is shorter than the indent does not match.
  const emptied = rows
    .filter(({ indent }) => indent !== "" && !indent.startsWith(common))
    .map(({ start, stripped, indent }) =>
      replace({ start, end: start + stripped + commonPrefix(indent, common).length }, ""),
    );
  const [name, ...args] = command.words;
  if (name && isPlainCat(evaluation, site, place))
    return [[replace({ ...name, end: (args[0] ?? name).end }, sed), ...emptied], sed];
  const reader = pipedReader(evaluation, site, place);
  if (reader === undefined) return undefined;
  return [[replace(command, `${sed} ${textOf(redirect)} | ${reader}`), ...emptied], sed];
}

export const heredocTrimIndent: SiteFixer = {
  kind: "site",
  id: "heredoc-trim-indent",
  action: "Take the here-doc's indent out of the output",
  answers: ["heredoc-spaces-not-stripped"],
  propose(evaluation, site) {
    const document = documentOf(evaluation, site);
    if (!document) return undefined;
    const rows = indentedRows(document);
    const indents = rows.filter(({ isBlank }) => !isBlank).map(({ indent }) => indent);
    const common = indents.reduce(commonPrefix, indents[0] ?? "");
    if (common === "") return undefined;
    const [edits, reader] = withSed(document, rows, common) ?? [withTabs(document, rows, common)];
    if (!edits) refuse("<<- would also remove the tabs that must stay, and its command cannot read from a pipe");
    const after = reprinted(document, edits, reader);
    const trials = after === undefined ? undefined : documentBench(document).trials(after);
    if (!trials?.every((trial) => isNoWorse(trial) && onlyLosesIndent(trial, common))) refuse(UNPROVEN);
    const unit = common.includes("\t") ? (common.includes(" ") ? "blank" : "tab") : "space";
    const amount = `${common.length} ${unit}${common.length === 1 ? "" : "s"}`;
    const reachesGaps = reader && runsOf(evaluation, site).some(({ run }) => leavesOf(run.output).some(isOpen));
    return {
      title: `Take the here-doc's indent out of the output (each line loses ${amount}${reachesGaps ? ", also inside unknown values" : ""})`,
      keepsBytes: false,
      edits: inOrder(edits),
    };
  },
};
