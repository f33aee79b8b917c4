import type { FindingFixer } from "../fixer";
import { refuse } from "../refusal";
import { followedBy } from "../writing/commands";
import { ancestorsOf } from "../writing/place";

export const messageToStderr: FindingFixer = {
  kind: "finding",
  id: "message-to-stderr",
  action: "Send the message to standard error",
  answers: ["message-captured"],
  propose(evaluation, { command }) {
    if (!command) return undefined;
    const [parent] = ancestorsOf(evaluation.script, command);
    // In `echo … | tee -a log`, the last stage writes the message.
    const writer = parent?.kind === "pipeline" ? parent.stages.at(-1) : command;
    if (writer?.kind !== "simple") refuse("a compound command writes it, perhaps with other text");
    return {
      title: "Send the message to standard error with >&2 (it is no longer captured)",
      keepsBytes: false,
      edits: followedBy(evaluation, writer, " >&2"),
    };
  },
};
