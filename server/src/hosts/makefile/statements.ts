import { type Line, linesOf, stringOf } from "../values";
import { expanderOf } from "./expanding";
import { wordsIn } from "./functions";
import { oneLine, referencesIn, withoutReferences } from "./references";
import { assign, type Variables } from "./variables";

/** The lines that backslashes join, from where the command starts. */
export type Command = readonly Line[];

export interface MakeRule {
  /** As typed. */
  readonly targets: string;
  /** The targets, and the prerequisites before any `|`; `undefined` if they are not known. */
  readonly names: readonly string[] | undefined;
  readonly prerequisites: readonly string[] | undefined;
  readonly recipe: Command[];
}

export interface ShellCall {
  readonly command: Command;
  /** Where its statement or recipe line starts. */
  readonly at: number;
  /** As they stood there, if it runs as the line is read. */
  readonly variables: Variables | undefined;
}

export interface Makefile {
  readonly prefix: string;
  readonly rules: readonly MakeRule[];
  /** Each `$(shell …)` that is in no other reference and no `define`. */
  readonly calls: readonly ShellCall[];
  /** The lines of each `define`. */
  readonly blocks: ReadonlyMap<string, readonly Command[]>;
  /** Where each line starts that is read only on Windows. */
  readonly forWindows: ReadonlySet<number>;
  readonly variables: Variables;
  readonly exported: ReadonlySet<string>;
  /** What a target sets `SHELL` to for itself. */
  readonly shells: ReadonlyMap<string, string>;
  readonly includes: boolean;
  /** A prerequisite may be found in another folder, or be added by `eval`. */
  readonly searches: boolean;
}

const ASSIGNMENT = /^\s*((?:(?:export|override|private)\s+)*)([^\s:=]+?)\s*(:{0,3}=|[?+!]=)\s*/;
const DEFINE = /^\s*((?:(?:export|override|private)\s+)*)define\s+([^\s:=?+!]+)\s*(:{0,3}=|[?+!]=)?/;
const CONTINUES = /(?<!\\)(?:\\\\)*\\$/;

function* commandsOf(file: string): Generator<Line[]> {
  let lines: Line[] = [];
  for (const line of linesOf(file, file.startsWith("\ufeff") ? 1 : 0)) {
    lines.push(line);
    if (line.text.endsWith("\\") && CONTINUES.test(line.text)) continue;
    yield lines;
    lines = [];
  }
  if (lines.length > 0) yield lines;
}

/** The part of a command between two offsets of the file. */
function between(command: Command, from: number, to = Infinity): Command {
  return command
    .filter(({ start, end }) => from <= end && start <= to)
    .map((line) => {
      const [start, end] = [Math.max(line.start, from), Math.min(line.end, to)];
      return { ...line, start, end, text: line.text.slice(start - line.start, end - line.start) };
    });
}

