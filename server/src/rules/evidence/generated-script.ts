import { type Span, textOf } from "../../bytes/source";
import type { DoubleQuoted, HereDocSite, Parameter, Part, Script } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import type { View } from "../review";
import { spanWithin } from "./blame";
import { aroundSpan } from "./flat";
import { SHELL_PROGRAM } from "./invocations";
import { isDisplayed, audienceOf } from "./audience";

/** An expansion in a here-doc that was meant for the text's own reader. */
export interface LostVariable {
  readonly parameter: Parameter;
  /** Where the text sets it. */
  readonly definition: Span | undefined;
}

/** What kind of text a here-doc writes. */
interface Generated {
  readonly text: string;
  readonly hasShebang: boolean;
  readonly isScript: boolean;
  /** One escaped dollar shows that the author tells the two scripts apart. */
  readonly escapesDollars: boolean;
}

const DEFINITION =
  /(?:^|[\s;(])(\w{1,80})\+?=|\b(?:for|select) (\w{1,80}) in\b|\bgetopts \S{1,80} (\w{1,80})|(?:^|[;=|] ?|while |\t| {2})read((?: -\w{1,8}| "[^"]{0,80}"){0,4}(?: \w{1,80}){1,8})/gm;
export const ENVIRONMENT_NAME =
  /^(PATH|HOME|USER|LOGNAME|SHELL|PWD|LANG|TERM|HOSTNAME|DISPLAY|TMPDIR|LD_LIBRARY_PATH)$/;
const NGINX_DIRECTIVE = /(^|[{;])\s{0,80}(proxy_set_header|try_files|fastcgi_param|return 30\d|rewrite|log_format) /;
const NGINX_VARIABLE =
  /^(host|uri|args|scheme|remote_addr|request_uri|query_string|server_name|document_root|(http|proxy|fastcgi)_\w+)$/;
/** The variables that systemd and yum fill in. */
const SERVICE_VARIABLE = /^(?:MAINPID|releasever|basearch)$/;
const ARGUMENT = /^[1-9@*#]$/;
const MAX_STATEMENT = 500;

/** Where the text of a body first gives each name a value. */
function definitionsIn(parts: readonly Part[]): Map<string, Span> {
  const definitions = new Map<string, Span>();
  for (const part of parts) {
    if (part.kind !== "literal") continue;
    for (const match of textOf(part).matchAll(DEFINITION)) {
      const { 0: whole, index } = match;
      const span = spanWithin(part, index + whole.search(/\w/), index + whole.length);
      const names = match
        .slice(1)
        .join("")
        .replace(/"[^"]*"/g, "")
        .split(" ");
      for (const name of names) if (!definitions.has(name)) definitions.set(name, span);
    }
  }
  return definitions;
}

/** Whether the expansion is in a later statement than a definition that does not just hand the outer value on. */
function reads({ name, start, source }: Parameter, definition: Span): boolean {
  const between = source.text.slice(definition.end, Math.min(start, definition.end + MAX_STATEMENT));
  const value = textOf(definition).endsWith("=") ? aroundSpan(definition).after.split(";", 1).join("") : "";
  const isInValue = value !== "" && between.startsWith('"') && !between.includes('"', 1);
  return /[\n;]|&&/.test(between) && !isInValue && !value.replaceAll("{", "").includes(`$${name}`);
}

/** The text's own assignment that an expansion was meant to read. */
function definitionFor(parameter: Parameter, definitions: ReadonlyMap<string, Span> | undefined): Span | undefined {
  const definition = ENVIRONMENT_NAME.test(parameter.name) ? undefined : definitions?.get(parameter.name);
  return definition && reads(parameter, definition) ? definition : undefined;
}

const readsArgumentsByScript = new WeakMap<Script, boolean>();

/** Whether the script reads its own arguments anywhere outside functions and here-docs. */
function readsArguments(script: Script): boolean {
  let found = readsArgumentsByScript.get(script);
  if (found !== undefined) return found;
  found = false;
  for (const { commands } of script.lines) {
    walk(commands, (node) => {
      found ||= node.kind === "parameter" && ARGUMENT.test(node.name);
      return !found && node.kind !== "function" && node.kind !== "heredoc";
    });
  }
  readsArgumentsByScript.set(script, found);
  return found;
}

/** The variables of awk, nginx, PHP and their like. */
function isOfAnotherLanguage(parameter: Parameter, { text, isScript }: Generated): boolean {
  const { before, after } = aroundSpan(parameter);
  if (/^\d$/.test(parameter.name)) return isScript && /\bawk .*\{[^}]*$/.test(before);
  if (SERVICE_VARIABLE.test(parameter.name)) return !isScript;
  if (NGINX_VARIABLE.test(parameter.name) && NGINX_DIRECTIVE.test(before)) return true;
  return /^\s{0,80}<\?php/.test(text) && after.startsWith(" = ");
}

function isOwnSpecial(parameter: Parameter, generated: Generated, hasArguments: () => boolean): boolean {
  const { name } = parameter;
  if (!generated.isScript || generated.escapesDollars) return false;
  if (name === "?") return true;
  if (!ARGUMENT.test(name) || !generated.hasShebang) return false;
  return (name === "@" && aroundSpan(parameter).after.startsWith('"')) || !hasArguments();
}

/** In code between double quotes, a variable that only the code itself sets. */
export function ownVariableIn({ parts }: DoubleQuoted, { trace }: View): LostVariable | undefined {
  const definitions = definitionsIn(parts);
  for (const parameter of parts) {
    if (parameter.kind !== "parameter" || trace.variables.has(parameter.name)) continue;
    const definition = definitionFor(parameter, definitions);
    if (definition) return { parameter, definition };
  }
  return undefined;
}

export function lostVariableIn(site: HereDocSite, view: View): LostVariable | undefined {
  const { script, trace, outline } = view;
  const parameters: Parameter[] = [];
  walk(site.redirect.body, (node) => {
    if (node.kind === "parameter" && !trace.variables.has(node.name)) parameters.push(node);
    return node.kind !== "heredoc";
  });
  const [run] = trace.sites.get(site)?.runs ?? [];
  if (parameters.length === 0 || !run) return undefined;
  const audience = audienceOf(run.destination, view);
  const text = textOf(site.redirect.body);
  const hasShebang = /^\s{0,80}#! ?\//.test(text);
  if (!hasShebang && isDisplayed(audience) && !audience.file) return undefined;
  const isRun = audience.readers.some(({ name }) => SHELL_PROGRAM.test(name));
  const isScript = hasShebang || isRun || /\.(ba)?sh$/.test(audience.file ?? "");
  const generated = { text, hasShebang, isScript, escapesDollars: text.includes("\\$") };
  const hasArguments = (): boolean =>
    outline.ancestorsOf(site.command).some(({ kind }) => kind === "function") || readsArguments(script);
  // Code that cannot be seen may set the variable that a configuration file is filled from.
  const definitions = isScript || trace.caveats.length === 0 ? definitionsIn(site.redirect.body.parts) : undefined;
  for (const parameter of parameters) {
    const definition = definitionFor(parameter, definitions);
    if (definition) return { parameter, definition };
    if (isOfAnotherLanguage(parameter, generated) || isOwnSpecial(parameter, generated, hasArguments)) {
      return { parameter, definition: undefined };
    }
  }
  return undefined;
}
