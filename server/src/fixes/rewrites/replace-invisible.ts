import { type Span, textOf } from "../../bytes/source";
import { applyEdits, replace } from "../edits";
import type { Edit } from "../fix";
import type { FindingFixer } from "../fixer";
import { lineAt, rowAt } from "../writing/place";

const QUOTES = [
  { opening: /[\u201c-\u201e]/, closing: /[\u201c\u201d"]/, straight: '"' },
  { opening: /\u2018/, closing: /[\u2019']/, straight: "'" },
];

/** A curly quote is only mended together with the one that closes it. */
function mended(span: Span): { what: string; edits: Edit[] } | undefined {
  const character = textOf(span);
  const name = `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  const quote = QUOTES.find(({ opening }) => opening.test(character));
  if (!quote) {
    const isBlank = /\p{Zs}/u.test(character);
    return {
      what: isBlank ? `Replace ${name} with a space` : `Remove ${name}`,
      edits: [replace(span, isBlank ? " " : "")],
    };
  }
  const start = span.end + span.source.text.slice(span.end, rowAt(span.source, span.start).end).search(quote.closing);
  if (start < span.end) return undefined;
  return {
    what: "Use straight quotes",
    edits: [replace(span, quote.straight), { start, end: start + 1, text: quote.straight }],
  };
}

export const replaceInvisible: FindingFixer = {
  kind: "finding",
  id: "replace-invisible",
  answers: ["invisible-character"],
  propose({ script, world }, { span }) {
    const rewrite = mended(span);
    if (!rewrite) return undefined;
    const { what, edits } = rewrite;
    const row = rowAt(script.source, span.start);
    const line = lineAt(script, span.start) ?? row;
    const start = Math.min(line.start, row.start);
    const before = script.source.text.slice(start, Math.max(line.end, row.end));
    const after = applyEdits(
      before,
      edits.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
    );
    if (world.parse({ text: after }).problems.length > world.parse({ text: before }).problems.length) return undefined;
    return { title: `${what} (the shell reads the line as it looks)`, keepsBytes: false, edits };
  },
};