/** What a condition says of the system: whether it is Windows, or nothing. */
function isWindowsIf(condition: string): boolean | undefined {
  return /\$[({]OS[)}].*Windows_NT|Windows_NT.*\$[({]OS[)}]/.test(condition) && !/\$[({]\w+\s/.test(condition)
    ? !condition.includes("ifneq")
    : undefined;
}

export function readMakefile(file: string): Makefile {
  const rules: MakeRule[] = [];
  const calls: ShellCall[] = [];
  const variables: Variables = new Map();
  const exported = new Set<string>();
  const shells = new Map<string, string>();
  const blocks = new Map<string, Command[]>();
  const forWindows = new Set<number>();
  /** For each open condition, whether this branch is for Windows. */
  const conditions: (boolean | undefined)[] = [];
  let [prefix, includes] = ["\t", false];
  let rule: MakeRule | undefined;
  let define: { head: RegExpExecArray; body: string[]; commands: Command[]; depth: number } | undefined;

  function set(
    marks: string,
    name: string,
    operator: string,
    typed: string,
    isCertain = conditions.length === 0,
  ): void {
    if (/^(?:SHELL|\.SHELLFLAGS)$/.test(name) && conditions.includes(true)) return;
    assign(variables, { name, operator, typed, isCertain });
    if (marks.includes("export")) exported.add(name);
    if (name === ".RECIPEPREFIX") prefix = typed.charAt(0) || "\t";
  }

  function readCalls(command: Command, at: number, text: string, runsNow: boolean): void {
    for (const { from, to, name } of text.includes("shell") ? referencesIn(text) : []) {
      const opening = /^shell\s+/.exec(name)?.[0].length;
      if (opening === undefined || !/[)}]/.test(text.charAt(to - 1))) continue;
      const now = runsNow ? new Map(variables) : undefined;
      calls.push({ command: between(command, at + from + 2 + opening, at + to - 1), at, variables: now });
    }
  }

  function readAssignment(command: Command, start: number, text: string, found: RegExpExecArray): void {
    const [{ length }, marks = "", name = "", operator = ""] = found;
    readCalls(command, start, text, operator.startsWith(":"));
    set(marks, name, operator, oneLine(text.slice(length)).trimStart().replaceAll("\\#", "#"));
  }

  function readRule(command: Command, start: number, text: string, marks: string): void {
    const colon = marks.indexOf(":");
    const targets = oneLine(text.slice(0, colon)).replace(/&$/, "").trim();
    const rest = marks.slice(colon).replace(/^:+/, (colons) => " ".repeat(colons.length));
    const own = ASSIGNMENT.exec(rest.replace(/;.*/s, ""));
    if (own) {
      const [{ length }, , name = ""] = own;
      const typed = oneLine(text.slice(colon + length));
      if (name === "SHELL") for (const each of targets.split(/\s+/)) shells.set(each, typed);
      else set("", name, "=", typed, false);
      return;
    }
    const namesIn = (typed: string): string[] | undefined => {
      const names = stringOf(expanderOf(variables).text(oneLine(typed)));
      return names === undefined ? undefined : wordsIn(names.replace(/\|.*/s, ""));
    };
    const needs = text.slice(colon, colon + rest.replace(/;.*/s, "").length).replace(/^:+/, "");
    rule = { targets, names: namesIn(targets), prerequisites: namesIn(needs), recipe: [] };
    rules.push(rule);
    if (rest.includes(";")) rule.recipe.push(between(command, start + colon + rest.indexOf(";") + 1));
  }

  for (const command of commandsOf(file)) {
    const start = command[0]?.start ?? 0;
    const whole = file.slice(start, command.at(-1)?.end);
    if (conditions.includes(true)) forWindows.add(start);
    if (define) {
      const [, marks = "", name = "", operator = "="] = define.head;
      if (!whole.startsWith(prefix)) define.depth += DEFINE.test(whole) ? 1 : /^\s*endef\b/.test(whole) ? -1 : 0;
      if (define.depth > 0) {
        define.body.push(oneLine(whole));
        define.commands.push(command);
      } else {
        set(marks, name, operator, define.body.join("\n"));
        if (operator === "=") blocks.set(name, [...(blocks.get(name) ?? []), ...define.commands]);
        define = undefined;
      }
      continue;
    }
    if (rule && whole.startsWith(prefix)) {
      rule.recipe.push(between(command, start + 1));
      readCalls(command, start, whole, false);
      continue;
    }
    const marks = withoutReferences(whole).replace(/(?<!\\)#.*/s, "");
    const text = whole.slice(0, marks.length);
    const assignment = ASSIGNMENT.exec(marks) && ASSIGNMENT.exec(text);
    const [word = "", ...operands] = assignment
      ? ["="]
      : oneLine(text)
          .trim()
          .split(/[\s(]+/);
    if (/^ifn?(?:eq|def)$/.test(word)) {
      readCalls(command, start, text, true);
      conditions.push(isWindowsIf(text));
    } else if (word === "endif") conditions.pop();
    else if (word === "else") {
      if (conditions.length > 0) conditions.push(conditions.pop() === false || isWindowsIf(text));
    } else if (word !== "") {
      rule = undefined;
      const head = DEFINE.exec(text);
      if (assignment) readAssignment(command, start, text, assignment);
      else if (head) define = { head, body: [], commands: [], depth: 1 };
      else if (/^[-s]?include$/.test(word)) includes = true;
      else if (word === "export" && !marks.includes(":")) for (const name of operands) exported.add(name);
      else if (word === "unexport") for (const name of operands) exported.delete(name);
      else if (word === "undefine") variables.delete(operands[0] ?? "");
      else if (marks.includes(":")) readRule(command, start, text, marks);
    }
  }
  for (const [, name = ""] of file.matchAll(/\$[({]eval\s+(?:export\s+)?(\w+)\s*[:+?]*=/g))
    set("", name, "=", "", false);
  const searches = /^\s*(?:vpath\s|(?:\w+\s+)?VPATH\b)|\$[({]eval\s/m.test(file);
  return { prefix, rules, calls, blocks, forWindows, variables, exported, shells, includes, searches };
}
