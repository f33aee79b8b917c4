import { type Span, textOf } from "../../bytes/source";
import { edited, replace } from "../edits";
import type { Edit } from "../fix";
import type { FindingFixer } from "../fixer";
import { rowAt } from "../writing/place";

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
  action: "Replace the character",
  reveals: true,
  answers: ["invisible-character"],
  propose({ script, world }, { span }) {
    const rewrite = mended(span);
    if (!rewrite) return undefined;
    const { what, edits } = rewrite;
    const row = rowAt(script.source, span.start);
    const problemsIn = (text: string): number => world.parse({ text }).problems.length;
    if (problemsIn(edited(row, edits)) > problemsIn(textOf(row))) return undefined;
    return { title: `${what} (the shell reads the line as it looks)`, keepsBytes: false, edits };
  },
};
