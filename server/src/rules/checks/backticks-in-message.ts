import { textOf } from "../../bytes/source";
import { siteOver } from "../../preview/site-index";
import type { Substitution } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import { isBareName, isPunctuationInMessage, isQuotedName } from "../evidence/backticks";
import { asTyped } from "../evidence/blame";
import { type Around, around } from "../evidence/flat";
import { typedInvocationOf } from "../evidence/invocations";
import { nodesIn } from "../evidence/outline";
import type { Review, View } from "../review";
import type { Report, Rule } from "../rule";

/** The commands whose arguments a person reads. */
const TAKES_MESSAGE =
  /^(?:echo|printf|print|logger|read|git|gh|\w*(?:die|log|warn(?:ing)?|err(?:or)?|info|fail|fatal|abort|msg|note|say)(?:_\w+)?)$/i;

const TAKES_SQL = /^(?:mysql|mariadb|sqlite3)$/;
const HOLDS_MESSAGE = /(?:^|_)(?:msg|message|usage|help|hint|body|text|prompt)$/i;

function isPunctuation(part: Substitution, holder: Node, line: Around, view: View): boolean {
  if (holder.kind === "assignment") return HOLDS_MESSAGE.test(holder.name) && isPunctuationInMessage(part, line, view);
  if (holder.kind !== "simple") return false;
  const { name } = typedInvocationOf(holder);
  if (TAKES_SQL.test(name)) return isQuotedName(part, line);
  if (/^(?:git|gh)$/.test(name) && /[A-Za-z] $/.test(line.before) && isBareName(part, view)) return true;
  return TAKES_MESSAGE.test(name) && isPunctuationInMessage(part, line, view);
}

function* check({ script, outline, views: [view] }: Review): Iterable<Report> {
  if (!view || !script.source.text.includes("`")) return;
  for (const part of nodesIn(script, "substitution")) {
    const [quotes, , holder, outer] = part.backticks ? outline.ancestorsOf(part) : [];
    const command = holder?.kind === "assignment" ? outer : holder;
    if (quotes?.kind !== "double" || !holder || command?.kind !== "simple") continue;
    const line = around(textOf(quotes).slice(1, -1), part.start - quotes.start - 1, part.end - quotes.start - 1);
    if (!isPunctuation(part, holder, line, view)) continue;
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
