import { textOf } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import type { Finding } from "../../rules/finding";
import type { HereDoc } from "../../syntax/tree";
import { type Document, documentBench, documentOf, reprinted } from "../documents/document";
import { inOrder, replace } from "../edits";
import type { Edit } from "../fix";
import type { SiteFixer } from "../fixer";
import { shapesOf } from "../proof/bench";
import { holds } from "../proof/surroundings";
import { refuse, UNPROVEN } from "../refusal";
import { excerpt, listed, titledRewrite } from "../titles";
import { wantedValuesIn } from "./escape-expansion";

/** The backslashes between the expansions that the shell removes. Lines that it joins are joined. */
function needlessBackslashes({ body }: HereDoc): Edit[] {
  const expansions = body.parts.filter((part) => part.kind !== "literal");
  const edits: Edit[] = [];
  let next = 0;
  for (const { 0: pair, index } of textOf(body).matchAll(/\\[$`\\\n]/g)) {
    const start = body.start + index;
    while ((expansions[next]?.end ?? Infinity) <= start) next++;
    if ((expansions[next]?.start ?? Infinity) > start)
      edits.push({ start, end: start + (pair === "\\\n" ? 2 : 1), text: "" });
  }
  return edits;
}

/** Some of its expansions are plainly wanted, so that only the ones at fault should be escaped. */
function wantsExpansions(evaluation: Evaluation, { body }: HereDoc, findings: readonly Finding[]): boolean {
  // An author who escapes some knows that the others are expanded.
  if (textOf(body).includes("\\$")) return true;
  const isOnBackticks = findings.every(({ span }) => textOf(span).startsWith("`"));
  if (isOnBackticks && body.parts.some((part) => textOf(part).startsWith("$") && part.kind !== "literal")) return true;
  const { variables } = evaluation.trace(evaluation.targets.shown);
  return holds([body], (node) => {
    if (node.kind === "substitution") return node.backticks && wantedValuesIn(evaluation, node).length > 0;
    return node.kind === "parameter" && variables.has(node.name);
  });
}

/** The quoted here-doc prints its expansions as they are typed, and the text between them as before. */
function printsAsTyped(document: Document, after: string): boolean {
  const { body, stripsTabs } = document.redirect;
  const pieces = body.parts
    .map((part) => (part.kind === "literal" ? part.bytes : "\0"))
    .join("")
    .split("\0");
  const expected = (shape: string): boolean => {
    let at = 0;
    return pieces.every((piece) => {
      const found = shape.indexOf(piece, at);
      at = found + piece.length;
      return found >= 0;
    });
  };
  const trials = documentBench(document).trials(after);
  const isIntact = !stripsTabs || !body.parts.some((part) => part.kind !== "literal" && textOf(part).includes("\n\t"));
  return isIntact && Boolean(trials?.every((trial) => shapesOf(trial.after.stdout).every(expected)));
}

export const heredocQuote: SiteFixer = {
  kind: "site",
  id: "heredoc-quote",
  action: "Quote the here-doc's delimiter",
  answers: ["heredoc-unintended-expansion"],
  propose(evaluation, site, findings) {
    const document = documentOf(evaluation, site);
    if (!document || document.redirect.delimiter.quoted) return undefined;
    const { delimiter, body } = document.redirect;
    const word = replace(delimiter, textOf(delimiter).replace(/^[^\r]*/, "'$&'"));
    const edits = inOrder([word, ...needlessBackslashes(document.redirect)]);
    const after = reprinted(document, edits);
    const expansions = body.parts.filter((part) => part.kind !== "literal");
    const keepsBytes = expansions.length === 0;
    if (after === undefined || !(keepsBytes ? documentBench(document).agrees(after) : printsAsTyped(document, after)))
      refuse(UNPROVEN);
    const changes = [`prints ${listed(expansions.map(excerpt))} as typed`];
    const title = titledRewrite("Quote the here-doc's delimiter", keepsBytes, changes);
    return { title, keepsBytes, edits, isLastResort: wantsExpansions(evaluation, document.redirect, findings) };
  },
};
