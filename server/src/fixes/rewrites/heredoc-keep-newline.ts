import type { Substitution } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import { contentOf, type Document, documentBench, documentOf } from "../documents/document";
import { isPlainCat } from "../documents/feed";
import { replace } from "../edits";
import type { Edit } from "../fix";
import type { SiteFixer } from "../fixer";
import { hasEffects, runsCommands } from "../proof/surroundings";
import { refuse, unlessRefused } from "../refusal";
import { wordOf } from "../writing/chunks";
import { placeOf } from "../writing/place";
import { withSentinel } from "../writing/sentinel";

/** Where no statement can follow to take a sentinel off, a quoted string takes the place of `$(cat <<END)`. */
function asString(document: Document, substitution: Substitution, outer: readonly Node[]): Edit[] | undefined {
  const { evaluation, site, place, terminator, redirect } = document;
  const [parent] = outer;
  const isQuoted = parent?.kind === "double" && parent.parts.length === 1;
  const holder = outer[isQuoted ? 2 : 1];
  const isOneField = isQuoted || (parent?.kind === "word" && holder?.kind === "assignment");
  const isAlone =
    substitution.body[0] === site.command && substitution.body.length === 1 && terminator.end < substitution.end;
  const isBare = site.command.kind === "simple" && site.command.redirects.length === 1;
  const content = unlessRefused(() => contentOf(document));
  const around = placeOf(evaluation.script, substitution);
  if (!isOneField || !isAlone || !isBare || !content || !around || !isPlainCat(evaluation, site, place))
    return undefined;
  // An assignment has the status of its last substitution, and a comment would be lost.
  const { text } = site.source;
  const hasComment =
    `${text.slice(substitution.start, redirect.body.start)}${text.slice(terminator.end, substitution.end)}`.includes(
      "#",
    );
  if (hasComment || hasEffects([redirect.body]) || (holder?.kind === "assignment" && runsCommands([redirect.body])))
    return undefined;
  const word = wordOf(content);
  if (!documentBench(document).agrees(`printf %s ${word}`)) return undefined;
  return [replace(isQuoted ? parent : substitution, around.write(word))];
}

export const heredocKeepNewline: SiteFixer = {
  kind: "site",
  id: "heredoc-keep-newline",
  action: "Keep the here-doc's final newlines in the value",
  answers: [],
  propose(evaluation, site) {
    const document = documentOf(evaluation, site);
    if (!document || document.redirect.body.parts.length === 0) return undefined;
    const { ancestors } = document.place;
    const at = ancestors.findIndex(({ kind }) => kind === "substitution");
    const substitution = ancestors[at];
    // The here-doc's command must be the last to write, and must not be shielded already.
    const writer = ancestors[at - 1];
    if (substitution?.kind !== "substitution" || substitution.body.at(-1) !== writer) return undefined;
    if (writer !== site.command && writer?.kind !== "pipeline") return undefined;
    const edits = withSentinel(evaluation, substitution) ?? asString(document, substitution, ancestors.slice(at + 1));
    if (!edits) refuse("the $(…) is neither the end of an assignment nor a cat alone, so nothing can shield them");
    return { title: "Keep the here-doc's final newlines in the value", keepsBytes: false, edits };
  },
};
