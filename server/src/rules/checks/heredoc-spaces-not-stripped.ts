import { textOf } from "../../bytes/source";
import type { HereDocSite } from "../../syntax/tree";
import { shownText, spanWithin } from "../evidence/blame";
import { bodyLinesOf } from "../evidence/terminators";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

function reportOn(site: HereDocSite): Report | undefined {
  const lines = bodyLinesOf(site.redirect).filter((line) => textOf(line).trim() !== "");
  const spaced = lines.filter((line) => textOf(line).startsWith(" "));
  const [first] = spaced;
  // Beside a line with no indent, or among lines with tabs, spaces are the text's own layout.
  if (!first || spaced.length * 2 < lines.length || lines.some((line) => /^\S/.test(textOf(line)))) return undefined;
  const text = textOf(first);
  return {
    span: spanWithin(first, 0, text.length - text.trimStart().length),
    site,
    related: [{ span: site.redirect, message: "The here-doc starts here" }],
    message: (who) => `<<- strips only tabs, so ${who("keep")} these spaces: ${shownText(text)}.`,
  };
}

function check({ script }: Review): Report[] {
  return script.sites.flatMap((site) =>
    site.kind === "heredoc" && site.redirect.stripsTabs ? (reportOn(site) ?? []) : [],
  );
}

export const heredocSpacesNotStripped = {
  id: "heredoc-spaces-not-stripped",
  summary: "<<- is used on a body that is indented with spaces.",
  level: "info",
  preset: "default",
  shellcheck: [],
  yieldsTo: ["heredoc-unterminated"],
  check,
} as const satisfies Rule;
