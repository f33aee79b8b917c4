import type { FindingFixer } from "../fixer";
import { refuse } from "../refusal";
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
    if (node?.kind !== "substitution") return undefined;
    const edits = withSentinel(evaluation, node);
    if (!edits) refuse("the $(…) does not end an assignment that is a command of its own");
    return { title: "Keep the final newlines in the variable", keepsBytes: false, edits };
  },
};
