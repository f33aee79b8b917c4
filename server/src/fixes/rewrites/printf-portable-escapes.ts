import { encodeUtf8, isAscii } from "../../bytes/encoding";
import { SOURCE_OF_OPTIONS } from "../echo/call";
import { expandedBytes } from "../echo/escapes";
import { replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { formatWordOf, printfCallOf, runsAfter, trialsOf } from "../writing/call";
import { eventsOf } from "../proof/runs";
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

export const printfPortableEscapes: FindingFixer = {
  kind: "finding",
  id: "printf-portable-escapes",
  action: "Write the escapes in octal",
  answers: ["printf-not-portable"],
  propose(evaluation, { site }) {
    const call = printfCallOf(evaluation, site);
    const word = call && formatWordOf(call);
    const chunks = word && chunksOf(word, "unquoted", call.place);
    if (
      !chunks ||
      valuesIn(chunks).some(({ split, joined }) => split || joined) ||
      /[*?[{~\r]/.test(unquotedOutline(word))
    )
      return undefined;
    const rewritten = wordOf(chunks.map(portable));
    const edits = [replace(word, call.place.write(rewritten))];
    const trials = rewritten === wordOf(chunks) ? undefined : trialsOf(call, edits);
    if (!trials || eventsOf(runsAfter(trials), "escape-unknown").length >= eventsOf(call.runs, "escape-unknown").length)
      return undefined;
    return { title: "Write the escapes in octal (every shell now expands them)", keepsBytes: false, edits };
  },
};
