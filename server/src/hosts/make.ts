import type { Source } from "../bytes/source";
import { gap } from "../bytes/text";
import {
  asIs,
  decoder,
  type Fragment,
  type HostLanguage,
  type Mapped,
  sliced,
  type Writer,
} from "../embedded/fragment";
import { automaticVariables } from "./makefile/automatic";
import { cannedName, cannedRecipes } from "./makefile/canned";
import { expanderOf, type Given, PARAMETERS } from "./makefile/expanding";
import { CONTINUATION, referencesIn } from "./makefile/references";
import { type Command, type Makefile, readMakefile } from "./makefile/statements";
import type { Variables } from "./makefile/variables";
import { type Starter, starterOfCommand } from "./starters";
import {
  doublingDollars,
  endLine,
  HOLE,
  indenting,
  isTemplated,
  onOneLine,
  paste,
  sketchOf,
  stringOf,
  substituted,
  usedIn,
} from "./values";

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
  readonly given: Given;
  /** The `define`s whose commands are read where they stand. */
  readonly canned: ReadonlyMap<string, unknown>;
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

/** A command that is no recipe line, so that make itself joins its lines. */
function collapsed(file: string, command: Command): Mapped {
  const typed = decoder(file, onOneLine("a line of make")).copy(command[0]?.start ?? 0, command.at(-1)?.end ?? 0);
  return substituted(typed.done(), CONTINUATION, asIs, (out, from, to) =>
    out.replace(from, to, " ", "make joins these lines with one space."),
  );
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
  const caveats = new Set<string>();
  const unseenCode: number[] = [];
  let at = 0;
  for (const { from, to, name } of referencesIn(typed.text)) {
    out.copy(at, from);
    at = to;
    const spelled = typed.text.slice(from, to);
    const { reference, used } = expanderOf(scope.variables, scope.given);
    const value = reference(name, spelled);
    const sketch = sketchOf(value);
    if (name === "$") out.replace(from, to, "$", "make turns $$ into $.");
    else if (to - from === 2 && !/[@%<?^+|*_]/.test(name) && !scope.variables.has(name) && !scope.given.has(name)) {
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
      const mayBeCode = /^(?:call|foreach|if)\s/.test(name) && stringOf(value) === undefined;
      if (mayBeCode || scope.canned.has(cannedName(spelled) ?? ""))
        unseenCode.push(sliced(typed, from, to).stretches[0]?.from ?? 0);
      if (value.length === 0 || value.some(({ kind }) => kind === "known"))
        for (const each of used.has(name) ? [name] : used) caveats.add(`make is not given another ${each}`);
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

/** What make gives to one shell. */
interface Unit {
  readonly typed: Mapped;
  readonly scope: Scope;
  /** Where its line starts. */
  readonly at: number;
  /** Those of its rule; `undefined` for `$(shell …)`, which gets no exported variable. */
  readonly targets: string | undefined;
}

function scriptOf(makefile: Makefile, { typed, scope, at, targets }: Unit, posix: boolean): Fragment[] {
  const { variables } = scope;
  const shell = shellWords({ ...makefile, variables }, targets ?? "");
  const { reference } = expanderOf(variables, scope.given);
  const flags = stringOf(reference(".SHELLFLAGS", ""))?.trim() ?? (posix ? "-ec" : "-c");
  const reason = shell === DEFAULT_SHELL ? "because make runs recipes with sh" : "because SHELL names it";
  const starter: Starter | undefined = starterOfCommand(`${shell} ${flags}`.split(/\s+/), reason);
  const { script, caveats: own = [], unseenCode } = expanded(typed, scope);
  if (!starter || /^(?:#.*)?$/.test(script.text) || isTemplated(script.text)) return [];
  const names = targets === undefined ? [] : usedIn(script.text, makefile.exported);
  const isDirect = shell === DEFAULT_SHELL && /^-e?c$/.test(flags) && !needsShell(script.text);
  const isForWindows = makefile.forWindows.has(at) || makefile.forWindows.has(at - 1);
  const caveats = [...own];
  if (makefile.includes && (own.length > 0 || !variables.has("SHELL")))
    caveats.push("no included file changes SHELL or this line's variables");
  if (isDirect && HOLE.test(script.text) && /\\|^echo\s+-/.test(script.text))
    caveats.push("what make fills in has nothing that needs a shell");
  if (isForWindows) caveats.push("make finds a sh on Windows");
  return [
    {
      ...starter,
      script,
      unseenCode,
      anchor: at,
      environment: new Map(names.map((name) => [name, reference(name, `$${name}`)])),
      caveats,
      isOnlyShown: isForWindows,
      world: { withoutBuiltins: isDirect, arguments: { items: [gap("$0")], more: false } },
      notes: isDirect ? [RUNS_DIRECTLY] : undefined,
    },
  ];
}

function unitsOf(file: string, makefile: Makefile): Unit[] {
  const { variables, prefix } = makefile;
  const canned = cannedRecipes(file, makefile);
  const inOneShell = makefile.rules.some(({ targets }) => targets === ".ONESHELL");
  const startOf = (command: Command | undefined): number => command?.[0]?.start ?? 0;
  // Releases of make disagree on whether a `#` in a function starts a comment.
  const calls = makefile.calls
    .filter(({ command }) => !command.some(({ text }) => text.includes("#")))
    .map(({ command, at, variables: then = variables }): Unit => {
      const scope = { variables: then, given: new Map(), canned };
      return { typed: collapsed(file, command), scope, at, targets: undefined };
    });
  const recipes = makefile.rules.flatMap((rule) => {
    const scope = { variables, given: automaticVariables(makefile, rule), canned };
    return (inOneShell ? [rule.recipe] : rule.recipe.map((command) => [command])).map((group): Unit => ({
      typed: joined(file, group, prefix, inOneShell),
      scope,
      at: startOf(group[0]),
      targets: rule.targets,
    }));
  });
  const scope = { variables, given: new Map(["0", ...PARAMETERS].map((name) => [name, gap(name)])), canned };
  const blocks = [...canned.values()]
    .flatMap((commands) => (inOneShell && commands.length > 1 ? [] : commands))
    .map((command): Unit => ({ typed: collapsed(file, command), scope, at: startOf(command), targets: "" }));
  return [...calls, ...recipes, ...blocks].sort((a, b) => a.at - b.at);
}

function extract({ text }: Source): Fragment[] {
  const makefile = readMakefile(text);
  const posix = makefile.rules.some(({ targets }) => targets === ".POSIX");
  return unitsOf(text, makefile).flatMap((unit) => scriptOf(makefile, unit, posix));
}

export const language: HostLanguage = { comment: ["# ", ""], extract };
