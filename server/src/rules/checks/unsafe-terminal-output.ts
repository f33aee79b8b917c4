import { blame, shown } from "../evidence/blame";
import { isData } from "../evidence/gaps";
import { eventsOf, type SiteRun } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

function check(siteRun: SiteRun): Report | undefined {
  const { run } = siteRun;
  const data = eventsOf(run, "gap-unescaped").find(({ context, gap }) => context !== "format" && isData(gap))?.gap;
  if (!data || run.destination.kind === "discarded") return undefined;
  return {
    ...blame(siteRun, [data]),
    message: (who) =>
      `${who("expand")} escapes in ${shown([data])}, so "\\033" in it becomes ${shown("\x1b")} and can control the terminal.`,
  };
}

export const unsafeTerminalOutput = {
  id: "unsafe-terminal-output",
  summary: "A gap passes through echo -e or %b.",
  level: "warning",
  preset: "strict",
  shellcheck: [],
  yieldsTo: ["echo-mangles-data"],
  check: inEachRun(["echo", "printf", "print"], check),
} as const satisfies Rule;
