import { textOf } from "../../bytes/source";
import type { Command, Script } from "../../syntax/tree";
import { insert, replace } from "../edits";
import type { Edit } from "../fix";
import type { FindingFixer } from "../fixer";
import { runsCommands } from "../proof/surroundings";
import { refuse } from "../refusal";
import { excerpt } from "../titles";
import { checkedEdits, nodesAround, programWords } from "../writing/commands";
import { ancestorsOf, isStatement } from "../writing/place";

/** `n=$(grep -c x f) || n=0` still has its 0 where the command prints nothing, as for a missing file. */
function asAssignment(
  script: Script,
  list: Extract<Command, { kind: "and-or" }>,
  fallback: Command,
): Edit[] | undefined {
  const [, zero] = /^echo (?:-n )?(["']?0+["']?)$/.exec(textOf(fallback)) ?? [];
  const [substitution, assignment, command] = ancestorsOf(script, list).filter(
    ({ kind }) => kind !== "word" && kind !== "double",
  );
  const [first, ...others] = list.commands;
  if (!zero || !first || others.length > 1 || substitution?.kind !== "substitution") return undefined;
  if (assignment?.kind !== "assignment" || command?.kind !== "simple" || !isStatement(script, command))
    return undefined;
  const value = textOf(substitution);
  const isWhole = [value, `"${value}"`].some((each) => textOf(command) === `${assignment.name}=${each}`);
  if (!isWhole || substitution.body.length > 1 || value.includes("\n")) return undefined;
  return [replace({ start: first.end, end: list.end }, ""), insert(command.end, ` || ${assignment.name}=${zero}`)];
}

export const silenceFallback: FindingFixer = {
  kind: "finding",
  id: "silence-fallback",
  action: "Make the fallback || true",
  answers: ["fallback-doubles-output"],
  propose(evaluation, { span }) {
    const list = nodesAround(evaluation.script, span).find((node) => node.kind === "and-or");
    if (list?.kind !== "and-or") return undefined;
    const at = list.commands.findIndex(
      (command, index) => list.operators[index - 1] === "||" && command.end > span.start,
    );
    const fallback = list.commands[at];
    if (!fallback) return undefined;
    if (!/^(?:echo|printf)$/.test(programWords(fallback)[0] ?? "") || runsCommands([fallback]))
      refuse("the fallback does more than print");
    const moved = asAssignment(evaluation.script, list, fallback);
    if (moved)
      return { title: "Assign the fallback after the $(…) (it replaces the output)", keepsBytes: false, edits: moved };
    return {
      title: `Write true in place of ${excerpt(fallback)} (only the command's own output is left)`,
      keepsBytes: false,
      edits: checkedEdits(evaluation, list, [replace(fallback, "true")]),
    };
  },
};
