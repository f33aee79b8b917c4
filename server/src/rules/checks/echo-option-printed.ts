import { blameField } from "../evidence/blame";
import { isMeantAsOption } from "../evidence/echo-options";
import { flat } from "../evidence/flat";
import { isShellAware } from "../evidence/portability";
import { eventsOf, type SiteRun, type View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

function check(siteRun: SiteRun, view: View): Report | undefined {
  const { run } = siteRun;
  const field = eventsOf(run, "option-printed").find((event) => isMeantAsOption(event.field, run))?.field;
  if (!field || isShellAware(siteRun, view)) return undefined;
  const option = flat(field.text);
  const printed = run.fields.length > 1 ? `"${option} " before the text` : `"${option}"`;
  const newline = option.includes("n") ? ", and the newline too" : "";
  return {
    ...blameField(field, run.call),
    message: (who) => `${who("print")} ${printed}${newline}. printf does the same in every shell.`,
  };
}

export const echoOptionPrinted = {
  id: "echo-option-printed",
  summary: "A target prints -n, -e or -E as text.",
  level: "warning",
  preset: "default",
  shellcheck: [3036, 3037],
  check: inEachRun(["echo"], check),
} as const satisfies Rule;
