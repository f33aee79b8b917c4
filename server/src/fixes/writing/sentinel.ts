import type { Evaluation } from "../../evaluate/interpreter";
import type { Script, Simple, Substitution } from "../../syntax/tree";
import { insert } from "../edits";
import type { Edit } from "../fix";
import { worksAlone } from "../proof/alone";
import { redefines } from "../proof/surroundings";
import { indentAt, isBlankAfter, isStatement, type Nesting, placeOf, startsRow } from "./place";

/** The commands whose status `&& printf .` would not pass on as it is. */
const UNCHAINABLE: ReadonlySet<string> = new Set(["background", "coproc", "function", "broken"]);

/** What joins a second assignment to a command, and leaves the command's status to whatever tests it. */
function separatorAfter(script: Script, command: Simple, place: Nesting): string | undefined {
  const { source } = script;
  if (isStatement(script, command)) {
    const isStatusRead = /^[\s;]*[^\n]*\$\?/.test(source.text.slice(command.end, command.end + 200));
    if (isStatusRead) return " && ";
    return startsRow(command) && isBlankAfter(command) && !place.inDocument
      ? `\n${indentAt(source, command.start)}`
      : "; ";
  }
  const parent = place.ancestors.find(({ start, end }) => start < command.start || end > command.end);
  if (parent?.kind === "if" || parent?.kind === "while") return " && ";
  // As the last of a list, its failure would no longer reach `set -e`.
  const at = parent?.kind === "and-or" ? parent.commands.indexOf(command) : -1;
  if (parent?.kind !== "and-or" || at < 0 || at === parent.operators.length) return undefined;
  return parent.operators.slice(0, at).includes("||") ? undefined : " && ";
}

/**
 * `v=$(command && printf .); v=${v%.}`: the dot shields the newlines, and `&&` still lets a failure through to
 * `set -e`. `undefined` unless the substitution ends the value of an assignment that is a command of its own.
 */
export function withSentinel(evaluation: Evaluation, substitution: Substitution): Edit[] | undefined {
  const { script } = evaluation;
  const place = placeOf(script, substitution);
  const [assignment, command] = place?.ancestors.filter(({ kind }) => kind !== "word" && kind !== "double") ?? [];
  const last = substitution.body.at(-1);
  if (!place || !last || UNCHAINABLE.has(last.kind) || redefines(evaluation, "printf")) return undefined;
  if (assignment?.kind !== "assignment" || assignment.index || command?.kind !== "simple") return undefined;
  const { text } = script.source;
  const isDeclared = /^(?:local|export|declare|typeset)$/.test(text.slice(command.start, assignment.start).trim());
  const isAlone = command.end === assignment.end && (command.start === assignment.start || isDeclared);
  const endsValue = /^"?$/.test(text.slice(substitution.end, assignment.end));
  const between = isAlone && endsValue ? separatorAfter(script, command, place) : undefined;
  if (between === undefined) return undefined;
  const { name } = assignment;
  const edits = [insert(last.end, " && printf ."), insert(command.end, `${between}${name}=\${${name}%.}`)];
  return worksAlone(evaluation, command, edits) ? edits : undefined;
}
