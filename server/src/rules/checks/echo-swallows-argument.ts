import { blameField, shown } from "../evidence/blame";
import { isRuledOut } from "../evidence/conditions";
import { isMeantAsOption } from "../evidence/echo-options";
import { eventsOf, type SiteRun, type View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

function check(siteRun: SiteRun, view: View): Report | undefined {
  const { run } = siteRun;
  const field = eventsOf(run, "option").find((event) => !isMeantAsOption(event.field, run))?.field;
  if (!field || isRuledOut(field.text, siteRun, view)) return undefined;
  return {
    ...blameField(field, run.call),
    message: (who) => `${who("take")} ${shown(field.text)} for an option of echo, so it is not printed.`,
  };
}

export const echoSwallowsArgument = {
  id: "echo-swallows-argument",
  summary: "echo takes a value for an option, and does not print it.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: inEachRun(["echo"], check),
} as const satisfies Rule;
