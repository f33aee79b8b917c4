import { encloses, textOf } from "../../bytes/source";
import { replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { callOf, formatWordOf, trialsOf } from "../writing/call";
import { refuse } from "../refusal";
import { excerpt } from "../titles";
import { inDoubleQuotes } from "../writing/quoting";

export const expandVariable: FindingFixer = {
  kind: "finding",
  id: "expand-variable",
  action: "Use double quotes",
  answers: ["single-quoted-expansion"],
  propose(evaluation, { site, span }) {
    const call = callOf(evaluation, site);
    const word = call?.args.find((each) => encloses(each, span));
    const literal = word?.parts.find(
      (part) => part.kind === "literal" && part.made === "single-quoted" && encloses(part, span),
    );
    if (!call || !literal || call.place.inBackticks) return undefined;
    if (call.site.kind === "printf" && word === formatWordOf(call))
      refuse("the value would land in the format, where its % and \\ are read");
    const { variables } = evaluation.trace(evaluation.targets.shown);
    const pieces = textOf(literal).split(/(\$[A-Za-z_]\w*(?![\w[:])|\$\{[A-Za-z_]\w*\}|\$[A-Za-z_]\w*)/);
    const spelled = pieces.map((piece, index) => {
      if (index % 2 === 0 || !variables.has(piece.replace(/[${}]/g, ""))) return inDoubleQuotes(piece);
      return /^[[:]/.test(pieces[index + 1] ?? "") && !piece.endsWith("}") ? `\${${piece.slice(1)}}` : piece;
    });
    const edits = [replace({ start: literal.start - 1, end: literal.end + 1 }, `"${spelled.join("")}"`)];
    return (
      trialsOf(call, edits) && {
        title: `Use double quotes (prints the value of ${excerpt(span)})`,
        keepsBytes: false,
        edits,
      }
    );
  },
};
