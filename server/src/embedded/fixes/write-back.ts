import { firstOfEach } from "../../bytes/lists";
import { labelOf, type Source } from "../../bytes/source";
import { applyEdits, inOrder } from "../../fixes/edits";
import type { Edit } from "../../fixes/fix";
import type { Fragment } from "../fragment";
import { type Mapped, stretchAt, type Unwritable } from "../mapped";
import { outerEnd, outerStart, stretchesIn } from "../positions";
import { MISREAD, type Rewrite } from "../reread";
import { type Hunk, hunksOf } from "./hunks";
import { withDoubleQuotes } from "./requote";

/** Whole lines are put in or taken out at the end of the line above, where no indentation stands in the way. */
function fromLineEnd({ text }: Mapped, hunk: Hunk): Hunk {
  const { start, end, tokens } = hunk;
  const isWholeLines =
    text[start - 1] === "\n" && (start === end || text[end - 1] === "\n") && (tokens.at(-1)?.text ?? "\n") === "\n";
  if (!isWholeLines) return hunk;
  return { start: start - 1, end: end - 1, tokens: tokens.length > 0 ? [{ text: "\n" }, ...tokens.slice(0, -1)] : [] };
}

/** Text put in between two stretches goes with the one before it, or with the one after it. */
type Side = "before" | "after";

function outerEdit(mapped: Mapped, outer: string, hunk: Hunk, side: Side): Edit | Unwritable {
  const { start, end, tokens } = hunk;
  if (stretchesIn(mapped, hunk).some((stretch) => stretch.way === "added" && start < end))
    return { refused: "it would join text that is written apart" };
  const leansBack = start === end && start > 0 && side === "before" && mapped.text[start - 1] !== "\n";
  const from = leansBack ? outerEnd(mapped, start) : outerStart(mapped, start);
  const endsLine = mapped.text[end - 1] === "\n" && end < mapped.text.length;
  const to = start === end ? from : endsLine ? outerStart(mapped, end) : outerEnd(mapped, end);
  const write = mapped.stretches[stretchAt(mapped, leansBack ? start - 1 : start)]?.write;
  if (!write || to < from) return MISREAD;
  let [text, pending] = ["", ""];
  for (const token of [...tokens, undefined]) {
    if (token && !token.expansion) {
      pending += token.text;
      continue;
    }
    const written = pending === "" ? "" : write(pending);
    if (typeof written !== "string") return written;
    text += written + outer.slice(token?.expansion?.from ?? 0, token?.expansion?.to ?? 0);
    pending = "";
  }
  return { start: from, end: to, text };
}

function outerEdits(mapped: Mapped, source: Source, edits: readonly Edit[], side: Side): Edit[] | Unwritable {
  const written: Edit[] = [];
  for (const edit of edits) {
    const hunks = hunksOf(mapped, edit);
    if (!Array.isArray(hunks))
      return { refused: `it would change what ${labelOf({ source, start: hunks.from, end: hunks.to })} gives` };
    for (const hunk of hunks) {
      const outer = outerEdit(mapped, source.text, fromLineEnd(mapped, hunk), side);
      if ("refused" in outer) return outer;
      written.push(outer);
    }
  }
  return inOrder(written);
}

/** The text of a script with some values hidden, as it is with them in sight again. */
function revealed(text: string, hidden: Mapped, { script }: Fragment): string {
  if (hidden === script) return text;
  const values = new Map<string, string>();
  for (const [index, { way, start }] of hidden.stretches.entries()) {
    const shown = way === "hole" && script.stretches[index];
    if (shown) values.set(hidden.text.charAt(start), script.text.slice(shown.start, shown.end));
  }
  return text.replace(/[\ue000-\uf8ff]/g, (character) => values.get(character) ?? character);
}

/**
 * The ways to make edits of `mapped` in the outer text, in its own quoting, the likeliest first. `mapped` is the
 * fragment's script, perhaps with some of its values hidden.
 */
export function rewritesOf(
  source: Source,
  fragment: Fragment,
  mapped: Mapped,
  given: readonly Edit[],
): Rewrite[] | Unwritable {
  const write = mapped.stretches[stretchAt(mapped, given[0]?.start ?? 0)]?.write;
  const edits = write?.("'") !== "'" && write?.('"') === '"' ? withDoubleQuotes(mapped.text, given) : given;
  const fixed = revealed(applyEdits(mapped.text, edits), mapped, fragment);
  const first = outerEdits(mapped, source, edits, "before");
  const ways = [first, outerEdits(mapped, source, edits, "after")].filter((way) => Array.isArray(way));
  if (ways.length === 0 && !Array.isArray(first)) return first;
  return firstOfEach(ways, (way) => JSON.stringify(way)).map((way) => ({ fragment, fixed, edits: way }));
}
