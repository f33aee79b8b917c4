import { replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { runsCommands } from "../proof/surroundings";
import { refuse } from "../refusal";
import { excerpt } from "../titles";
import { checkedEdits, nodesAround, programWords } from "../writing/commands";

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
    return {
      title: `Write true in place of ${excerpt(fallback)} (only the command's own output is left)`,
      keepsBytes: false,
      edits: checkedEdits(evaluation, list, [replace(fallback, "true")]),
    };
  },
};
