import { labelOf, type Source } from "../bytes/source";
import { applyEdits, inOrder } from "../fixes/edits";
import type { Edit } from "../fixes/fix";
import type { Fragment } from "./fragment";
import { type Hunk, hunksOf } from "./hunks";
import { type Mapped, type Stretch, stretchAt, type Unwritable } from "./mapped";
import { outerEnd, outerStart, stretchesIn, typedHoles } from "./positions";
import { withDoubleQuotes } from "./requote";

/** A text that holds scripts. */
export interface Outer {
  readonly source: Source;
  readonly fragments: () => readonly Fragment[];
  /** The scripts that it would hold if it read otherwise. */
  readonly reread: (text: string) => readonly Fragment[];
}

const MISREAD: Unwritable = { refused: "the text around the script would not give the result to the shell as it is" };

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
  const ordered = inOrder(written);
  return ordered.every((edit, index) => (ordered[index - 1]?.end ?? 0) <= edit.start) ? ordered : MISREAD;
}

/** What must stay as it is of a script, whatever its offsets and the characters of its holes. */
function meaningOf({ script, shell, flags }: Fragment, outer: string, text: string = script.text): string {
  const holes = typedHoles(script, outer);
  const filled = script.stretches.filter(({ way }) => way === "filled").map(({ from, to }) => outer.slice(from, to));
  const spelled = text.replace(/[\ue000-\uf8ff]/g, (character) => `\0${holes.get(character) ?? character}\0`);
  return JSON.stringify([shell, flags, spelled, filled.sort()]);
}

function isEditedBy({ script }: Fragment, edits: readonly Edit[]): boolean {
  const touches = ({ from, to }: Stretch): boolean => edits.some(({ start, end }) => start <= to && from <= end);
  return script.stretches.some(touches);
}

/** Reads the outer text again: the script must be the fixed one, and all the others as they were. */
function faultOf(outer: Outer, fragment: Fragment, fixed: string, edits: readonly Edit[]): Unwritable | undefined {
  const { text } = outer.source;
  const edited = applyEdits(text, edits);
  const [before, after] = [outer.fragments(), outer.reread(edited)];
  if (before.length !== after.length) return MISREAD;
  for (const [index, old] of before.entries()) {
    const now = after[index] && meaningOf(after[index], edited);
    if (now === meaningOf(old, text, old === fragment ? fixed : undefined)) continue;
    if (old === fragment || !isEditedBy(old, edits)) return MISREAD;
    if (old.shell !== fragment.shell) return { refused: `${old.shell} runs the same text in another place` };
  }
  return undefined;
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
 * Turns edits of `mapped` into edits of the outer text, in its own quoting. `mapped` is the fragment's script, perhaps
 * with some of its values hidden.
 */
export function writeBack(
  outer: Outer,
  fragment: Fragment,
  mapped: Mapped,
  given: readonly Edit[],
): Edit[] | Unwritable {
  const write = mapped.stretches[stretchAt(mapped, given[0]?.start ?? 0)]?.write;
  const edits = write?.("'") !== "'" && write?.('"') === '"' ? withDoubleQuotes(mapped.text, given) : given;
  const fixed = revealed(applyEdits(mapped.text, edits), mapped, fragment);
  const first = outerEdits(mapped, outer.source, edits, "before");
  const fault = Array.isArray(first) ? faultOf(outer, fragment, fixed, first) : first;
  if (!fault) return first;
  const second = outerEdits(mapped, outer.source, edits, "after");
  const isOther = Array.isArray(second) && JSON.stringify(second) !== JSON.stringify(first);
  return isOther && !faultOf(outer, fragment, fixed, second) ? second : fault;
}

/** Whether edits of the outer text leave each of its scripts as it is. A script that is only a comment does not count. */
export function leavesScripts(outer: Outer, edits: readonly Edit[]): boolean {
  const meanings = (fragments: readonly Fragment[], text: string): string =>
    fragments
      .filter(({ script }) => !/^\s*#[^\n]*\s*$/.test(script.text))
      .map((fragment) => meaningOf(fragment, text))
      .join();
  const edited = applyEdits(outer.source.text, edits);
  return meanings(outer.fragments(), outer.source.text) === meanings(outer.reread(edited), edited);
}
