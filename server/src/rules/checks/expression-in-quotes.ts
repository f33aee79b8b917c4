import { encloses, shownText } from "../../bytes/source";
import { excerpt } from "../../preview/visible";
import type { Literal } from "../../syntax/tree";
import { holesIn } from "../evidence/holes";
import { nodesIn } from "../evidence/outline";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

const FREE_TEXT =
  /^(?:github\.head_ref|github\.event\.[\w.*[\]]*\b(?:title|body|message|description|page_name|head\.(?:ref|label)|head_branch|(?:author|committer)\.(?:name|email)|release\.name)|(?:(?:github\.event\.)?inputs|(?:steps|needs)\.[\w-]+\.outputs)\.(?:[\w-]*[_-])?(?:title|body|message|notes|changelog|description))$/i;
/** These hold no apostrophe, as a rule, so single quotes keep them whole. */
const PLAIN_JSON = /^toJSON\(\s*(?:needs|matrix|steps|job|runner|strategy)\b/i;
/** The JSON of these has no quote. */
const BARE_JSON =
  /^toJSON\(.*(?:[=!]=|\b(?:contains|startsWith|endsWith)\(|\.(?:number|id|draft|merged|prerelease)\s*\))/i;

function hazardOf(expression: string, literal: Literal): string | undefined {
  if (/^toJSON\(/i.test(expression)) {
    if (literal.made === "document" || BARE_JSON.test(expression)) return undefined;
    if (literal.made !== "single-quoted") return "the shell removes its quotes, and expands what is in it";
    return PLAIN_JSON.test(expression) ? undefined : "an apostrophe in it ends the quotes, and the rest runs as code";
  }
  const isFree = expression.split("||").some((side) => FREE_TEXT.test(side.trim()));
  return isFree
    ? `${literal.made === "single-quoted" ? "an apostrophe" : "a quote, a $ or a backtick"} in it is read as code`
    : undefined;
}

function* check({ script }: Review): Iterable<Report> {
  if (!script.source.within) return;
  const quoted = script.sites.flatMap((site) =>
    site.kind === "heredoc" && site.redirect.delimiter.quoted ? site.redirect.body : [],
  );
  for (const literal of nodesIn(script, "literal")) {
    for (const hole of quoted.some((body) => encloses(body, literal)) ? [] : holesIn(literal)) {
      const [, expression] = /^\$\{\{\s*([^]*?)\s*\}\}$/.exec(shownText(hole)) ?? [];
      const hazard = expression && hazardOf(expression, literal);
      if (hazard)
        yield {
          span: hole,
          message: () =>
            `GitHub pastes ${excerpt(shownText(hole), 60)} into the script as text, so ${hazard}. Pass it in env.`,
        };
    }
  }
}

export const expressionInQuotes = {
  id: "expression-in-quotes",
  summary: "A workflow pastes free text or JSON into the script with ${{ }}.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: check,
} as const satisfies Rule;
