import type { FindingFixer } from "../fixer";
import { payloadOf } from "../proof/payload";

export const removeCarriageReturns: FindingFixer = {
  kind: "finding",
  id: "remove-carriage-returns",
  action: "Change the line ends to LF",
  reveals: true,
  answers: ["carriage-return"],
  propose({ script, world }) {
    // Only without its CRs does the script show where its code ends. The payload after that keeps its bytes.
    const mended = world.parse({ text: script.source.text.replaceAll("\r\n", "\n") });
    const { start } = payloadOf(mended);
    const edits = [...script.source.text.matchAll(/\r(?=\n)/g)]
      .filter(({ index }, removed) => index - removed < start)
      .map(({ index }) => ({ start: index, end: index + 1, text: "" }));
    const problems = mended.problems.filter((problem) => problem.start < start);
    if (edits.length === 0 || problems.length > script.problems.length) return undefined;
    return { title: "Change the line ends to LF (no CR is printed or stored)", keepsBytes: false, edits };
  },
};
