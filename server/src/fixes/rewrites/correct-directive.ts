import { replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { excerpt } from "../titles";

export const correctDirective: FindingFixer = {
  kind: "finding",
  id: "correct-directive",
  action: "Write the nearest name",
  answers: ["unknown-directive"],
  propose(_, finding) {
    const { span, suggestion } = finding as typeof finding & { suggestion?: string };
    if (suggestion === undefined) return undefined;
    // It is a guess, and it decides what is checked, so no plain fix-all takes it.
    return {
      title: `Change ${excerpt(span)} to ${suggestion} (only the comment changes)`,
      keepsBytes: false,
      edits: [replace(span, suggestion)],
    };
  },
};
