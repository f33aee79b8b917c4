import { encloses, shownText, type Span } from "../../bytes/source";
import { gapsOf } from "../../bytes/text";
import { excerpt } from "../../preview/visible";
import { lineEndOf } from "../../syntax/scanning";
import type { Literal } from "../../syntax/tree";
import { holesIn } from "../evidence/holes";
import { nodesIn } from "../evidence/outline";
import { isFreeExpression, isJsonExpression, resultsOf } from "../readers/expressions";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

/** These hold no apostrophe, as a rule, so single quotes keep them whole. */
const PLAIN_JSON = /^toJSON\(\s*(?:needs|matrix|steps|job|runner|strategy)\b/i;
const STORED = /^(?:secrets|vars|(?:github\.event\.)?inputs|(?:steps|needs)\.[\w-]+\.outputs)\.[\w-]+$/;
const NAMED_JSON = /[._-]json$/i;
/** What follows a value that is read as JSON just as it stands. */
const READ_AS_JSON = /^"?\s*(?:\|\s*jq(?![\w-])(?!.*\s(?:-\w*R|--raw-input))|>\s*\S+\.json["']?\s*(?:$|[;&]))/;

/** A secret, an input or an output whose name or use says that it is JSON. */
function isStoredJson(expression: string, { source: { text }, start, end }: Span): boolean {
  const after = text.slice(end, lineEndOf(text, end));
  if (!STORED.test(expression) || !/\becho\s+(?:-\w+\s+)?"?$/.test(text.slice(Math.max(0, start - 20), start)))
    return false;
  return READ_AS_JSON.test(after) || (NAMED_JSON.test(expression) && !/base64|b64/i.test(expression + after));
}

function hazardOf(expression: string, literal: Literal, hole: Span): string | undefined {
  const isSingle = literal.made === "single-quoted";
  const removal = "the shell removes its quotes, and expands what is in it";
  if (/^toJSON\(/i.test(expression)) {
    if (literal.made === "document" || !isJsonExpression(expression)) return undefined;
    if (!isSingle) return removal;
    return PLAIN_JSON.test(expression) ? undefined : "an apostrophe in it ends the quotes, and the rest runs as code";
  }
  if (resultsOf(expression).some(isFreeExpression))
    return `${isSingle ? "an apostrophe" : "a quote, a $ or a backtick"} in it is read as code`;
  return !isSingle && literal.made !== "document" && isStoredJson(expression, hole) ? removal : undefined;
}

/** The expression that `env.NAME` was given, which the name of its gap tells where it is printed. */
function behind(typed: string, [view]: Review["views"]): string | undefined {
  const start = `\${{ ${typed} }}: `;
  const gaps = view?.runs.flatMap(({ run }) => gapsOf(run.output)) ?? [];
  return gaps.find(({ name }) => name.startsWith(start))?.name.slice(start.length);
}

function* check({ script, views }: Review): Iterable<Report> {
  if (!script.source.within) return;
  const quoted = script.sites.flatMap((site) =>
    site.kind === "heredoc" && site.redirect.delimiter.quoted ? site.redirect.body : [],
  );
  for (const literal of nodesIn(script, "literal")) {
    for (const hole of quoted.some((body) => encloses(body, literal)) ? [] : holesIn(literal)) {
      const [, typed] = /^\$\{\{\s*([^]*?)\s*\}\}$/.exec(shownText(hole)) ?? [];
      const expression = (typed?.startsWith("env.") && behind(typed, views)) || typed;
      const hazard = expression && hazardOf(expression, literal, hole);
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
