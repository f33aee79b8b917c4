import type { Source } from "../bytes/source";
import type { Text } from "../bytes/text";
import { decoder, type Fragment, type HostLanguage, type Mapped, sliced, type Writer } from "../embedded/fragment";
import { referencesIn } from "./makefile/references";
import { type Command, type Makefile, type MakeRule, readMakefile } from "./makefile/statements";
import { expanderOf, type Variables } from "./makefile/variables";
import { type Starter, starterOfCommand } from "./starters";
import { doublingDollars, endLine, indenting, isTemplated, literal, paste, sketchOf, stringOf, usedIn } from "./values";

const DEFAULT_SHELL = "/bin/sh";
const PREFIXES = /^[@+\-\s]*(?:\\\n[@+\-\s]*)*/;
/** What make takes as a sign that a line needs a shell: these marks outside single quotes, and these first words. */
const SHELL_MARKS = /[#;"*?[\]&|<>(){}$`^~!\n']|^\s*[^\s=]*=/;
const SHELL_WORDS =
  /^\s*(?:[.:]|alias|bg|break|case|cd|command|continue|eval|exec|exit|export|fc|fg|for|getopts|hash|if|jobs|login|logout|read|readonly|return|set|shift|test|times|trap|type|ulimit|umask|unalias|unset|wait|while)(?!\S)/;
const RUNS_DIRECTLY =
  "This line has nothing that needs a shell, so make runs the program itself, not a shell's builtin.";

/** What a recipe's text is expanded with. */
interface Scope {
  readonly variables: Variables;
  readonly given: ReadonlyMap<string, Text>;
}

function recipeWriter(file: string, prefix: string, isOneShell: boolean): Writer {
  return (text) =>
    !isOneShell && /(?<!\\)\n/.test(text)
      ? { refused: "a recipe line cannot hold a newline" }
      : indenting(file, prefix)(text);
}

/** The lines of a recipe without their tabs. The backslash that continues a line is left for the shell. */
function joined(file: string, commands: readonly Command[], prefix: string, isOneShell: boolean): Mapped {
  const out = decoder(file, recipeWriter(file, prefix, isOneShell));
  const lines = commands.flatMap((command) => command.map((line, index) => ({ line, isFirst: index === 0 })));
  for (const [index, { line, isFirst }] of lines.entries()) {
    const margin = isFirst
      ? isOneShell
        ? /^[@+\-\s]*/.exec(line.text)?.[0].length
        : 0
      : Number(line.text.startsWith(prefix));
    out.copy(line.start + (margin ?? 0), line.end);
    if (index < lines.length - 1) endLine(out, line);
  }
  return out.done();
}

/** As `$(Q)` is, which is `@` unless the build is verbose. */
function isSilencer(name: string, after: string, { variables }: Scope): boolean {
  return (
    /^(?:echo|printf|cat)\b/.test(after) ||
    (variables.get(name)?.history.every((each) => /^@?\s*$/.test(each)) ?? false)
  );
}

function expanded(typed: Mapped, scope: Scope): Pick<Fragment, "script" | "caveats" | "unseenCode"> {
  const out = decoder(typed, doublingDollars);
  const { reference } = expanderOf(scope.variables, scope.given);
  const caveats = new Set<string>();
  const unseenCode: number[] = [];
  let at = 0;
  for (const { from, to, name } of referencesIn(typed.text)) {
    out.copy(at, from);
    at = to;
    const spelled = typed.text.slice(from, to);
    const value = reference(name, spelled);
    const sketch = sketchOf(value);
    if (name === "$") out.replace(from, to, "$", "make turns $$ into $.");
    else if (to - from === 2 && !/[@%<?^+|*_]/.test(name) && !scope.variables.has(name)) {
      out.fill(
        from,
        to,
        "",
        `make reads ${spelled} as its own variable ${name}, which is empty. Write $$ for the shell's $.`,
      );
      caveats.add(`make is given no variable ${name}`);
    } else if (
      stringOf(value) === undefined &&
      /^[@+\-\s]*$/.test(typed.text.slice(0, from)) &&
      isSilencer(name, typed.text.slice(to), scope)
    ) {
      out.fill(from, to, "");
      caveats.add(`${spelled} only decides whether the line is shown`);
    } else {
      // Each line of a value would get a shell of its own.
      if (sketch.includes("\n")) out.hole(from, to, spelled);
      else paste(out, from, to, value, `make fills in ${spelled} before the shell reads the line.`);
      if (/^(?:call|foreach|if)\s/.test(name)) unseenCode.push(sliced(typed, from, to).stretches[0]?.from ?? 0);
      if (scope.variables.has(name) && value.some(({ kind }) => kind === "known"))
        caveats.add(`make is not given another ${name}`);
    }
  }
  const all = out.copy(at, typed.text.length).done();
  return { script: sliced(all, PREFIXES.exec(all.text)?.[0].length ?? 0), caveats: [...caveats], unseenCode };
}

/** A shell that is looked up, or set only on some systems, is told by the name in its assignment. */
function shellWords({ variables, shells }: Makefile, targets: string): string {
  const own = shells.get(targets);
  const history = own === undefined ? variables.get("SHELL")?.history : [own];
  if (!history) return DEFAULT_SHELL;
  const expander = expanderOf(variables);
  const value = stringOf(own === undefined ? expander.reference("SHELL", "") : expander.text(own));
  return value?.trim() ?? /(?:ba|z|k|da)sh\b/i.exec(history.join(" "))?.[0].toLowerCase() ?? "sh";
}

function needsShell(line: string): boolean {
  return SHELL_WORDS.test(line) || SHELL_MARKS.test(line.replace(/\\.|'[^']*'/gs, "_"));
}

function scriptsOf(
  file: string,
  makefile: Makefile,
  commands: readonly Command[],
  scope: Scope,
  targets?: string,
): Fragment[] {
  const { prefix, rules, variables, exported, includes } = makefile;
  const has = (target: string): boolean => rules.some((rule) => rule.targets === target);
  const shell = shellWords(makefile, targets ?? "");
  const { reference } = expanderOf(variables, scope.given);
  const flags = stringOf(reference(".SHELLFLAGS", ""))?.trim() ?? (has(".POSIX") ? "-ec" : "-c");
  const reason = shell === DEFAULT_SHELL ? "because make runs recipes with sh" : "because SHELL names it";
  const starter: Starter | undefined = starterOfCommand(`${shell} ${flags}`.split(/\s+/), reason);
  if (!starter) return [];
  const isOneShell = targets !== undefined && has(".ONESHELL");
  return (isOneShell ? [commands] : commands.map((command) => [command])).flatMap((group): Fragment[] => {
    const { script, caveats = [], unseenCode } = expanded(joined(file, group, prefix, isOneShell), scope);
    if (/^(?:#.*)?$/.test(script.text) || isTemplated(script.text)) return [];
    const names = targets === undefined ? [] : usedIn(script.text, exported);
    const isDirect = shell === DEFAULT_SHELL && /^-e?c$/.test(flags) && !needsShell(script.text);
    const assumed = includes && (caveats.length > 0 || !variables.has("SHELL"));
    return [
      {
        ...starter,
        script,
        unseenCode,
        anchor: group[0]?.[0]?.start,
        environment: new Map(names.map((name) => [name, reference(name, `$${name}`)])),
        caveats: assumed ? [...caveats, "no included file changes SHELL or this line's variables"] : caveats,
        ...(isDirect && { world: { withoutBuiltins: true }, notes: [RUNS_DIRECTLY] }),
      },
    ];
  });
}

function scopeOf({ variables }: Makefile, { target }: MakeRule): Scope {
  return { variables, given: new Map(target === undefined ? [] : [["@", literal(target)]]) };
}

function extract({ text }: Source): Fragment[] {
  const makefile = readMakefile(text);
  const recipes = makefile.rules.flatMap((rule) =>
    scriptsOf(text, makefile, rule.recipe, scopeOf(makefile, rule), rule.targets),
  );
  // Make joins the lines of an assignment in its own way, and reads its comments first.
  const calls = makefile.calls
    .filter(({ command }) => command.length === 1 && !command[0]?.text.includes("#"))
    .flatMap(({ command, variables = makefile.variables }) =>
      scriptsOf(text, { ...makefile, variables }, [command], { variables, given: new Map() }),
    );
  return [...recipes, ...calls].sort((a, b) => (a.anchor ?? 0) - (b.anchor ?? 0));
}

export const language: HostLanguage = { comment: ["# ", ""], extract };
