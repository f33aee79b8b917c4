import { insert } from "../edits";
import type { FindingFixer } from "../fixer";
import { worksAlone } from "../proof/alone";
import { refuse } from "../refusal";
import { ancestorsOf, isStatement } from "../writing/place";

export const readAllowEnd: FindingFixer = {
  kind: "finding",
  id: "read-allow-end",
  action: "Add || true",
  answers: ["read-ends-script"],
  propose(evaluation, { command }) {
    if (!command) return undefined;
    const [parent] = ancestorsOf(evaluation.script, command);
    // After `a && read`, it would hide the failure of `a` too.
    const tested = parent?.kind === "pipeline" && parent.stages.at(-1) === command ? parent : command;
    if (!isStatement(evaluation.script, tested) || tested.source.text[tested.end - 1] === "\r")
      refuse("it would also hide the failure of the commands before read");
    const edits = [insert(tested.end, " || true")];
    if (!worksAlone(evaluation, tested, edits)) return undefined;
    return { title: 'Add "|| true" (the script goes on after read)', keepsBytes: false, edits };
  },
};
