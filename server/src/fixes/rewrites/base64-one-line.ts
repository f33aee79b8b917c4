import type { Simple } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import type { FindingFixer } from "../fixer";
import { followedBy, nodesAround, programWords } from "../writing/commands";

function encodes(command: Simple): boolean {
  const [name = "", ...args] = programWords(command);
  return /^g?base(?:32|64)$/.test(name) || (name === "openssl" && args.some((arg) => /^-?base64$|^-a$/.test(arg)));
}

export const base64OneLine: FindingFixer = {
  kind: "finding",
  id: "base64-one-line",
  action: "Join base64's lines",
  answers: ["base64-wraps"],
  propose(evaluation, { span, related }) {
    const { script } = evaluation;
    const encoders: Simple[] = [];
    for (const place of [span, ...related.map((each) => each.span)]) {
      const around = nodesAround(script, place).find(({ kind }) => /^(?:simple|pipeline|substitution)$/.test(kind));
      if (around)
        walk(around, (node) => {
          if (node.kind === "simple" && encodes(node)) encoders.push(node);
        });
    }
    const [encoder] = encoders;
    // -w0 is GNU's alone.
    return (
      encoder && {
        title: "Join base64's lines with tr (its output has no newline)",
        keepsBytes: false,
        edits: followedBy(evaluation, encoder, " | tr -d '\\n'"),
      }
    );
  },
};
