import type { Source } from "../bytes/source";
import { applyEdits, inOrder } from "../fixes/edits";
import type { Edit } from "../fixes/fix";
import type { Fragment } from "./fragment";
import type { Stretch, Unwritable } from "./mapped";
import { typedHoles } from "./positions";

// No fix of a script in another text is offered until that text has been read again with it.

/** A text that holds scripts. */
export interface Outer {
  readonly source: Source;
  readonly fragments: () => readonly Fragment[];
  /** The scripts that it would hold if it read otherwise. */
  readonly reread: (text: string) => readonly Fragment[];
}

/** Edits of the outer text, and what they are meant to make of one of its scripts. */
export interface Rewrite {
  readonly fragment: Fragment;
  readonly fixed: string;
  readonly edits: readonly Edit[];
}

export const MISREAD: Unwritable = {
  refused: "the text around the script would not give the result to the shell as it is",
};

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

/** Each script must be the fixed one, and all the others as they were. No two of the rewrites are of one script. */
export function faultOf(outer: Outer, rewrites: readonly Rewrite[]): Unwritable | undefined {
  const { text } = outer.source;
  const edits = inOrder(rewrites.flatMap((rewrite) => rewrite.edits));
  if (edits.some((edit, index) => edit.start < (edits[index - 1]?.end ?? 0))) return MISREAD;
  const edited = applyEdits(text, edits);
  const [before, after] = [outer.fragments(), outer.reread(edited)];
  if (before.length !== after.length) return MISREAD;
  const meant = new Map(rewrites.map(({ fragment, fixed }) => [fragment, fixed]));
  for (const [index, old] of before.entries()) {
    const now = after[index] && meaningOf(after[index], edited);
    if (now === meaningOf(old, text, meant.get(old))) continue;
    // A YAML alias, or GitLab's default lines, make one text part of several scripts.
    const sharing = meant.has(old) ? [] : rewrites.filter((rewrite) => isEditedBy(old, rewrite.edits));
    if (sharing.length === 0) return MISREAD;
    if (!old.isOnlyShown && sharing.some(({ fragment }) => fragment.shell !== old.shell))
      return { refused: `${old.shell} runs the same text in another place` };
  }
  return undefined;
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
