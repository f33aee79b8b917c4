import { encloses, textOf } from "../../bytes/source";
import { documentBench, documentOf, reprinted } from "../documents/document";
import { replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { isNoWorse } from "../proof/bench";
import { excerpt } from "../titles";
import { inDocument } from "../writing/quoting";

export const escapeExpansion: FindingFixer = {
  kind: "finding",
  id: "escape-expansion",
  action: "Escape the expansion",
  answers: ["heredoc-unintended-expansion"],
  propose(evaluation, { site, span }) {
    const document = site && documentOf(evaluation, site);
    const parts = document?.redirect.body.parts ?? [];
    const part = parts.find((each) => each.kind !== "literal" && encloses(each, span));
    if (!document || !part) return undefined;
    // A variable that belongs to the generated text does so wherever it stands.
    const same = parts.filter((other) =>
      part.kind === "parameter" ? other.kind === "parameter" && other.name === part.name : other === part,
    );
    const edits = same.map((each) => replace(each, document.place.write(inDocument(textOf(each)))));
    const after = reprinted(document, edits);
    if (after === undefined || !documentBench(document).trials(after)?.every(isNoWorse)) return undefined;
    return { title: `Escape ${excerpt(part)} (prints it as typed)`, keepsBytes: false, edits };
  },
};
