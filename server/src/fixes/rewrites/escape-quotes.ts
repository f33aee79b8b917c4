import { textOf } from "../../bytes/source";
import type { Part, Word } from "../../syntax/tree";
import { replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { refuse, UNPROVEN } from "../refusal";
import { touches } from "../selection";
import { type EditedCommand, callOf, trialsOf } from "../writing/call";
import { type Chunk, chunksOf, text, valuesIn, wordOf } from "../writing/chunks";

const isDouble = (part: Part | undefined): boolean => part?.kind === "double";

/** In `"<a title="two words">"`, the blank between the inner quotes has cut one text into two words. */
function wordsOfText({ args }: EditedCommand, at: number): Word[] {
  // JSON with no quotes around it is one text, however many blanks it has.
  const json = args.filter(({ text }) => !/^-\w+$/.test(text));
  if (/^\\?[[{]/.test(json[0]?.text ?? "") && /[\]}]$/.test(json.at(-1)?.text ?? "")) return json;
  const isCut = (index: number): boolean => {
    const [left, right] = [args[index], args[index + 1]];
    return left !== undefined && right !== undefined && !isDouble(left.parts.at(-1)) && !isDouble(right.parts[0]);
  };
  let [from, to] = [at, at];
  while (isCut(from - 1)) from--;
  while (isCut(to)) to++;
  const isWhole = isDouble(args[from]?.parts[0]) && isDouble(args[to]?.parts.at(-1));
  return isWhole ? args.slice(from, to + 1) : args.slice(at, at + 1);
}

/** The text with every double quote in it, but for a pair around the whole. */
function withQuotes({ place }: EditedCommand, words: readonly Word[]): Chunk[] {
  const chunks = words.flatMap((word, index) => [
    text(index > 0 ? word.source.text.slice(words[index - 1]?.end, word.start) : ""),
    ...word.parts.flatMap((part) => {
      const inner = chunksOf(word, "unquoted", place, [part]) ?? refuse(UNPROVEN);
      return isDouble(part) ? [text('"'), ...inner, text('"')] : inner;
    }),
  ]);
  const parts = words.flatMap((word) => word.parts);
  return parts.length > 1 && isDouble(parts[0]) && isDouble(parts.at(-1)) ? chunks.slice(2, -1) : chunks;
}

export const escapeQuotes: FindingFixer = {
  kind: "finding",
  id: "escape-quotes",
  action: "Keep the inner quotes",
  answers: ["quotes-removed"],
  propose(evaluation, { site, span }) {
    const call = callOf(evaluation, site);
    const words = call
      ? wordsOfText(
          call,
          call.args.findIndex((word) => touches(word, span)),
        )
      : [];
    const [first] = words;
    if (!call || !first) return undefined;
    const whole = { ...first, end: words.at(-1)?.end ?? first.end };
    const chunks = withQuotes(call, words);
    const isParted = words.some(
      (word, index) => index > 0 && /[^ ]/.test(word.source.text.slice(words[index - 1]?.end, word.start)),
    );
    if (isParted || textOf(whole).endsWith("\r") || valuesIn(chunks).some(({ joined }) => joined)) refuse(UNPROVEN);
    const word = call.place.write(wordOf(chunks));
    if (
      !trialsOf(
        call,
        words.map((each) => replace(each, each === first ? word : "")),
      )
    )
      refuse(UNPROVEN);
    return { title: "Keep the inner quotes (they are printed)", keepsBytes: false, edits: [replace(whole, word)] };
  },
};
