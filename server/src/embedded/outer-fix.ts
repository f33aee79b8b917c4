import { labelOf } from "../bytes/source";
import type { Fix, RefusedFix } from "../fixes/fixes";
import { withChange } from "../fixes/titles";
import type { Finding } from "../rules/findings";
import { lineEndOf } from "../syntax/scanning";
import type { Container, Part } from "./container";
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

/** The proof saw one value of each expansion of the outer text, which may have another when the script runs. */
function valueRestedOn({ source }: Container, { script }: Part, fix: Fix): string | undefined {
  const { start, end } = extentOf(fix);
  const range = { start, end: lineEndOf(script.text, end) };
  const value = stretchesIn(script, range).find(({ way }) => way === "filled");
  return value && labelOf({ source, start: value.from, end: value.to });
}

export function offerOf(container: Container, part: Part, inner: Fix, answers: readonly Finding[]): Offer {
  function written(): Fix | RefusedFix {
    const title =
      part
        .answers()
        .source.within?.spell(inner.title)
        .replace(/\p{Cc}+/gu, " ") ?? inner.title;
    const edits = writeBack(container, part.fragment, part.script, inner.edits);
    if (!Array.isArray(edits)) return { id: inner.id, title, reason: edits.refused, answers };
    const value = inner.keepsBytes && inner.id !== "disable-rule" ? valueRestedOn(container, part, inner) : undefined;
    const fix = { ...inner, title, answers, edits };
    if (value === undefined) return fix;
    return { ...fix, keepsBytes: false, title: withChange(title, `the bytes may change if ${value} does`) };
  }
  return { part, inner, extent: outward(part.script, extentOf(inner)), answers, written };
}
