import { type Span, textOf } from "../../bytes/source";
import { audienceOf } from "../evidence/audience";
import { newlinePlaceOf, shown } from "../evidence/blame";
import { eventsOf, type SiteRun, type View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

/** The count is only asked whether it is more than one, or the newline is taken off again. */
const ALLOWS_FOR_IT = /-(?:gt|le) "?1\b|-(?:ge|lt) "?2\b|> ?1\b|- ?1\b/;
const LOOK_BEHIND = 2000;
const LOOK_AHEAD = 160;

function isTestedForEmpty({ source, start }: Span, via: Span): boolean {
  const name = /^\$\{?(\w+)/.exec(textOf(via))?.[1];
  const value = String.raw`"?x?\$\{?${name ?? ""}\b[^\s\]]*`;
  const test = new RegExp(
    String.raw`-[nz] ${value}|\[ ${value} \]|${value} [!=]?= (?:""|''|"?x"? )|\$\{${name ?? ""}:\?`,
  );
  return name !== undefined && test.test(source.text.slice(Math.max(0, start - LOOK_BEHIND), start + LOOK_AHEAD));
}

function check({ site, run }: SiteRun, view: View): Report | undefined {
  if (site.kind === "heredoc" || (run.destination.kind !== "pipe" && run.destination.kind !== "input"))
    return undefined;
  const [reader] = audienceOf(run.destination, view).readers;
  if (reader?.name !== "wc" || run.output.at(-1)?.origin?.made !== "terminator") return undefined;
  if (eventsOf(run, "option-printed").length > 0) return undefined;
  if (ALLOWS_FOR_IT.test(site.source.text.slice(site.end, reader.command.end + LOOK_AHEAD))) return undefined;
  const found = { span: newlinePlaceOf(site), related: [{ span: reader.command, message: "wc reads it here" }] };
  const value = run.output.slice(0, -1);
  if (/^(?:-[cm]|--(?:bytes|chars))$/.test(reader.args.join(" ")))
    return { ...found, message: (who) => `${who("add")} a newline, so wc counts one more than ${shown(value)} has.` };
  const [only, more] = value;
  if (!/^(?:-l|--lines)$/.test(reader.args.join(" ")) || more || only?.kind === "known") return undefined;
  if (only?.via && isTestedForEmpty(site, only.via)) return undefined;
  return {
    ...found,
    message: (who) =>
      `${who("add")} a newline, so wc counts 1 line where ${only ? shown(value) : "the value"} is empty.`,
  };
}

export const newlineCounted = {
  id: "newline-counted",
  summary: "wc counts the newline that echo or <<< adds, so an empty list counts as 1.",
  level: "info",
  preset: "default",
  shellcheck: [2000],
  check: inEachRun(["echo", "herestring"], check),
} as const satisfies Rule;
