import { textOf } from "../../bytes/source";
import type { HereDocSite, Substitution } from "../../syntax/tree";
import { asTyped } from "../evidence/blame";
import { aroundSpan, GAP } from "../evidence/flat";
import { lostVariableIn } from "../evidence/generated-script";
import { typedInvocationOf } from "../evidence/invocations";
import type { Review, View } from "../review";
import type { Report, Rule } from "../rule";

/** Commands that are put in a text for their output. */
const ALWAYS_WANTED =
  /^(date|hostname|whoami|pwd|uname|basename|dirname|tput|logname|nproc|uptime|expr|seq|gettext|eval_gettext)$/;
const OFTEN_WANTED =
  /^(id|cat|echo|printf|ls|sed|[gm]?awk|e?grep|cut|tr|head|tail|wc|sort|find|which|readlink|realpath|stat|df|du|free|who|ps|arch|tty|getconf|getent|lsb_release|uuidgen|mktemp|openssl|base64|\w{2,6}sum|pkg-config|dpkg(-\w+)?)$/;
const ASKS_FOR_OUTPUT = /\||version| -[vV]`|\bgit (rev-|describe|log|config)/;
/** The words before a command that the reader is told about. */
const MENTION = /\b(run|running|use|using|type|try|call|execute|see|with|via|like|the|or|e\.g\.|example|hint)[,:]? $/i;
const SQL =
  /\b(CREATE|SELECT|INSERT|GRANT|DROP|ALTER|USE|FROM|TABLE|DATABASE|NULL|KEY)\b|\b(create|drop|alter) (table|database)\b/;

function isMentioned(substitution: Substitution, { trace }: View): boolean {
  const [command] = substitution.body;
  // A Markdown fence starts with an empty pair.
  if (!command) return true;
  const { before, after } = aroundSpan(substitution);
  const first = command.kind === "pipeline" ? command.stages[0] : command;
  const name = first?.kind === "simple" ? typedInvocationOf(first).name : GAP;
  if (ALWAYS_WANTED.test(name) || trace.functions.has(name)) return false;
  const code = textOf(substitution);
  if (!/\s/.test(code) && SQL.test(`${before} ${after}`) && !OFTEN_WANTED.test(name)) return true;
  if (name === GAP) return false;
  if (MENTION.test(before) && !/\$|\||version/.test(code)) return true;
  if (OFTEN_WANTED.test(name) || ASKS_FOR_OUTPUT.test(code)) return false;
  // A value after a label, or on a line of its own, is there for its output.
  const isValue = /[=:] {0,40}["']?$/.test(before) && !/^ +[a-z]/.test(after);
  const isSetting = /^\s*[a-z_]+ $/.test(before) && /^;?$/.test(after);
  return !isValue && !isSetting && /[A-Za-z]{2}/.test(before + after);
}

function proseThatRuns(site: HereDocSite, view: View): Report | undefined {
  const part = site.redirect.body.parts.find(
    (each) => each.kind === "substitution" && each.backticks && isMentioned(each, view),
  );
  if (!part) return undefined;
  return {
    span: part,
    message: (who) =>
      `${who("run")} ${asTyped(part)} as a command, and its output replaces this text. Quote the delimiter, or escape the backticks.`,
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
    const report = proseThatRuns(site, view) ?? lostVariable(site, view);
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
