import { encloses, textOf } from "../../bytes/source";
import type { Command, Part } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import { eventsOf, leavesOf } from "../proof/runs";
import { holds } from "../proof/surroundings";
import { surveyOf } from "../proof/survey";
import { excerpt } from "../titles";
import { isInteger } from "../writing/chunks";
import { programWords } from "../writing/commands";
import { ancestorsOf } from "../writing/place";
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

/** The program takes its input for one line of words with one space between them. */
function readsWords(command: Command | undefined): boolean {
  const [name, ...args] = programWords(command);
  const operands = args.filter((arg) => !/^-\w+$/.test(arg));
  if (name === "cut") return args.some((arg) => /^(?:-s?d)? $/.test(arg));
  if (name === "tr") return operands[0]?.includes(" ") === true;
  if (name === "grep" || name === "egrep") return operands[0]?.replace(/\[[^\]]{0,200}\]/g, "").includes(" ") === true;
  // Only the pattern of an `s` counts, and it may hold a variable.
  if (name === "sed" && command) return /["';\s]s([/|,;:#%@])(?:(?!\1).){0,200} /.test(textOf(command));
  return name === "read";
}

function feedsWords({ place, site }: EchoCall): boolean {
  const [parent] = place.ancestors;
  return parent?.kind === "pipeline" && readsWords(parent.stages[parent.stages.indexOf(site.command) + 1]);
}

const LISTS_LINES = /^(?:ls|find|seq|sort|uniq)$/;

/** It gives one item a line, as `$(ls)` does, or is a variable that was given such a list. */
function isListOfLines({ evaluation }: EchoCall, part: Part): boolean {
  const lists = (node: Node): boolean => {
    // A loop takes the items one by one.
    if (node.kind !== "substitution" || ancestorsOf(evaluation.script, node)[1]?.kind === "for") return false;
    const last = node.body.at(-1);
    return LISTS_LINES.test(programWords(last?.kind === "pipeline" ? last.stages.at(-1) : last)[0] ?? "");
  };
  return holds(part.kind === "parameter" ? (surveyOf(evaluation.script).assigned.get(part.name) ?? []) : [part], lists);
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
  const part = unquoted.find(
    (each) => isIdiom || joinsLines(each) || isListOfLines(call, each) || altersKnownValue(call, each),
  );
  return part && `${excerpt(part)} may be unquoted on purpose, to squeeze its blanks and newlines`;
}
