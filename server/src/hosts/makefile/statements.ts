import { type Line, linesOf, stringOf } from "../values";
import { referencesIn, withoutReferences } from "./references";
import { assign, expanderOf, type Variables } from "./variables";

/** The lines that backslashes join, from where the command starts. */
export type Command = readonly Line[];

export interface MakeRule {
  /** As typed. */
  readonly targets: string;
  /** `undefined` unless there is one, and it is no pattern. */
  readonly target: string | undefined;
  readonly recipe: Command[];
}

export interface ShellCall {
  readonly command: Command;
  /** As they stood there, if it runs as the line is read. */
  readonly variables: Variables | undefined;
}

export interface Makefile {
  readonly prefix: string;
  readonly rules: readonly MakeRule[];
  /** Each `$(shell …)` in an assignment. */
  readonly calls: readonly ShellCall[];
  readonly variables: Variables;
  readonly exported: ReadonlySet<string>;
  /** What a target sets `SHELL` to for itself. */
  readonly shells: ReadonlyMap<string, string>;
  readonly includes: boolean;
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

function oneLine(text: string): string {
  return text.replace(/(?:[ \t]*\\\r?\n)+[ \t]*/g, " ");
}

export function readMakefile(file: string): Makefile {
  const rules: MakeRule[] = [];
  const calls: ShellCall[] = [];
  const variables: Variables = new Map();
  const exported = new Set<string>();
  const shells = new Map<string, string>();
  let [prefix, includes, conditions] = ["\t", false, 0];
  let rule: MakeRule | undefined;
  let define: { head: RegExpExecArray; body: string[]; depth: number } | undefined;

  function set(marks: string, name: string, operator: string, typed: string, isCertain = conditions === 0): void {
    assign(variables, { name, operator, typed, isCertain });
    if (marks.includes("export")) exported.add(name);
    if (name === ".RECIPEPREFIX") prefix = typed.charAt(0) || "\t";
  }

  function readAssignment(command: Command, start: number, text: string, found: RegExpExecArray): void {
    const [{ length }, marks = "", name = "", operator = ""] = found;
    for (const { from, to, name: call } of referencesIn(text)) {
      const opening = /^shell\s+/.exec(call)?.[0].length;
      if (opening === undefined || !/[)}]/.test(text.charAt(to - 1))) continue;
      const now = operator.startsWith(":") ? new Map(variables) : undefined;
      calls.push({ command: between(command, start + from + 2 + opening, start + to - 1), variables: now });
    }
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
    const target = stringOf(expanderOf(variables).text(targets))?.trim();
    rule = {
      targets,
      target: target && /^(?!\.\/|\.\w+(?:\.\w+)?$)[^\s%*?[\\(~]+$/.test(target) ? target : undefined,
      recipe: [],
    };
    rules.push(rule);
    if (rest.includes(";")) rule.recipe.push(between(command, start + colon + rest.indexOf(";") + 1));
  }

  for (const command of commandsOf(file)) {
    const start = command[0]?.start ?? 0;
    const whole = file.slice(start, command.at(-1)?.end);
    if (define) {
      if (!whole.startsWith(prefix)) define.depth += DEFINE.test(whole) ? 1 : /^\s*endef\b/.test(whole) ? -1 : 0;
      if (define.depth > 0) define.body.push(oneLine(whole));
      else set(define.head[1] ?? "", define.head[2] ?? "", define.head[3] ?? "=", define.body.join("\n"));
      if (define.depth === 0) define = undefined;
      continue;
    }
    if (rule && whole.startsWith(prefix)) {
      rule.recipe.push(between(command, start + 1));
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
    if (/^ifn?(?:eq|def)$/.test(word)) conditions++;
    else if (word === "endif") conditions = Math.max(0, conditions - 1);
    else if (word !== "else" && word !== "") {
      rule = undefined;
      const head = DEFINE.exec(text);
      if (assignment) readAssignment(command, start, text, assignment);
      else if (head) define = { head, body: [], depth: 1 };
      else if (/^[-s]?include$/.test(word)) includes = true;
      else if (word === "export" && !marks.includes(":")) for (const name of operands) exported.add(name);
      else if (word === "unexport") for (const name of operands) exported.delete(name);
      else if (word === "undefine") variables.delete(operands[0] ?? "");
      else if (marks.includes(":")) readRule(command, start, text, marks);
    }
  }
  for (const [, name = ""] of file.matchAll(/\$[({]eval\s+(?:export\s+)?(\w+)\s*[:+?]*=/g))
    set("", name, "=", "", false);
  return { prefix, rules, calls, variables, exported, shells, includes };
}
