import { labelOf } from "../bytes/source";
import type { Fix, RefusedFix } from "../fixes/fixes";
import { withChange } from "../fixes/titles";
import type { Finding } from "../rules/findings";
import { lineEndOf } from "../syntax/scanning";
import { type Container, type Part, unseenCodeIn } from "./container";
import type { Stretch } from "./mapped";
import { outward, type Range, stretchesIn } from "./positions";
import { writeBack } from "./write-back";

/** A part's fix as its container would take it. Reading the container again is costly, so that waits until it is asked. */
export interface Offer {
  readonly part: Part;
  readonly inner: Fix;
  /** From its first edit to its last, in the container. */
  readonly extent: Range;
  /** The container's findings. */
  readonly answers: readonly Finding[];
  readonly written: () => Fix | RefusedFix;
}

export function extentOf({ edits }: Fix): Range {
  return { start: edits[0]?.start ?? 0, end: edits.at(-1)?.end ?? 0 };
}

export function isMade(fix: Fix | RefusedFix | undefined): fix is Fix {
  return fix !== undefined && "edits" in fix;
}

/** The text that a fix may have read: from its first edit to the end of the line of its last. */
function reachOf({ script }: Part, fix: Fix): Range {
  const { start, end } = extentOf(fix);
  return { start, end: lineEndOf(script.text, end) };
}

export function offerOf(container: Container, part: Part, inner: Fix, answers: readonly Finding[]): Offer {
  function written(): Fix | RefusedFix {
    const title =
      part
        .answers()
        .source.within?.spell(inner.title)
        .replace(/\p{Cc}+/gu, " ") ?? inner.title;
    const label = ({ from, to }: Stretch): string => labelOf({ source: container.source, start: from, end: to });
    const isComment = inner.id === "disable-rule";
    const code = isComment ? undefined : unseenCodeIn(part, reachOf(part, inner));
    if (code) return { id: inner.id, title, reason: `${label(code)} may give any code`, answers };
    const edits = writeBack(container, part.fragment, part.script, inner.edits);
    if (!Array.isArray(edits)) return { id: inner.id, title, reason: edits.refused, answers };
    const fix = { ...inner, title, answers, edits };
    // The proof saw one value of each expansion of the outer text, which may have another when the script runs.
    const value = stretchesIn(part.script, reachOf(part, inner)).find(({ way }) => way === "filled");
    if (!value || isComment || !inner.keepsBytes) return fix;
    return { ...fix, keepsBytes: false, title: withChange(title, `the bytes may change if ${label(value)} does`) };
  }
  return { part, inner, extent: outward(part.script, extentOf(inner)), answers, written };
}
