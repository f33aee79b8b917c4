import { insert } from "../edits";
import type { FindingFixer } from "../fixer";
import { worksAlone } from "../proof/alone";
import { happenedIn } from "../proof/runs";
import { ancestorsOf, placeOf } from "../writing/place";

/** The options of read that take the next word. */
const TAKES_ARGUMENT = /^-\w*[dinNptu]$/;

export const readLastLine: FindingFixer = {
  kind: "finding",
  id: "read-last-line",
  action: "Also read a last line that has no newline",
  answers: ["read-alters-input"],
  propose(evaluation, { command }) {
    if (command?.kind !== "simple" || command.redirects.length > 0) return undefined;
    const [loop] = ancestorsOf(evaluation.script, command);
    const losesLine = happenedIn(evaluation, command).some(
      (event) => event.kind === "read" && event.atEnd && event.input,
    );
    const place = placeOf(evaluation.script, command);
    if (loop?.kind !== "while" || loop.until || loop.condition.at(-1) !== command || !losesLine || !place)
      return undefined;
    const words = command.words.map((word) => (word.kind === "word" ? (word.plain ?? "") : ""));
    const names = words.filter(
      (word, index) => index > 0 && /^[A-Za-z]\w*$/.test(word) && !TAKES_ARGUMENT.test(words[index - 1] ?? ""),
    );
    // At the end of the input read empties its variables, so the loop ends on the next turn.
    const tested = names[0] ?? (words.includes("_") ? undefined : "REPLY");
    if (words[0] !== "read" || !tested) return undefined;
    const edits = [insert(command.end, place.write(` || [ -n "$${tested}" ]`))];
    if (!worksAlone(evaluation, command, edits)) return undefined;
    return { title: "Also take a last line that has no newline", keepsBytes: false, edits };
  },
};
