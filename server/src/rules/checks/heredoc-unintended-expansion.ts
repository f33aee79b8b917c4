import { type Span, textOf } from "../../bytes/source";
import type { HereDoc, HereDocSite, Parameter, Script, Substitution } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { asTyped, spanWithin } from "../evidence/blame";
import { type Around, around, GAP } from "../evidence/flat";
import { isDisplayed, routeOf, SHELL_PROGRAM, typedInvocationOf } from "../evidence/readers";
import type { Review, View } from "../review";
import type { Report, Rule } from "../rule";

/** Commands that are put in a text for their output. */
const ALWAYS_WANTED =
  /^(date|hostname|whoami|pwd|uname|basename|dirname|tput|logname|nproc|uptime|expr|seq|gettext|eval_gettext)$/;
const OFTEN_WANTED =
  /^(id|cat|echo|printf|ls|sed|[gm]?awk|e?grep|cut|tr|head|tail|wc|sort|find|which|readlink|realpath|stat|df|du|free|who|ps|arch|tty|getconf|getent|lsb_release|uuidgen|mktemp|openssl|base64|\w{2,6}sum|pkg-config|dpkg(-\w+)?)$/;
const ASKS_FOR_OUTPUT = /\||--version|\bgit (rev-|describe|log|config)/;
/** The words before a command that the reader is told about. */
const MENTION = /\b(run|running|use|using|type|try|call|execute|see|with|via|like|the|or|e\.g\.),? $/i;
const SQL =
  /\b(CREATE|SELECT|INSERT|GRANT|DROP|ALTER|USE|FROM|TABLE|DATABASE|NULL|KEY)\b|\b(create|drop|alter) (table|database)\b/;
const OWN_VARIABLE =
  /(?:^|[\s;(])(?:(\w{1,80})\+?=|(?:for|select|getopts \S{1,80}) (\w{1,80})\b|read((?: -\w{1,8}){0,4}(?: \w{1,80}){1,8}))/g;
const NGINX_DIRECTIVE = /^\s{0,80}(proxy_set_header|try_files|fastcgi_param|return 30\d|rewrite|log_format) /;
const NGINX_VARIABLE =
  /^(host|uri|args|scheme|remote_addr|request_uri|query_string|server_name|document_root|(http|proxy|fastcgi)_\w+)$/;

function lineAround({ source, start, end }: Span): Around {
  return around(source.text, start, end);
}

function isMentioned(substitution: Substitution, { trace }: View): boolean {
  const [command] = substitution.body;
  // A Markdown fence starts with an empty pair.
  if (!command) return true;
  const { before, after } = lineAround(substitution);
  const first = command.kind === "pipeline" ? command.stages[0] : command;
  const name = first?.kind === "simple" ? typedInvocationOf(first).name : GAP;
  if (ALWAYS_WANTED.test(name) || trace.functions.has(name)) return false;
  const code = textOf(substitution);
  if (!/\s/.test(code) && SQL.test(`${before} ${after}`) && !OFTEN_WANTED.test(name)) return true;
  if (name === GAP) return false;
  if (MENTION.test(before) && !code.includes("$")) return true;
  if (OFTEN_WANTED.test(name) || ASKS_FOR_OUTPUT.test(code)) return false;
  // A value after a label, or on a line of its own, is there for its output.
  const isValue = /[=:] {0,40}["']?$/.test(before) && !/^ +[a-z]/.test(after);
  return !isValue && /[A-Za-z]{2}/.test(before + after);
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

/** Where the text of a body first finishes a statement that gives each name a value. */
function definitionsIn({ body }: HereDoc): Map<string, Span> {
  const definitions = new Map<string, Span>();
  for (const part of body.parts) {
    if (part.kind !== "literal") continue;
    for (const { 0: whole, 1: assigned, 2: looped, 3: read, index } of textOf(part).matchAll(OWN_VARIABLE)) {
      const span = spanWithin(part, index + whole.length - whole.trimStart().length, index + whole.length);
      for (const name of (assigned ?? looped ?? read ?? "").split(" "))
        if (!definitions.has(name)) definitions.set(name, span);
    }
  }
  return definitions;
}

function lostVariable(site: HereDocSite, view: View, usesArguments: () => boolean): Report | undefined {
  const { body } = site.redirect;
  const parameters: Parameter[] = [];
  walk(body, (node) => {
    if (node.kind === "parameter" && !view.trace.variables.has(node.name)) parameters.push(node);
    return node.kind !== "substitution";
  });
  const [run] = view.trace.sites.get(site)?.runs ?? [];
  if (parameters.length === 0 || !run) return undefined;
  const route = routeOf(run.destination, view);
  const text = textOf(body);
  const hasShebang = /^\s{0,80}#! ?\//.test(text);
  if (!hasShebang && isDisplayed(route) && !route.file) return undefined;
  const isScript =
    hasShebang || /\.(ba)?sh$/.test(route.file ?? "") || route.readers.some(({ name }) => SHELL_PROGRAM.test(name));
  // One escaped dollar shows that the author tells the two scripts apart.
  const isUnaware = isScript && !text.includes("\\$");
  const isInFunction = view.outline.ancestorsOf(site.command).some(({ kind }) => kind === "function");
  const definitions = definitionsIn(site.redirect);
  const definitionOf = ({ name, start, source }: Parameter): Span | undefined => {
    const definition = definitions.get(name);
    // In `PATH=$PATH:…` the value is taken from this script on purpose, or works by luck.
    const isComplete =
      definition &&
      definition.end <= start &&
      /[\n;]/.test(source.text.slice(definition.end, Math.min(start, definition.end + 500)));
    const isCopy = definition && /^"?\$\{?(\w+)/.exec(lineAround(definition).after)?.[1] === name;
    return isComplete && !isCopy && name !== "PATH" ? definition : undefined;
  };
  const lost = parameters.find((parameter) => {
    const { name } = parameter;
    if (/^[1-9@*#?]$/.test(name)) {
      if (isScript && /\bawk .*\{[^}]*$/.test(lineAround(parameter).before)) return true;
      return isUnaware && (name === "?" || (hasShebang && !isInFunction && !usesArguments()));
    }
    if (NGINX_VARIABLE.test(name) && NGINX_DIRECTIVE.test(lineAround(parameter).before)) return true;
    return (
      (/^\s{0,80}<\?php/.test(text) && /^ = /.test(lineAround(parameter).after)) ||
      definitionOf(parameter) !== undefined
    );
  });
  if (!lost) return undefined;
  const definition = definitionOf(lost);
  return {
    span: lost,
    related: definition && [{ span: definition, message: "The generated text sets it here" }],
    message: (who) =>
      `${who("expand")} ${asTyped(lost)} now, so the generated text does not keep it. Write \\${asTyped(lost)}, or quote the delimiter.`,
  };
}

/** Whether the script reads its own arguments anywhere outside functions and here-docs. */
function readsArguments({ lines }: Script): boolean {
  let reads = false;
  for (const { commands } of lines) {
    walk(commands, (node) => {
      reads ||= node.kind === "parameter" && /^[1-9@*#]$/.test(node.name);
      return !reads && node.kind !== "function" && node.kind !== "heredoc";
    });
  }
  return reads;
}

function* check({ script, views: [view] }: Review): Iterable<Report> {
  let reads: boolean | undefined;
  for (const site of script.sites) {
    if (!view || site.kind !== "heredoc" || site.redirect.delimiter.quoted) continue;
    const report = proseThatRuns(site, view) ?? lostVariable(site, view, () => (reads ??= readsArguments(script)));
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
