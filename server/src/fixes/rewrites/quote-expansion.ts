import { encloses, type Span } from "../../bytes/source";
import type { Part, Word } from "../../syntax/tree";
import { insert, replace } from "../edits";
import type { Edit } from "../fix";
import type { SiteFixer } from "../fixer";
import { type EditedCommand, callOf, trialsOf } from "../writing/call";
import { eventsOf, valuesOf } from "../proof/runs";
import { excerpt, listed } from "../titles";
import { chunksOf, hasTilde, isInteger, isList, unquotedOutline, valuesIn, wordOf } from "../writing/chunks";

function isUnquotedExpansion(part: Part): boolean {
  return (part.kind === "parameter" || part.kind === "substitution") && !isInteger(part);
}

function inQuotes({ start, end }: Span, { place }: EditedCommand): Edit[] {
  return [insert(start, place.write('"')), insert(end, place.write('"'))];
}

/** A list stays a list. Backticks that hold quotes become `$(…)`, which can be quoted. */
function quotedPart(call: EditedCommand, word: Word, part: Part): Edit[] | undefined {
  const [value] = valuesIn(chunksOf(word, "unquoted", call.place, [part]) ?? []);
  if (!value) return undefined;
  if (isList(part) || value.text === call.place.read(part)) return inQuotes(part, call);
  return value.joined ? undefined : [replace(part, call.place.write(wordOf([value])))];
}

function quotedWord(call: EditedCommand, word: Word, parts: readonly Part[]): Edit[] {
  const edits = parts.flatMap((part) => quotedPart(call, word, part) ?? []);
  const isPlainText = (part: Part): boolean =>
    parts.includes(part) || (part.kind === "literal" && part.made === "unquoted");
  const hasMeaning = hasTilde(word) || /[*?[{\r]/.test(unquotedOutline(word));
  return edits.length === 2 * parts.length && word.parts.every(isPlainText) && !hasMeaning
    ? inQuotes(word, call)
    : edits;
}

/** A star that was typed as prose. */
function quotedPattern({ place }: EditedCommand, word: Word): Edit[] {
  const chunks = word.text.endsWith("\r") ? undefined : chunksOf(word, "unquoted", place);
  return chunks ? [replace(word, place.write(wordOf(chunks)))] : [];
}

export const quoteExpansion: SiteFixer = {
  kind: "site",
  id: "quote-expansion",
  action: "Quote the expansion",
  answers: ["unquoted-changes-output", "printf-argument-count"],
  propose(evaluation, site, findings) {
    const call = callOf(evaluation, site);
    if (!call) return undefined;
    const altered = [...eventsOf(call.runs, "split"), ...eventsOf(call.runs, "glob")].map(({ at }) => at);
    const isAltered = (part: Part): boolean => altered.some((at) => encloses(part, at));
    const unquoted = call.args.flatMap((word) =>
      word.parts.filter(isUnquotedExpansion).map((part) => ({ word, part })),
    );
    const known = unquoted.filter(({ part }) => isAltered(part));
    const chosen =
      known.length > 0 || findings.length > 0
        ? known
        : unquoted.filter(({ word, part }) => !valuesOf(call.runs, word, part).known);

    const quotings = call.args.map((word) => {
      const isBlamed = findings.some(({ span }) => encloses(word, span)) && altered.some((at) => encloses(at, word));
      if (isBlamed && word.plain !== undefined) return { names: [word], edits: quotedPattern(call, word) };
      const parts = chosen.filter((each) => each.word === word).map(({ part }) => part);
      return { names: parts, edits: parts.length > 0 ? quotedWord(call, word, parts) : [] };
    });
    const edits = quotings.flatMap((each) => each.edits);
    const names = quotings.flatMap((each): Span[] => (each.edits.length > 0 ? each.names : []));
    if (!trialsOf(call, edits)) return undefined;
    const title = `Quote ${listed(names.map(excerpt))} (blanks, newlines and wildcards are printed as they are)`;
    return { title, keepsBytes: false, edits };
  },
};
