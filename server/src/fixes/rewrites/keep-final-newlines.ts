import type { FindingFixer } from "../fixer";
import { parentsAt } from "../writing/place";
import { withSentinel } from "../writing/sentinel";

export const keepFinalNewlines: FindingFixer = {
  kind: "finding",
  id: "keep-final-newlines",
  action: "Keep the final newlines in the variable",
  answers: ["substitution-strips-newline"],
  propose(evaluation, { span }) {
    const nodes = [...parentsAt(evaluation.script, span.start).keys()];
    const node = nodes.find(({ kind, start }) => kind === "substitution" && start === span.start);
    const edits = node?.kind === "substitution" ? withSentinel(evaluation, node) : undefined;
    return edits && { title: "Keep the final newlines in the variable", keepsBytes: false, edits };
  },
};
