import { textOf } from "../../bytes/source";
import { siteOver } from "../../preview/site-index";
import { isPunctuationInMessage } from "../evidence/backticks";
import { asTyped } from "../evidence/blame";
import { around } from "../evidence/flat";
import { typedInvocationOf } from "../evidence/invocations";
import { nodesIn } from "../evidence/outline";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

/** The commands whose arguments a person reads. */
const TAKES_MESSAGE =
  /^(?:echo|printf|print|logger|git|gh|\w*(?:die|log|warn(?:ing)?|err(?:or)?|info|fail|fatal|abort|msg|note|say)(?:_\w+)?)$/i;

function* check({ script, outline, views: [view] }: Review): Iterable<Report> {
  if (!view || !script.source.text.includes("`")) return;
  for (const part of nodesIn(script, "substitution")) {
    const [quotes, , command] = part.backticks ? outline.ancestorsOf(part) : [];
    if (quotes?.kind !== "double" || command?.kind !== "simple" || !TAKES_MESSAGE.test(typedInvocationOf(command).name))
      continue;
    const { before, after } = around(
      textOf(quotes).slice(1, -1),
      part.start - quotes.start - 1,
      part.end - quotes.start - 1,
    );
    if (!isPunctuationInMessage(part, { before, after }, view)) continue;
    const site = siteOver(script, command.words[0]?.start ?? command.start)?.site;
    yield {
      span: part,
      command,
      site: site?.command === command ? site : undefined,
      oncePer: quotes,
      message: (who) =>
        `${who("run")} ${asTyped(part)} as a command, and its output replaces this text. Escape the backticks, or use single quotes.`,
    };
  }
}

export const backticksInMessage = {
  id: "backticks-in-message",
  summary: "Backticks that are meant as punctuation run inside double quotes.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: check,
} as const satisfies Rule;
