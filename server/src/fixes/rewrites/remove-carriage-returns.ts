import { codeOf } from "../../rules/evidence/payload";
import { applyEdits } from "../edits";
import type { FindingFixer } from "../fixer";

export const removeCarriageReturns: FindingFixer = {
  kind: "finding",
  id: "remove-carriage-returns",
  answers: ["carriage-return"],
  propose({ script, world }) {
    // A binary payload after the code keeps its bytes.
    const edits = [...codeOf(script).matchAll(/\r(?=\n)/g)].map(({ index }) => ({
      start: index,
      end: index + 1,
      text: "",
    }));
    const { problems } = world.parse({ text: applyEdits(script.source.text, edits) });
    if (problems.length > script.problems.length) return undefined;
    return { title: "Change the line ends to LF (no CR is printed or stored)", keepsBytes: false, edits };
  },
};
