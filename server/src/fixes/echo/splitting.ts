import { encloses, textOf } from "../../bytes/source";
import type { Part } from "../../syntax/tree";
import { eventsOf, leavesOf } from "../proof/runs";
import { excerpt } from "../titles";
import { isInteger } from "../writing/chunks";
import type { EchoCall } from "./call";

/** Joining the fields with spaces does not give the value back. */
function altersKnownValue({ runs }: EchoCall, part: Part): boolean {
  const isAltered = eventsOf(runs, "split").some(({ at, value, fields }) => {
    const bytes = leavesOf(value)
      .map((piece) => (piece.kind === "known" ? piece.bytes : "x"))
      .join("");
    return encloses(part, at) && (/^ | $| {2}|[\t\n]/.test(bytes) || bytes.split(" ").length !== fields);
  });
  return isAltered || eventsOf(runs, "glob").some(({ at, expanded }) => expanded && encloses(part, at));
}

/** `$(echo $words)` does nothing but split. */
function onlySplits({ place, operands, site }: EchoCall): boolean {
  const [parent] = place.ancestors;
  const isAlone = parent?.kind === "substitution" && parent.body.length === 1 && site.command.redirects.length === 0;
  const isBare = operands.every(({ parts }) =>
    parts.every(({ kind }) => kind === "parameter" || kind === "substitution"),
  );
  return isAlone && isBare;
}

/** These take their input for one line of words with one space between them. */
const READS_WORDS = /^(?:cut .*-d *(?:["'] ["']|\\ )|(?:tr|sed)\b.*["'/] [/"']|read )/;

function feedsWords({ place, site }: EchoCall): boolean {
  const [parent] = place.ancestors;
  const next = parent?.kind === "pipeline" ? parent.stages[parent.stages.indexOf(site.command) + 1] : undefined;
  return next !== undefined && READS_WORDS.test(textOf(next));
}

/** Where an echo seems to count on the splitting of an unquoted value, which quotes would end: why. */
export function splittingReliedOn(call: EchoCall): string | undefined {
  const unquoted = call.operands
    .flatMap(({ parts }) => parts)
    .filter((part) => (part.kind === "parameter" || part.kind === "substitution") && !isInteger(part));
  const isIdiom = onlySplits(call) || feedsWords(call);
  // `echo $(ls)` is how lines are put on one line.
  const joinsLines = (part: Part): boolean =>
    part.kind === "substitution" && call.operands.length === 1 && textOf(part) === call.operands[0]?.text;
  const part = unquoted.find((each) => isIdiom || joinsLines(each) || altersKnownValue(call, each));
  return part && `${excerpt(part)} may be unquoted on purpose, to squeeze its blanks and newlines`;
}
