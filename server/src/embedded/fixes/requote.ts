import { applyEdits } from "../../fixes/edits";
import type { Edit } from "../../fixes/fix";
import { parseScript } from "../../syntax/parse";
import { walk } from "../../syntax/walk";

/** Text that means the same in either kind of quotes. A private-use character may be a hole, which can hold anything. */
const SAME_IN_BOTH = /^(?:[^$`"\\\ue000-\uf8ff]|\\[^$`"\\\n\ue000-\uf8ff])*$/;

/** Where the quotes of such text stand. */
function exchangeableQuotes(text: string): [number, number][] {
  const pairs: [number, number][] = [];
  for (const { commands } of parseScript({ text }).lines) {
    walk(commands, (node) => {
      if (node.kind !== "literal" || node.made !== "single-quoted")
        return node.kind !== "parameter" && node.kind !== "ansi" && !(node.kind === "substitution" && node.backticks);
      const isWhole = text[node.start - 1] === "'" && text[node.end] === "'";
      if (isWhole && SAME_IN_BOTH.test(text.slice(node.start, node.end))) pairs.push([node.start - 1, node.end]);
      return false;
    });
  }
  return pairs;
}

/** The same edits with double quotes for the single ones that they add, for code that itself stands in single quotes. */
export function withDoubleQuotes(text: string, edits: readonly Edit[]): Edit[] {
  const characters = applyEdits(text, edits).split("");
  let shift = 0;
  const placed = edits.map((edit) => {
    const at = edit.start + shift;
    shift += edit.text.length - (edit.end - edit.start);
    return { edit, at };
  });
  const isNew = (offset: number): boolean =>
    placed.some(({ edit, at }) => at <= offset && offset < at + edit.text.length);
  for (const [open, close] of exchangeableQuotes(characters.join("")))
    if (isNew(open) && isNew(close)) characters[open] = characters[close] = '"';
  return placed.map(({ edit, at }) => ({ ...edit, text: characters.slice(at, at + edit.text.length).join("") }));
}
