import { lineOf, type Span, textOf } from "../../bytes/source";
import type { HereDoc, HereDocSite } from "../../syntax/tree";
import { shownText } from "../evidence/blame";
import { endingOf, type NearMiss, nearMissOf } from "../evidence/terminators";
import { codeOf } from "../evidence/payload";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

function flawOf({ before, after, word }: NearMiss, { stripsTabs, delimiter }: HereDoc): string {
  if (textOf(word) !== delimiter.value) return `it is not exactly ${shownText(delimiter.value)}`;
  if (stripsTabs ? /[^\t]/.test(before) : before !== "") {
    return stripsTabs ? "<<- strips only tabs" : "it is indented, and only <<- strips tabs";
  }
  return `${shownText(after)} follows the delimiter`;
}

function sharedTerminator(site: HereDocSite, terminator: Span): Report | undefined {
  const { swallowed } = endingOf(site.redirect);
  if (!swallowed) return undefined;
  return {
    span: site.redirect,
    site,
    related: [{ span: swallowed, message: "This here-doc has the same delimiter" }],
    message: (who) =>
      `This here-doc has no terminator of its own: ${who("end")} it on line ${lineOf(terminator)}, with that of line ${lineOf(swallowed)}.`,
  };
}

function reportOn(site: HereDocSite): Report | undefined {
  const { redirect } = site;
  const { delimiter, terminator } = redirect;
  // A carriage return in the delimiter is carriage-return's finding.
  if (delimiter.value.endsWith("\r")) return undefined;
  const miss = nearMissOf(redirect);
  if (!miss) {
    if (terminator) return sharedTerminator(site, terminator);
    return {
      span: redirect,
      site,
      message: (who) => `No line is exactly ${shownText(delimiter.value)}, so ${who("take")} all that follows as text.`,
    };
  }
  const extent = terminator ? `the code up to line ${lineOf(terminator)}` : "all that follows";
  return {
    span: miss.line,
    site,
    related: [{ span: redirect, message: "The here-doc starts here" }],
    message: (who) =>
      `${shownText(textOf(miss.line))} does not end the here-doc: ${flawOf(miss, redirect)}. So ${who("take")} ${extent} as text.`,
  };
}

function check({ script }: Review): Report[] {
  const reports = script.sites.flatMap((site) => (site.kind === "heredoc" ? (reportOn(site) ?? []) : []));
  const end = reports.length > 0 ? codeOf(script).length : 0;
  return reports.filter(({ site }) => site && site.start < end);
}

export const heredocUnterminated = {
  id: "heredoc-unterminated",
  summary: "A here-doc has no terminator, or a near miss swallows code.",
  level: "error",
  preset: "default",
  shellcheck: [1039, 1040, 1041, 1042, 1043, 1044, 1118],
  check,
} as const satisfies Rule;
