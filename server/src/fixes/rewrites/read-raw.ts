import { insert } from "../edits";
import type { FindingFixer } from "../fixer";
import { worksAlone } from "../proof/alone";
import { happenedIn } from "../proof/runs";

export const readRaw: FindingFixer = {
  kind: "finding",
  id: "read-raw",
  action: "Add -r",
  answers: ["read-alters-input"],
  propose(evaluation, { command }) {
    if (command?.kind !== "simple") return undefined;
    const name = command.words.find((word) => word.kind === "word" && word.plain === "read");
    const drops = happenedIn(evaluation, command).some((event) => event.kind === "read" && event.droppedBackslashes);
    if (!name || !drops) return undefined;
    const edits = [insert(name.end, " -r")];
    const isRaw = worksAlone(evaluation, command, edits, ({ happenings }) =>
      happenings.every(({ event }) => event.kind !== "read" || event.raw),
    );
    return isRaw ? { title: "Add -r (read keeps the backslashes)", keepsBytes: false, edits } : undefined;
  },
};
