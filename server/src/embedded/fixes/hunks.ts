import { diffArrays } from "diff";
import type { Edit } from "../../fixes/fix";
import { isExpanded, type Mapped, type Stretch, stretchAt } from "../mapped";
import { type Range, stretchesIn } from "../positions";

// An edit of a decoded text, cut down to what really changes, so that the outer text keeps its own line breaks,
// comments and expansions.

/** A word or a character of decoded text, or a whole value that the outer layer put there. */
export interface Token {
  readonly text: string;
  readonly expansion?: Stretch | undefined;
}

export interface Hunk extends Range {
  readonly tokens: readonly Token[];
}

/** An escape is a token by itself, as the outer text often breaks its line after a `\n`. */
const TOKEN = /\\[a-z]|\\?\w+|[^]/gu;
const MAX_DIFFERENCES = 500;

/** `holes` are by their character. */
function tokensOf(text: string, holes?: ReadonlyMap<string, Stretch>): Token[] {
  return (text.match(TOKEN) ?? []).map((each) => ({ text: each, expansion: holes?.get(each) }));
}

function oldTokens(mapped: Mapped, range: Range): Token[] {
  return stretchesIn(mapped, range).flatMap((stretch): Token[] => {
    const text = mapped.text.slice(Math.max(range.start, stretch.start), Math.min(range.end, stretch.end));
    if (stretch.way === "copied") return tokensOf(text);
    return text === "" ? [] : [{ text, expansion: isExpanded(stretch) ? stretch : undefined }];
  });
}

/** Finds each known value of the old text again in the new one. Gives the value that cannot be told apart there. */
function newTokens(mapped: Mapped, edit: Edit): Token[] | Stretch {
  const { text, stretches } = mapped;
  const holes = new Map(stretches.flatMap((each) => (each.way === "hole" ? [[text.charAt(each.start), each]] : [])));
  const tokens: Token[] = [];
  let [passed, at] = [edit.start, 0];
  for (const expansion of stretchesIn(mapped, edit)) {
    if (expansion.way !== "filled" || expansion.start === expansion.end) continue;
    const value = text.slice(expansion.start, expansion.end);
    const around = edit.text.slice(at).split(value);
    const added = around.length - text.slice(passed, edit.end).split(value).length;
    // The newline that echo adds is spelled out last.
    if (added !== 0 && !(added === 1 && value === String.raw`\n`)) return expansion;
    const before = around.slice(0, text.slice(passed, expansion.start).split(value).length).join(value);
    tokens.push(...tokensOf(before, holes), { text: value, expansion });
    [passed, at] = [expansion.end, at + before.length + value.length];
  }
  return [...tokens, ...tokensOf(edit.text.slice(at), holes)];
}

/** Only a copied stretch can be edited in part. */
function widened(mapped: Mapped, edit: Edit): Edit {
  const around = (offset: number): Stretch | undefined => {
    const stretch = mapped.stretches[stretchAt(mapped, offset)];
    return stretch && stretch.way !== "copied" && stretch.start < offset && offset < stretch.end ? stretch : undefined;
  };
  const start = around(edit.start)?.start ?? edit.start;
  const end = around(edit.end)?.end ?? edit.end;
  return { start, end, text: mapped.text.slice(start, edit.start) + edit.text + mapped.text.slice(edit.end, end) };
}

/** In order. Gives the expansion whose value the edit would change, if there is one. */
export function hunksOf(mapped: Mapped, given: Edit): Hunk[] | Stretch {
  const edit = widened(mapped, given);
  const tokens = newTokens(mapped, edit);
  if (!Array.isArray(tokens)) return tokens;
  const whole = [{ start: edit.start, end: edit.end, tokens }];
  if (stretchesIn(mapped, edit).length <= 1) return whole;
  const changes = diffArrays(oldTokens(mapped, edit), tokens, {
    comparator: (a: Token, b: Token) => a.text === b.text && a.expansion === b.expansion,
    maxEditLength: MAX_DIFFERENCES,
  });
  if (!changes) return whole;
  const hunks: Hunk[] = [];
  let at = edit.start;
  for (const { added, removed, value } of changes) {
    const end = added ? at : value.reduce((sum, { text }) => sum + text.length, at);
    if (added || removed) {
      const open = hunks.at(-1)?.end === at ? hunks.pop() : undefined;
      hunks.push({ start: open?.start ?? at, end, tokens: [...(open?.tokens ?? []), ...(added ? value : [])] });
    }
    at = end;
  }
  return hunks;
}
