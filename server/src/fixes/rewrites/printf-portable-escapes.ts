import { encodeUtf8, isAscii } from "../../bytes/encoding";
import { encloses } from "../../bytes/source";
import { bytesOf } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { SOURCE_OF_OPTIONS } from "../echo/call";
import { expandedBytes } from "../echo/escapes";
import { respelled, respellingOf } from "../echo/spelling";
import { replace } from "../edits";
import type { Edit } from "../fix";
import type { FindingFixer } from "../fixer";
import { benchOf, isNoWorse } from "../proof/bench";
import { eventsOf } from "../proof/runs";
import { refuse } from "../refusal";
import { titled } from "../titles";
import { type EditedCommand, commandText, formatWordOf, printfCallOf, runsAfter } from "../writing/call";
import { type Chunk, chunksOf, text, unquotedOutline, valuesIn, wordOf } from "../writing/chunks";
import { octalEscapes } from "../writing/quoting";

const BEYOND_POSIX = /\\(?:[eE]|x\p{AHex}{1,2}|u\p{AHex}{1,4}|U\p{AHex}{1,8}|(["'?])|(\\))/gu;

function portable(chunk: Chunk): Chunk {
  if (chunk.kind === "value") return chunk;
  const spell = (escape: string, plain: string | undefined, pair: string | undefined): string => {
    const bytes = pair || plain ? undefined : expandedBytes(encodeUtf8(escape), SOURCE_OF_OPTIONS);
    if (bytes === undefined) return plain ?? escape;
    return isAscii(bytes) && /^[a-zA-Z]$/.test(bytes) ? bytes : octalEscapes(bytes);
  };
  return text(chunk.text.replace(BEYOND_POSIX, spell));
}

/** The word with its typed escapes spelled for a format, or for `%b`. */
function respelledWord(call: EditedCommand, word: Word, spell: (chunk: Chunk) => Chunk): Edit[] {
  const chunks = chunksOf(word, "unquoted", call.place);
  if (!chunks || valuesIn(chunks).some(({ split, joined }) => split || joined)) return [];
  const rewritten = wordOf(chunks.map(spell));
  const staysAsIs = rewritten === wordOf(chunks) || /[*?[{~\r]/.test(unquotedOutline(word));
  return staysAsIs ? [] : [replace(word, call.place.write(rewritten))];
}

function typedEdits(call: EditedCommand, format: Word): Edit[] {
  const { source } = call.site;
  const conversions = eventsOf(call.runs, "conversion");
  const isExpanded = (word: Word): boolean =>
    conversions.some(({ letter, field }) => letter === "b" && field && encloses(word, field.word));
  const forArgument = (chunk: Chunk): Chunk =>
    chunk.kind === "text" ? text(respelled(chunk.text, source, true)) : chunk;
  return [
    ...respelledWord(call, format, portable),
    ...call.args.filter(isExpanded).flatMap((word) => respelledWord(call, word, forArgument)),
  ];
}

/** In `'say "\"%s\""'` the backslashes may be for whoever reads the text, as dash leaves them. */
const QUOTE_IN_QUOTES = /^[^"]*(?<!\\)"[^"]*\\"/;

export const printfPortableEscapes: FindingFixer = {
  kind: "finding",
  id: "printf-portable-escapes",
  action: "Write the escapes in octal",
  answers: ["printf-not-portable"],
  propose(evaluation, { site }) {
    const call = printfCallOf(evaluation, site);
    const format = call && formatWordOf(call);
    const unknown = call ? eventsOf(call.runs, "escape-unknown") : [];
    if (!format || unknown.length === 0) return undefined;
    const typed = typedEdits(call, format);
    const respelling = respellingOf(call);
    const bench = benchOf(evaluation, call.site, commandText(call), respelling?.revise);
    const trials = bench.trials(commandText(call, typed));
    if (!trials?.every(isNoWorse) || eventsOf(runsAfter(trials), "escape-unknown").length >= unknown.length)
      refuse("the escape has no spelling that every target reads, or is not typed in this file");
    const isQuotesOnly = unknown.every((event) => /^\\["'?]$/.test(bytesOf(event.typed) ?? ""));
    const title = isQuotesOnly
      ? "Leave out the needless backslashes (no shell prints them now)"
      : titled("Write the escapes in octal", [
          "every shell now expands them",
          ...(respelling ? [respelling.change] : []),
        ]);
    const isUnclear = chunksOf(format, "unquoted", call.place)?.some((chunk) => QUOTE_IN_QUOTES.test(chunk.text));
    const unclear = isUnclear ? 'its \\" may be meant for whoever reads the text, as dash prints it' : undefined;
    return { title, keepsBytes: false, edits: [...typed, ...(respelling?.edits ?? [])], unclear };
  },
};
