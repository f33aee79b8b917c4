import type { Simple } from "../../syntax/tree";
import { calledFrom, shown } from "../evidence/blame";
import { flat } from "../evidence/flat";
import { hasOption, typedInvocationOf } from "../evidence/invocations";
import type { View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

const MAY_HOLD_NUL = /\\0|0\b|\s-\w*[zZ]|nul|zero|\/proc\/|\/dev\//i;

/** Whether unknown input is text. A here-doc or here-string never holds a NUL, whatever its gaps are. */
function readsText(read: Simple, { trace }: View): boolean {
  const input = read.redirects.findLast(
    (redirect) => !redirect.descriptor && (redirect.kind !== "redirect" || redirect.operator === "<"),
  );
  if (!input || hasOption(typedInvocationOf(read), "nNu")) return false;
  if (input.kind !== "redirect") return true;
  const { text } = input.target;
  return !MAY_HOLD_NUL.test(text) && !text.split(/[^\w-]+/).some((word) => trace.functions.has(word));
}

function* check(view: View): Iterable<Report> {
  for (const { event, call } of view.happenings("read")) {
    const { at: command, delimiter, failureExits, atEnd, input } = event;
    if (!failureExits || !delimiter || !/^\0?$/.test(flat(delimiter.text))) continue;
    if (!atEnd && (input !== undefined || !readsText(command, view))) continue;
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
