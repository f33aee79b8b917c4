import type { Source } from "../bytes/source";
import { gap, type Text } from "../bytes/text";
import { decoder, type Fragment, type HostLanguage, type Mapped, sliced, type Writer } from "../embedded/fragment";
import { evaluated, STRING, unquoted } from "./justfile/expressions";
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

const DEFAULT_SHELL = "'sh' '-cu'";
const HEADER = new RegExp(String.raw`^(@?)[A-Za-z_][\w-]*((?:${STRING}|[^:'"#])*):(?!=)`);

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
  /** Where the command of each assignment in backticks stands. */
  readonly commands: [from: number, to: number][];
}

function readJustfile(file: string): Justfile {
  const justfile: Justfile = {
    recipes: [],
    variables: new Map(),
    settings: new Map(),
    exported: new Set(),
    commands: [],
  };
  let recipe: Recipe | undefined;
  let attributes = "";
  /** An assignment whose long string is still open. */
  let open: { name: string; until: RegExp } | undefined;
  for (const line of linesOf(file)) {
    const { text } = line;
    if (open) {
      justfile.variables.set(open.name, `${justfile.variables.get(open.name) ?? ""}\n${text}`);
      if (open.until.test(text)) open = undefined;
    } else if (/^(?:\s|$)/.test(text)) recipe?.body.push(line);
    else {
      const [, keyword, name = "", expression = "true"] =
        /^(?:(set|export)\s+)?([\w-]+)\s*(?::=(.*))?$/.exec(text) ?? [];
      const header = HEADER.exec(text);
      const parameters = header?.[2]?.replace(new RegExp(STRING, "g"), "").match(/(?<![=\w-])[A-Za-z_][\w-]*/g) ?? [];
      recipe = header ? { parameters, attributes, body: [] } : undefined;
      if (recipe) justfile.recipes.push(recipe);
      else if (name) (keyword === "set" ? justfile.settings : justfile.variables).set(name, expression.trim());
      if (keyword === "export") justfile.exported.add(name);
      const quote = /^[^'"`]*:=[^'"`]*('''|"""|```)(?!.*\1)/.exec(text)?.[1];
      if (quote) open = { name, until: new RegExp(quote) };
      const command = /^[^'"`]*:=\s*`(?=[^`]+`\s*(?:#|$))/.exec(text)?.[0].length;
      if (command) justfile.commands.push([line.start + command, line.start + text.indexOf("`", command)]);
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
    : (settings.get("shell") ?? DEFAULT_SHELL);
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
        const words = expression.replace(new RegExp(STRING, "g"), " ").match(/[\w-]+/g) ?? [];
        for (const word of words) if (stringOf(value) !== undefined && variables.has(word)) used.add(word);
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
  const reason = justfile.settings.has("shell")
    ? "because the justfile names it"
    : "because just runs backticks with sh";
  const starter = starterOfCommand(wordsIn(justfile.settings.get("shell") ?? DEFAULT_SHELL), reason);
  const commands = justfile.commands.flatMap(([from, to]) =>
    starter ? { ...starter, script: decoder(text, onOneLine("a command in backticks")).copy(from, to).done() } : [],
  );
  return [...commands, ...justfile.recipes.flatMap((recipe) => scriptsOf(text, justfile, recipe))];
}

export const language: HostLanguage = { comment: ["# ", ""], extract };
