import type { Simple } from "../../syntax/tree";
import { calledFrom, shown } from "../evidence/blame";
import { flat } from "../evidence/flat";
import { hasOption, typedInvocationOf } from "../evidence/readers";
import type { View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

/** A here-doc or here-string never holds a NUL, whatever its gaps are. */
function readsDocument({ redirects }: Simple): boolean {
  return redirects.some(({ kind, descriptor }) => kind !== "redirect" && !descriptor);
}

function* check(view: View): Iterable<Report> {
  for (const { event, call } of view.happenings("read")) {
    const { at: command, delimiter, failureExits, atEnd, input } = event;
    if (!failureExits || !delimiter || !/^\0?$/.test(flat(delimiter.text))) continue;
    if (!atEnd && (input !== undefined || !readsDocument(command) || hasOption(typedInvocationOf(command), "nNu")))
      continue;
    yield {
      span: command.words[0] ?? command,
      related: calledFrom(call),
      command,
      message: (who) =>
        `read finds no ${shown("\0")} and fails, so under set -e ${who("end")} the script here. Add "|| true".`,
    };
  }
}

export const readEndsScript = {
  id: "read-ends-script",
  summary: "read -d '' meets the end of its input under set -e.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: inEachShell(check),
} as const satisfies Rule;
