import { blame, shown } from "../evidence/blame";
import { isShellAware } from "../evidence/portability";
import { eventsOf, type SiteRun, type View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

function check(siteRun: SiteRun, view: View): Report | undefined {
  const [fault] = eventsOf(siteRun.run, "bad-format");
  if (!fault || isShellAware(siteRun, view)) return undefined;
  const { typed, why } = fault;
  const { output } = siteRun.run;
  const result = output.length > 0 ? `only ${shown(output)}` : "nothing";
  return {
    ...blame(siteRun, typed),
    message: (who) =>
      why === "option"
        ? `${who("take")} ${shown(typed)} for an option of printf, and nothing is printed. Put -- before the format.`
        : `${shown(typed)} is not a conversion, so ${who("print")} ${result}. Write %% for a percent sign.`,
  };
}

export const printfBadFormat = {
  id: "printf-bad-format",
  summary: "A printf format is invalid, or is taken for an option.",
  level: "error",
  preset: "default",
  shellcheck: [],
  yieldsTo: ["printf-data-in-format", "printf-not-portable"],
  check: inEachRun(["printf"], check),
} as const satisfies Rule;
