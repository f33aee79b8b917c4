import { textOf } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import type { HereStringSite, Script, Site } from "../../syntax/tree";
import { type Feed, feedFromPrintf, NEEDS_NEWLINE, needsLastNewline } from "../documents/feed";
import { echoCallOf } from "../echo/call";
import { type EchoRewrite, intentOf, rewriteEcho } from "../echo/rewrite";
import type { SiteFixer } from "../fixer";
import { benchOf, dropsLastNewline } from "../proof/bench";
import { eventsOf } from "../proof/runs";
import { refuse, UNPROVEN } from "../refusal";
import { excerpt, titled } from "../titles";
import { chunksOf, hasTilde, wordOf } from "../writing/chunks";
import { ancestorsOf, placeOf } from "../writing/place";
import { lineCounterOf } from "./count-lines";

function inEcho(evaluation: Evaluation, site: Site): EchoRewrite | undefined {
  const call = echoCallOf(evaluation, site);
  if (!call?.newline || call.operands.length === 0 || eventsOf(call.runs, "cut").length > 0) return undefined;
  const intent = { ...intentOf(call), newline: false };
  return rewriteEcho(call, intent, { takes: [], isMet: dropsLastNewline });
}

function inHereString(evaluation: Evaluation, site: HereStringSite): Feed | undefined {
  const { word } = site.redirect;
  const place = placeOf(evaluation.script, site.redirect);
  const chunks = place && chunksOf(word, "unsplit", place);
  if (needsLastNewline(site)) refuse(NEEDS_NEWLINE);
  if (!chunks || hasTilde(word) || textOf(word).endsWith("\r"))
    refuse(`${excerpt(word)} would mean something else between quotes`);
  const args = `'%s' ${wordOf(chunks)}`;
  const trials = benchOf(evaluation, site, `command cat <<<${place.read(word)}`).trials(`printf ${args}`);
  return trials?.every(dropsLastNewline) ? feedFromPrintf(evaluation, site, place, args, true) : refuse(UNPROVEN);
}

const COUNTED_ON = "the number that the count is used with may allow for the newline";
const WITH_NUMBER = String.raw`["}]*\s*(?:-(?:eq|ne|[lg][te])|[=!<>]?=|[<>-])\s*"?[1-9]`;

/** `[ $(echo "$id" | wc -c) -eq 37 ]` and `$((n - 1))` were written for the count as it is. */
function allowsForNewline(script: Script, { command }: Site): boolean {
  const ancestors = ancestorsOf(script, command);
  const capture = ancestors.find(({ kind }) => kind === "substitution");
  if (!capture || !/\bwc +-[cm]\b/.test(textOf(capture))) return false;
  const name = ancestors.find((node) => node.kind === "assignment")?.name;
  const use = name ? `(?:^|\\b${name})` : "^";
  return new RegExp(use + WITH_NUMBER).test(script.source.text.slice(capture.end));
}

export const dropFinalNewline: SiteFixer = {
  kind: "site",
  id: "drop-final-newline",
  action: "Drop the final newline",
  answers: ["newline-in-digest", "newline-counted"],
  propose(evaluation, site) {
    const rewrite: (Feed & Pick<EchoRewrite, "unclear">) | undefined =
      site.kind === "herestring" ? inHereString(evaluation, site) : inEcho(evaluation, site);
    if (!rewrite) return undefined;
    return {
      title: titled("Drop the final newline, with printf", rewrite.changes),
      keepsBytes: false,
      edits: rewrite.edits,
      unclear: rewrite.unclear ?? (allowsForNewline(evaluation.script, site) ? COUNTED_ON : undefined),
      // Without its newline, wc -l would miss the last line.
      answersNothing: lineCounterOf(evaluation.script, site) !== undefined,
    };
  },
};
