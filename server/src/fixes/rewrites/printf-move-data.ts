import type { Word } from "../../syntax/tree";
import { endsInEscape } from "../echo/escapes";
import { readsOn } from "../echo/message";
import { doubtOfConstants } from "../echo/constants";
import { holdsEscapes, isColour } from "../echo/meaning";
import { insert, replace } from "../edits";
import type { Edit } from "../fix";
import type { SiteFixer } from "../fixer";
import { type EditedCommand, commandText, formatWordOf, printfCallOf, runsAfter, trialsOf } from "../writing/call";
import { benchOf, sameOutcome } from "../proof/bench";
import { isSettled } from "../proof/certainty";
import { eventsOf, valuesOf } from "../proof/runs";
import { hasEffects, holds, joinsWithSpace, runsCommands } from "../proof/surroundings";
import { refuse } from "../refusal";
import { excerpt, listed, titledRewrite } from "../titles";
import {
  type Chunk,
  chunksOf,
  isInteger,
  isList,
  text,
  unquotedOutline,
  type ValueChunk,
  valuesIn,
  wordOf,
} from "../writing/chunks";

const CONVERSION = /%(?:%|[-+ #0']*(\*|\d*)(?:\.(\*|\d*))?(?:\([^)]{0,200}\))?[hlL]*([a-zA-Z])?)/g;
/** Stands in the format for an expansion that stays there. */
const KEPT = "0";

/** How many arguments a format takes in one pass; `undefined` if it ends inside a conversion. */
function argumentsTaken(format: string): number | undefined {
  let count = 0;
  for (const { 0: whole, 1: width, 2: precision, 3: letter, index } of format.matchAll(CONVERSION)) {
    if (whole !== "%%" && !letter && index + whole.length === format.length) return undefined;
    if (letter) count += 1 + Number(width === "*") + Number(precision === "*");
  }
  return count;
}

interface Moved {
  readonly value: ValueChunk;
  /** How many of a pass's old arguments come before it. */
  readonly after: number;
}

/** Colour codes and the like were put in the format to be expanded. Other backslashes are data. */
function isMadeOfEscapes(call: EditedCommand, value: ValueChunk): boolean {
  const { bytes } = valuesOf(call.runs, value.word, value.part);
  return holdsEscapes(call, value) && (isColour(call, value) || /^(?:\\(?:[nrte]|0[0-7]{2}))+$/.test(bytes));
}

function split(call: EditedCommand, chunks: readonly Chunk[]): { format: Chunk[]; moved: Moved[]; taken: number } {
  const format: Chunk[] = [];
  const moved: Moved[] = [];
  let outline = "";
  for (const chunk of chunks) {
    const after = chunk.kind === "value" ? argumentsTaken(outline) : undefined;
    // A width, or the digits of an escape, can only be in the format.
    if (chunk.kind === "text" || chunk.alone || after === undefined || endsInEscape(outline)) {
      format.push(chunk);
      outline += chunk.kind === "text" || chunk.alone ? chunk.text : KEPT;
      continue;
    }
    format.push(text(isMadeOfEscapes(call, chunk) ? "%b" : "%s"));
    moved.push({ value: chunk, after });
    outline += " ";
  }
  return { format, moved, taken: argumentsTaken(outline) ?? 0 };
}

function isOneField(word: Word): boolean {
  const isSplit = word.parts.some(
    (part) => (part.kind === "parameter" || part.kind === "substitution") && !isInteger(part),
  );
  return !isSplit && !holds([word], isList) && !/[*?[{]/.test(unquotedOutline(word));
}

/** Puts each value among the arguments, once for each time that the format is used. */
function placed(call: EditedCommand, format: Word, moved: readonly Moved[], taken: number): Edit[] | undefined {
  const operands = call.args.slice(call.args.indexOf(format) + 1);
  if ((taken === 0 && operands.length > 0) || !operands.every(isOneField)) return undefined;
  const passes = Math.max(1, taken === 0 ? 1 : Math.ceil(operands.length / taken));
  const parts = moved.map(({ value }) => value.part);
  if (passes > 1 && (hasEffects(parts) || runsCommands(parts))) return undefined;
  if (moved.some(({ after }) => after > 0) && hasEffects([format, ...operands])) return undefined;
  // With reuse, a conversion in a value may be what takes the extra arguments.
  if (passes > 1 && moved.some(({ value }) => /%[sd]/.test(valuesOf(call.runs, format, value.part).bytes)))
    return undefined;
  const additions = new Map<Word, string>();
  let given = operands.length;
  for (let pass = 0; pass < passes; pass++) {
    for (const { value, after } of moved) {
      const position = pass * taken + after;
      const word = operands[Math.min(position, operands.length) - 1] ?? format;
      const padding = " ''".repeat(Math.max(0, position - given));
      given = Math.max(given, position);
      additions.set(word, `${additions.get(word) ?? ""}${padding} ${wordOf([value])}`);
    }
  }
  return [...additions].map(([word, added]) => insert(word.end, call.place.write(added)));
}

export const printfMoveData: SiteFixer = {
  kind: "site",
  id: "printf-move-data",
  action: "Move the values out of the format",
  answers: ["printf-data-in-format", "printf-bad-format", "printf-argument-count", "printf-bad-number"],
  propose(evaluation, site, findings) {
    const call = printfCallOf(evaluation, site);
    const word = call && formatWordOf(call);
    const chunks = word && chunksOf(word, "unquoted", call.place);
    if (!chunks || /[*?[{~\r]/.test(unquotedOutline(word)) || call.args.at(-1)?.text.endsWith("\r")) return undefined;
    if (chunks.some((chunk) => (chunk.kind === "value" ? readsOn(call, chunk) : /%\d+\$/.test(chunk.text))))
      return undefined;
    const list = valuesIn(chunks).find(({ joined }) => joined);
    // The other elements of a list are the arguments of the format, which may be what is meant.
    if (list && (chunks.length === 1 || call.args.at(-1) !== word)) return undefined;
    const { format, moved, taken } = split(call, chunks);
    if (list && taken > 0) return undefined;
    if (moved.length === 0) return undefined;
    const additions =
      placed(call, word, moved, taken) ?? refuse("it cannot be told where the values go among the arguments");
    const edits = [replace(word, call.place.write(wordOf(format))), ...additions];
    const trials = trialsOf(call, edits);
    if (!trials || eventsOf(runsAfter(trials), "bad-format").length > 0) return undefined;

    const values = moved.map(({ value }) => ({ ...value, ...valuesOf(call.runs, word, value.part) }));
    const isSuspect =
      list !== undefined || values.some(({ bytes, split: isSplit }) => isSplit || /[%\\]|^-/.test(bytes));
    if (!isSuspect && !trials.every(sameOutcome)) return undefined;
    // An unknown integer may be negative, and so be taken for an option.
    const mayBeOption =
      chunks[0]?.kind === "value" &&
      eventsOf(call.runs, "format").some(({ field }) => field.text[0]?.kind === "gap" && !field.text[0].choice);
    const isProven =
      !mayBeOption &&
      !list &&
      values.every((value) => isSettled(call, value) && (!value.split || joinsWithSpace(evaluation, site)));
    const keepsBytes = isProven && benchOf(evaluation, site, commandText(call)).agrees(commandText(call, edits));
    const names = listed(values.map(({ part }) => excerpt(part)));
    const changes = [
      values.some(({ split: isSplit }) => isSplit)
        ? "printed as it is, unsplit"
        : "% and \\ in data are printed as they are",
      ...(list ? [`all of ${excerpt(list.part)} is printed`] : []),
    ];
    const title = titledRewrite(`Move ${names} out of the format`, keepsBytes, changes);
    // Only a list in the format upsets the arguments.
    const answersNothing = !list && findings.every(({ rule }) => /^printf-(?:argument-count|bad-number)$/.test(rule));
    return { title, keepsBytes, edits, answersNothing, unclear: doubtOfConstants(call, values) };
  },
};
