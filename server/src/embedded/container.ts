import type { Fix } from "../fixes/fixes";
import type { Finding } from "../rules/findings";
import type { Answers } from "./answers";
import type { Fragment, Mapped } from "./fragment";
import { isExpanded, type Stretch } from "./mapped";
import { innerOffset, innerRange, type Range, stretchesIn } from "./positions";
import type { Outer } from "./reread";

/** A fragment, and what is said of it in its own offsets. */
export interface Section {
  readonly fragment: Fragment;
  readonly script: Mapped;
  readonly answers: () => Answers;
  /** The same with holes for the plain values that the outer text puts in, as a fix must treat those as data. */
  readonly general: () => Section | undefined;
}

/** A host file, or a script with others in its strings. */
export interface Container extends Outer {
  /** For what it holds besides its parts. A host file has the answers of an empty script. */
  readonly own: Answers;
  readonly parts: () => readonly Section[];
  /** If not, no part is at that offset, and they need not be found. */
  readonly mayHold: (offset: number) => boolean;
  /** Leaves out the findings of its parts that its own comments turn off. They are in its offsets, and in order. */
  readonly withoutDisabled: (findings: Finding[]) => Finding[];
  /** The fix that turns off a part's finding. `inside` would do so with a comment in the part itself. */
  readonly disabling: (finding: Finding, part: Section, inside: Fix | undefined) => Fix | undefined;
}

/** The parts at an offset, each with the offset as it counts it. */
export function partsAt({ mayHold, parts }: Container, outer: number): { part: Section; offset: number }[] {
  return (mayHold(outer) ? parts() : []).flatMap((part) => {
    const offset = innerOffset(part.script, outer);
    return offset === undefined ? [] : [{ part, offset }];
  });
}

/** The parts that a range touches, each with the range as it counts it. With no range, all of them. */
export function partsIn({ parts }: Container, outer: Range | undefined): { part: Section; range: Range | undefined }[] {
  return parts().flatMap((part) => {
    const range = outer && innerRange(part.script, outer);
    return outer && !range ? [] : [{ part, range }];
  });
}

/** The expansion in a range of a part that may hold any code, so that the command there cannot be judged or rewritten. */
export function unseenCodeIn({ fragment, script }: Section, range: Range): Stretch | undefined {
  return stretchesIn(script, range).find((each) => isExpanded(each) && fragment.unseenCode?.includes(each.from));
}
