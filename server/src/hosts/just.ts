import type { Source } from "../bytes/source";
import { gap, type Text } from "../bytes/text";
import { decoder, type Fragment, type HostLanguage, type Mapped, sliced, type Writer } from "../embedded/fragment";
import { starterOfCommand, starterOfShebang } from "./starters";
import {
  endLine,
  indenting,
  type Line,
  linesOf,
  literal,
  onOneLine,
  paste,
  stringOf,
  substituted,
  usedIn,
} from "./values";

const STRING = String.raw`'[^']*'|"(?:[^"\\]|\\.)*"`;
const TERM = new RegExp(String.raw`\s*(${STRING}|[A-Za-z_][\w-]*)\s*([+/]|$|#.*$)`, "ys");
const HEADER = new RegExp(String.raw`^(@?)[A-Za-z_][\w-]*((?:${STRING}|[^:'"#])*):(?!=)`);
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };
const MAX_DEPTH = 8;

interface Recipe {
  readonly parameters: readonly string[];
  readonly attributes: string;
  readonly body: Line[];
}

interface Justfile {
  readonly recipes: Recipe[];
  /** The expression of each variable and each setting. */
  readonly variables: Map<string, string>;
  readonly settings: Map<string, string>;
  readonly exported: Set<string>;
}

function unquoted(typed: string): string | undefined {
  const inner = typed.slice(1, -1);
  if (typed.startsWith("'")) return inner;
  return /^(?:[^\\]|\\[nrt"\\])*$/.test(inner)
    ? inner.replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? "")
    : undefined;
}

/** Strings and variables, joined by `+` and `/`. Anything else is `undefined`. */
function evaluated(
  expression: string,
  variables: Justfile["variables"],
  hidden: readonly string[],
  depth = 0,
): string | undefined {
  let [value, at] = ["", 0];
  while (depth < MAX_DEPTH && value.length < 10_000) {
    TERM.lastIndex = at;
    const [typed, term = "", operator] = TERM.exec(expression) ?? [];
    if (typed === undefined || hidden.includes(term)) return undefined;
    at += typed.length;
    const part = /^["']/.test(term) ? unquoted(term) : evaluated(variables.get(term) ?? "", variables, [], depth + 1);
    if (part === undefined) return undefined;
    value += operator === "/" ? `${part}/` : part;
    if (operator !== "/" && operator !== "+") return value;
  }
  return undefined;
}

function readJustfile(file: string): Justfile {
  const justfile: Justfile = { recipes: [], variables: new Map(), settings: new Map(), exported: new Set() };
  let recipe: Recipe | undefined;
  let [attributes, longString] = ["", ""];
  for (const line of linesOf(file)) {
    const { text } = line;
    if (longString) longString = text.includes(longString) ? "" : longString;
    else if (/^(?:\s|$)/.test(text)) recipe?.body.push(line);
    else {
      const [, keyword, name = "", expression = "true"] =
        /^(?:(set|export)\s+)?([\w-]+)\s*(?::=(.*))?$/.exec(text) ?? [];
      const header = HEADER.exec(text);
      const parameters = header?.[2]?.replace(new RegExp(STRING, "g"), "").match(/(?<![=\w-])[A-Za-z_][\w-]*/g) ?? [];
      recipe = header ? { parameters, attributes, body: [] } : undefined;
      if (recipe) justfile.recipes.push(recipe);
      else if (name) (keyword === "set" ? justfile.settings : justfile.variables).set(name, expression.trim());
      if (keyword === "export") justfile.exported.add(name);
      longString = /:=.*?('''|"""|```)(?!.*\1)/.exec(text)?.[1] ?? "";
      attributes = /^[[#]/.test(text) ? attributes + text.replace(/^#.*/, "") : "";
    }
  }
  return justfile;
}

/** One script for each line, with the lines that it continues on. */
function lineScripts(file: string, body: readonly Line[], margin: number): Mapped[] {
  const scripts: Mapped[] = [];
  const start = (): ReturnType<typeof decoder> => decoder(file, onOneLine("a recipe line"));
  let [out, continues] = [start(), false];
  for (const { text, ...line } of body) {
    const from = line.start + (continues ? text.length - text.trimStart().length : Math.min(margin, text.length));
    continues = text.endsWith("\\");
    if (continues)
      out
        .copy(from, line.end - 1)
        .replace(line.end - 1, line.next, "", "just joins these lines before the shell reads them.");
    else {
      const script = out.copy(from, line.end).done();
      scripts.push(sliced(script, /^(?:@-?|-@?)?/.exec(script.text)?.[0].length ?? 0));
      out = start();
    }
  }
  return scripts.filter(({ text }) => !/^\s*(?:#|$)/.test(text));
}

function wholeScript(file: string, body: readonly Line[], margin: string): Mapped {
  const out = decoder(file, indenting(file, margin));
  for (const line of body) {
    out.copy(Math.min(line.start + margin.length, line.end), line.end);
    endLine(out, line);
  }
  return out.done();
}

const doublingBraces: Writer = (text) => text.replaceAll("{{", "{{{{");

function wordsIn(list: string): string[] {
  return [...list.matchAll(new RegExp(STRING, "g"))].map(([typed]) => unquoted(typed) ?? "");
}

function scriptsOf(
  file: string,
  { variables, settings, exported }: Justfile,
  { parameters, attributes, body }: Recipe,
): Fragment[] {
  const filled = body.map(({ text }) => text.trim() !== "");
  const lines = body.slice(filled.indexOf(true), filled.lastIndexOf(true) + 1);
  const [first] = lines;
  if (!first || (/\bwindows\b/.test(attributes) && !/\b(?:unix|linux|macos)\b/.test(attributes))) return [];
  const margin = /^\s*/.exec(first.text)?.[0] ?? "";
  const valueOf = (expression: string, name: string): Text => {
    const value = evaluated(expression, variables, parameters);
    return value === undefined ? gap(name) : literal(value);
  };
  const script = /\bscript\b(\([^)]*\))?/.exec(attributes);
  const isWhole = script !== null || first.text.startsWith("#!", margin.length);
  const command = script
    ? (script[1] ?? settings.get("script-interpreter") ?? "'sh' '-eu'")
    : (settings.get("shell") ?? "'sh' '-cu'");
  const reason =
    script || settings.has("shell") ? "because the justfile names it" : "because just runs recipes with sh";
  const starter = isWhole && !script ? starterOfShebang(first.text.trim()) : starterOfCommand(wordsIn(command), reason);
  if (!starter) return [];
  return (isWhole ? [wholeScript(file, lines, margin)] : lineScripts(file, lines, margin.length)).map((typed) => {
    const used = new Set<string>();
    const text = substituted(
      typed,
      new RegExp(String.raw`\{\{\{\{|\{\{((?:${STRING}|.)*?)\}\}`, "g"),
      doublingBraces,
      (out, from, to, [spelled, expression]) => {
        if (expression === undefined) return out.replace(from, to, "{{", "just turns {{{{ into {{.");
        const value = valueOf(expression, spelled);
        if (stringOf(value) !== undefined && variables.has(expression.trim())) used.add(expression.trim());
        return paste(out, from, to, value, `just fills in ${spelled} before the shell reads it.`);
      },
    );
    const names = usedIn(text.text, settings.get("export") === "true" ? variables.keys() : exported);
    return {
      ...starter,
      script: text,
      environment: new Map(names.map((name) => [name, valueOf(name, `$${name}`)])),
      caveats: [...new Set([...used, ...names])].map((name) => `just is not given another ${name}`),
    };
  });
}

function extract({ text }: Source): Fragment[] {
  const justfile = readJustfile(text);
  return justfile.recipes.flatMap((recipe) => scriptsOf(text, justfile, recipe));
}

export const language: HostLanguage = { comment: ["# ", ""], extract };
