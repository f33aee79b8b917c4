import { encloses, textOf } from "../../bytes/source";
import type { Known } from "../../bytes/text";
import { originOf, shown, textSpanOf } from "../evidence/blame";
import { alternativesIfAny, type Around, around, flat, hasByte, isBetweenQuotes, slicerOf } from "../evidence/flat";
import { ENVIRONMENT_NAME } from "../evidence/generated-script";
import { isDisplayed, isSavedAsProse, audienceOf } from "../evidence/audience";
import type { SiteRun, View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

const EXPANSION = /\$(?:\{([A-Za-z_]\w{0,80})\}|([A-Za-z_]\w{0,80}))/g;
const CODE = /\w=|[|`]|; (do|then)\b|&&|\$\(|(^|: )\s{0,80}(#|(export|eval|source|exec|cd|if|for|echo|\.) )/;
/** The message is about the variable, not about its value. */
const NAMES_A_VARIABLE =
  /\b(set|unset|empty|(un)?defined?|variables?|environment|env|export|literal(ly)?|placeholders?|use)\b/i;
const MAX_EXPANSIONS = 64;

function isMessage(line: Around): boolean {
  const whole = `${line.before} ${line.after}`;
  return !isBetweenQuotes(line) && !CODE.test(whole) && !NAMES_A_VARIABLE.test(whole);
}

function holdsQuotedDollar({ origin, bytes }: Known): boolean {
  return origin?.made === "single-quoted" && bytes.includes("$");
}

function check({ site, run }: SiteRun, view: View): Report | undefined {
  for (const text of alternativesIfAny(run.output, holdsQuotedDollar)) {
    if (!hasByte(text, "$")) continue;
    const audience = audienceOf(run.destination, view);
    if (!isDisplayed(audience) && !isSavedAsProse(audience)) return undefined;
    const bytes = flat(text);
    const cut = slicerOf(text);
    const matches = [...bytes.matchAll(EXPANSION)].slice(0, MAX_EXPANSIONS);
    for (const { 0: expansion, 1: braced, 2: bare, index } of matches) {
      const name = braced ?? bare ?? "";
      if (!view.trace.variables.has(name) || ENVIRONMENT_NAME.test(name)) continue;
      const typed = cut(index, index + expansion.length);
      const span = originOf(typed);
      if (!span || typed[0]?.origin?.made !== "single-quoted") continue;
      // `echo '$name is' "$name"` is a label and its value.
      const isLabel = text.some(
        ({ via }) => via && via.end - via.start <= name.length + 3 && textOf(via).replace(/[${}]/g, "") === name,
      );
      if (isLabel || !isMessage(around(bytes, index, index + expansion.length))) continue;
      return {
        span,
        oncePer: encloses(textSpanOf(site), span) ? site : span,
        related: encloses(textSpanOf(site), span) ? [] : [{ span: site, message: "It is printed here" }],
        message: (who) => `In single quotes, ${who("print")} ${shown(typed)} and not the variable's value.`,
      };
    }
  }
  return undefined;
}

export const singleQuotedExpansion = {
  id: "single-quoted-expansion",
  summary: "A message shows $name, a variable of this script, unexpanded.",
  level: "info",
  preset: "default",
  shellcheck: [2016],
  check: inEachRun(["echo", "printf", "print", "herestring"], check),
} as const satisfies Rule;
