import { isAscii } from "../../bytes/encoding";
import { encloses } from "../../bytes/source";
import { DIALECTS } from "../../dialects/shells";
import type { Evaluation } from "../../evaluate/interpreter";
import type { Word } from "../../syntax/tree";
import { SOURCE_OF_OPTIONS } from "../echo/call";
import { expandedBytes } from "../echo/escapes";
import { withLostBackslashes } from "../echo/message";
import { replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { worksAlone } from "../proof/alone";
import { excerpt } from "../titles";
import { chunksOf, valuesIn } from "../writing/chunks";
import { type Nesting, placeOf } from "../writing/place";
import { inFormat, quoted } from "../writing/quoting";

function spellingOf({ targets }: Evaluation, bytes: string): string | undefined {
  // No argument can hold a NUL; to read -d, an empty one stands for it.
  if (bytes.includes("\0")) return bytes === "\0" ? "''" : undefined;
  // As a character in the script, a byte beyond ASCII would be saved as other bytes.
  if (!isAscii(bytes)) return undefined;
  if (targets.shells.every((shell) => DIALECTS[shell].language.features.has("ansi-strings"))) {
    return `$'${inFormat(bytes).replaceAll("%%", "%").replaceAll("'", "\\'")}'`;
  }
  // `$(…)` would strip a final newline, so that one is typed as it is.
  const [, head = "", newlines = ""] = /^([^]*[^\n]|)(\n*)$/.exec(bytes) ?? [];
  if (!/[\0-\x1f]/.test(head)) return quoted(bytes);
  return `"$(printf ${quoted(inFormat(head))})${newlines}"`;
}

function meantBy(word: Word, place: Nesting): string | undefined {
  const chunks = chunksOf(word, "unsplit", place, withLostBackslashes(word));
  const typed = chunks && valuesIn(chunks).length === 0 ? chunks[0]?.text : undefined;
  return typed && /^[ -~]{1,80}$/.test(typed) ? expandedBytes(typed, SOURCE_OF_OPTIONS) : undefined;
}

export const realDelimiter: FindingFixer = {
  kind: "finding",
  id: "real-delimiter",
  action: "Write the character that the escape spells",
  answers: ["literal-delimiter"],
  propose(evaluation, { command, span }) {
    if (command?.kind !== "simple") return undefined;
    const holder = [...command.assignments, ...command.words].find((each) => encloses(each, span));
    const word = holder?.kind === "assignment" ? holder.value : holder;
    const place = placeOf(evaluation.script, command);
    if (word?.kind !== "word" || !place) return undefined;
    const [, option = "", meant] = /^(-\w*d)?([^]*)$/.exec(meantBy(word, place) ?? "") ?? [];
    const spelling = meant && (holder === word || meant !== "\0") ? spellingOf(evaluation, meant) : undefined;
    if (!spelling) return undefined;
    const edits = [replace(word, place.write(option ? `${option} ${spelling}` : spelling))];
    if (!worksAlone(evaluation, command, edits)) return undefined;
    return { title: `Split at the character that ${excerpt(span)} spells`, keepsBytes: false, edits };
  },
};
