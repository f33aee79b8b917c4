import type { Simple } from "../../syntax/tree";
import { calledFrom, shown } from "../evidence/blame";
import type { Outline } from "../evidence/outline";
import type { View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

/** `while read …; do` skips its body when read fails, and `|| [ -n "$line" ]` would stand in between. */
function decidesLoop(read: Simple, outline: Outline): boolean {
  const parent = outline.parentOf(read);
  return parent?.kind === "while" && !parent.until && parent.condition.at(-1) === read;
}

function* check(view: View): Iterable<Report> {
  for (const { event, call } of view.happenings("read")) {
    const { at: command, input, droppedBackslashes, atEnd } = event;
    if (!input) continue;
    const place = { span: command.words[0] ?? command, related: calledFrom(call), command };
    if (droppedBackslashes) {
      yield { ...place, message: (who) => `Without -r, ${who("drop")} the backslashes of ${shown(input)}.` };
    } else if (atEnd && decidesLoop(command, view.outline)) {
      const ending = event.delimiter ? "delimiter" : "newline";
      yield {
        ...place,
        message: (who) => `No ${ending} follows ${shown(input)}, so ${who("end")} the loop without it.`,
      };
    }
  }
}

export const readAltersInput = {
  id: "read-alters-input",
  summary: "read drops backslashes, or the last line of known input.",
  level: "info",
  preset: "default",
  shellcheck: [2162],
  check: inEachShell(check),
} as const satisfies Rule;
