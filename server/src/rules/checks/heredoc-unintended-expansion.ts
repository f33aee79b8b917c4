import { textOf } from "../../bytes/source";
import type { HereDocSite } from "../../syntax/tree";
import { audienceOf } from "../evidence/audience";
import { isPunctuationInDocument } from "../evidence/backticks";
import { asTyped } from "../evidence/blame";
import { lostVariableIn } from "../evidence/generated-script";
import type { Review, View } from "../review";
import type { Report, Rule } from "../rule";

function proseThatRuns(site: HereDocSite, view: View): Report | undefined {
  const part = site.redirect.body.parts.find(
    (each) => each.kind === "substitution" && each.backticks && isPunctuationInDocument(each, view),
  );
  if (!part) return undefined;
  return {
    span: part,
    message: (who) =>
      `${who("run")} ${asTyped(part)} as a command, and its output replaces this text. Quote the delimiter, or escape the backticks.`,
  };
}

/** `$(CC)` in a Makefile that the script writes. */
function makeVariable(site: HereDocSite, view: View): Report | undefined {
  const part = site.redirect.body.parts.find((each) => /^\$\([A-Z][A-Z_]+\)$/.test(textOf(each)));
  const [run] = view.trace.sites.get(site)?.runs ?? [];
  if (!part || !run || !/[Mm]akefile(?:\.\w+)?$|\.mk$/.test(audienceOf(run.destination, view).file ?? ""))
    return undefined;
  const typed = asTyped(part);
  return {
    span: part,
    message: (who) =>
      `${who("run")} ${typed} as a command, so make never sees it. Write \\${typed}, or quote the delimiter.`,
  };
}

function lostVariable(site: HereDocSite, view: View): Report | undefined {
  const { parameter, definition } = lostVariableIn(site, view) ?? {};
  if (!parameter) return undefined;
  const typed = asTyped(parameter);
  return {
    span: parameter,
    related: definition && [{ span: definition, message: "The generated text sets it here" }],
    message: (who) =>
      `${who("expand")} ${typed} now, so the generated text does not keep it. Write \\${typed}, or quote the delimiter.`,
  };
}

function* check({ script, views: [view] }: Review): Iterable<Report> {
  for (const site of script.sites) {
    if (!view || site.kind !== "heredoc" || site.redirect.delimiter.quoted) continue;
    const report = proseThatRuns(site, view) ?? makeVariable(site, view) ?? lostVariable(site, view);
    if (report) yield { ...report, site };
  }
}

export const heredocUnintendedExpansion = {
  id: "heredoc-unintended-expansion",
  summary: "Backticks in a here-doc's prose run, or a generated script loses its own variables.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  yieldsTo: ["heredoc-unterminated"],
  check,
} as const satisfies Rule;
