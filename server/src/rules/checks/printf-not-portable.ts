import { blame, shown } from "../evidence/blame";
import { flat } from "../evidence/flat";
import { isShellAware } from "../evidence/portability";
import { type EventOf, eventsOf, type SiteRun, type View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

/** What some shells add to POSIX. Anything else that a shell lacks is a mistake in all of them. */
const EXTRA_CONVERSION =
  /^%[-+ #'\d.*$]{0,24}[qQ(]|^%(\d{1,4}\$|')|^%[-+ #\d.*]{0,24}([aAF]|[lhjzL]{1,2}[diouxXfeg]?)$/;

/** `\x` and `\u` without their digits are unknown also where the shell has them. */
function isLacked({ context, typed }: EventOf<"escape-unknown">, { trace }: View): boolean {
  const { formatEscapes, argumentEscapes } = trace.dialect.printing.printf;
  const { hex, unicode } = context === "format" ? formatEscapes : argumentEscapes;
  const letter = flat(typed).charAt(1);
  if (context === "$'") return false;
  if (letter === "x") return hex === "none";
  if (/[uU]/.test(letter)) return unicode === "none";
  return (context === "format" ? /[eE"'?]/ : /[eE]/).test(letter);
}

function lackedEscape(siteRun: SiteRun, view: View): Report | undefined {
  const typed = eventsOf(siteRun.run, "escape-unknown").find((event) => isLacked(event, view))?.typed;
  if (!typed) return undefined;
  const advice = /\w/.test(flat(typed))
    ? "Octal escapes such as \\033 work in every shell."
    : "Leave out the backslash.";
  return {
    ...blame(siteRun, typed),
    message: (who) =>
      `${who("lack")} the escape ${shown(typed)}, and the output is ${shown(siteRun.run.output)}. ${advice}`,
  };
}

function lackedSyntax(siteRun: SiteRun, { trace }: View): Report | undefined {
  const { run } = siteRun;
  const option = run.fields[0]?.text ?? [];
  const assigns = run.provider === "builtin" && trace.dialect.printing.printf.assigns;
  if (!assigns && flat(option) === "-v" && run.fields.length > 2) {
    return { ...blame(siteRun, option), message: (who) => `${who("lack")} the option "-v", so no variable is set.` };
  }
  const typed = eventsOf(run, "bad-format").find((fault) => EXTRA_CONVERSION.test(flat(fault.typed)))?.typed;
  if (!typed) return undefined;
  return {
    ...blame(siteRun, typed),
    message: (who) => `${who("lack")} the conversion ${shown(typed)}, so printf fails.`,
  };
}

function check(siteRun: SiteRun, view: View): Report | undefined {
  const report = lackedSyntax(siteRun, view) ?? lackedEscape(siteRun, view);
  return report && !isShellAware(siteRun, view) ? report : undefined;
}

export const printfNotPortable = {
  id: "printf-not-portable",
  summary: "A target's printf lacks an escape, conversion or option.",
  level: "warning",
  preset: "default",
  shellcheck: [3045, 3050],
  yieldsTo: ["printf-data-in-format"],
  check: inEachRun(["printf"], check),
} as const satisfies Rule;
