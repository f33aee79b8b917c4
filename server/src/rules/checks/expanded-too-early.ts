import { type Span, textOf } from "../../bytes/source";
import { gapsOf } from "../../bytes/text";
import { excerpt } from "../../preview/visible";
import { baseName } from "../../syntax/paths";
import type { Parameter, Simple, Site, Substitution } from "../../syntax/tree";
import { type Node, walk } from "../../syntax/walk";
import { unwrapTyped } from "../../syntax/wrappers";
import { audienceOf } from "../evidence/audience";
import { asTyped, firstCarrier } from "../evidence/blame";
import { aroundSpan, flat, GAP } from "../evidence/flat";
import { ownVariableIn } from "../evidence/generated-script";
import { programOf, typedInvocationOf } from "../evidence/invocations";
import type { SiteRun, View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

const START_UP_FILE =
  /(?:^|\/)(?:\.(?:bashrc|bash_profile|bash_login|profile|zshrc|zshenv|zprofile|kshrc)|etc\/(?:profile|bash\.bashrc|bashrc|profile\.d\/[^/]+))$/;
/** The options of ssh that take a value. */
const VALUED = /^-\w*[BbcDEeFIiJLlmOopQRSWw]$/;

function expansionsIn(root: Node | readonly Node[]): (Parameter | Substitution)[] {
  const found: (Parameter | Substitution)[] = [];
  walk(root, (node) => {
    if (node.kind !== "parameter" && node.kind !== "substitution") return true;
    found.push(node);
    return false;
  });
  return found;
}

function textNodesOf(site: Site): readonly Node[] {
  if (site.kind === "heredoc") return [site.redirect.body];
  return site.kind === "herestring" ? [site.redirect.word] : site.command.words;
}

/** `$PATH` in a line that adds to `PATH`. */
function extendsItself(part: Span): boolean {
  const name = /^\$\{?(\w*PATH)\b/.exec(textOf(part))?.[1];
  const { before, after } = aroundSpan(part);
  const value = name && new RegExp(`[\\s"'>]${name}=(.*)`).exec(` ${before}`)?.[1];
  return value !== undefined && (value.includes(":") || /^[\\"]*:/.test(after));
}

function frozen({ site, run }: SiteRun, view: View): Report | undefined {
  const { file } = audienceOf(run.destination, view);
  if (!START_UP_FILE.test(file ?? "")) return undefined;
  // The line may have been put together in a variable.
  const carried = gapsOf(run.output).flatMap((gap) => (/PATH/.test(gap.name) ? (firstCarrier(gap) ?? []) : []));
  const isQuotedLine = (each: Span): boolean => /=.*PATH=/.test(aroundSpan(each).before);
  const part = [...expansionsIn(textNodesOf(site)), ...carried.filter(isQuotedLine)].find(extendsItself);
  if (!part) return undefined;
  const name = excerpt(baseName(file ?? "").replaceAll(GAP, "…"));
  return {
    span: part,
    message: (who) =>
      `${who("expand")} ${asTyped(part)} now, so ${name} keeps today's value for good. Write \\${asTyped(part)}.`,
  };
}

function local(nodes: readonly Node[], { trace }: View): Report | undefined {
  const part = expansionsIn(nodes).find(
    (each) => (each.kind === "parameter" && each.name === "HOME") || extendsItself(each),
  );
  if (!part || trace.variables.has("HOME")) return undefined;
  return {
    span: part,
    message: (who) =>
      `${who("expand")} ${asTyped(part)} here, before ssh runs, so the other machine gets this one's value. Write \\${asTyped(part)}.`,
  };
}

/** The words after the host's name. */
function remoteWords(command: Simple): Node[] {
  const words = command.words.slice(unwrapTyped(command).index + 1);
  let at = 0;
  for (let word = words[at]; word && /^-|^"?\$\{?\w*(?:opt|arg|flag)/i.test(textOf(word)); word = words[at])
    at += VALUED.test(textOf(word)) ? 2 : 1;
  // Where an option's value may be the next word, the host is not certain.
  return words.slice(at + 1).some((word, index) => index === 0 && textOf(word).startsWith("-"))
    ? []
    : words.slice(at + 1);
}

/** `ssh web "for f in *; do echo $f; done"`, and the same after `sh -c`. */
function* ownVariables(view: View): Iterable<Report> {
  for (const { event } of view.happenings("command")) {
    const { at: command, fields, runs } = event;
    const code = runs === "program" ? fields.findLast(({ word }) => /^"[^]*[;&\n]/.test(textOf(word))) : undefined;
    const word = code && command.words.find((each) => each === code.word);
    const quotes = word?.kind === "word" ? word.parts[0] : undefined;
    if (!code || quotes?.kind !== "double") continue;
    const [shell, option] = [2, 1].map((back) => flat(fields[fields.indexOf(code) - back]?.text ?? []));
    const isCode = programOf(fields) === "ssh" || (/^-\w*c$/.test(option ?? "") && /(?:sh|su)$/.test(shell ?? ""));
    const { parameter, definition } = (isCode && ownVariableIn(quotes, view)) || {};
    if (!parameter || !definition) continue;
    const typed = asTyped(parameter);
    yield {
      span: parameter,
      command,
      related: [{ span: definition, message: "The other shell sets it here" }],
      message: (who) => `${who("expand")} ${typed} here, before the other shell has set it. Write \\${typed}.`,
    };
  }
}

function* check(view: View): Iterable<Report> {
  const { text } = view.script.source;
  if (/\bssh\b|(?:sh|su) -\w*c "/.test(text)) yield* ownVariables(view);
  if (!/PATH\b|HOME\b/.test(text)) return;
  for (const siteRun of view.runs) {
    const { site, run } = siteRun;
    if (!/^(?:file|pipe|input)$/.test(run.destination.kind)) continue;
    const [reader] = audienceOf(run.destination, view).readers;
    const runsIt =
      reader?.name === "ssh" &&
      reader.command.kind === "simple" &&
      remoteWords(reader.command).every((word) => /sh\b|^["']?(?:-|sudo)/.test(textOf(word)));
    const report = runsIt ? local(textNodesOf(site), view) : frozen(siteRun, view);
    if (report) yield { ...report, site };
  }
  for (const { event } of view.happenings("command")) {
    const report =
      event.runs === "program" && programOf(event.fields) === "ssh" ? local(remoteWords(event.at), view) : undefined;
    if (report && typedInvocationOf(event.at).name === "ssh") yield { ...report, command: event.at };
  }
}

export const expandedTooEarly = {
  id: "expanded-too-early",
  summary: "$PATH is frozen into a start-up file, or $HOME for a remote shell is the local one.",
  level: "warning",
  preset: "default",
  shellcheck: [2029, 2087],
  check: inEachShell(check),
} as const satisfies Rule;
