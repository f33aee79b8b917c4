import type { Evaluation } from "../../evaluate/evaluation";
import type { Substitution } from "../../syntax/tree";
import { insert } from "../edits";
import type { Edit } from "../fix";
import { worksAlone } from "../proof/alone";
import { redefines } from "../proof/surroundings";
import { indentAt, isBlankAfter, isStatement, placeOf, startsRow } from "./place";

/** The commands whose status `&& printf .` would not pass on as it is. */
const UNCHAINABLE: ReadonlySet<string> = new Set(["background", "coproc", "function", "broken"]);

/**
 * `v=$(command && printf .); v=${v%.}`: the dot shields the newlines, and `&&` still lets a failure through to
 * `set -e`. `undefined` unless the substitution ends the value of an assignment that is a statement of its own.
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
  if (!isAlone || !endsValue || !isStatement(script, command)) return undefined;
  // The command after it may be asking for the substitution's status.
  if (/^[\s;]*[^\n]*\$\?/.test(text.slice(command.end, command.end + 200))) return undefined;
  const between =
    startsRow(command) && isBlankAfter(command) && !place.inDocument
      ? `\n${indentAt(script.source, command.start)}`
      : "; ";
  const { name } = assignment;
  const edits = [insert(last.end, " && printf ."), insert(command.end, `${between}${name}=\${${name}%.}`)];
  return worksAlone(evaluation, command, edits) ? edits : undefined;
}
