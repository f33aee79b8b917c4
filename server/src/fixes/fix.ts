import type { Finding, RuleId } from "../rules/findings";

/** Replaces the script's text from `start` to `end`, in UTF-16 offsets. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A range of the script, or the cursor where `start` is `end`. */
export interface Selection {
  readonly start: number;
  readonly end: number;
}

export interface Fix {
  readonly id: string;
  /** Says what it does, and what happens to the bytes. It holds no control character. */
  readonly title: string;
  /** The output, the variables and the status stay the same in every target, whatever the gaps hold. */
  readonly keepsBytes: boolean;
  /** With any, it is a quick fix; with none, a rewrite. */
  readonly answers: readonly Finding[];
  /** It is the first choice for the findings that it answers. An `Undecided` finding has none. */
  readonly preferred: boolean;
  /** Why no batch takes it: only the author can tell whether this is what is meant. */
  readonly unclear?: string | undefined;
  /** A variable that the file around the script must give it, with its value in that file's own words. */
  readonly defines?: { readonly name: string; readonly value: string } | undefined;
  /** In order. They do not overlap. */
  readonly edits: readonly Edit[];
}

/** A fix that one would look for here, and that cannot be made. */
export interface RefusedFix {
  readonly id: string;
  readonly title: string;
  /** A clause on one line, in lower case: `a line of the body starts with a tab, which <<- would remove`. */
  readonly reason: string;
  /** With any, it would have been a quick fix. */
  readonly answers: readonly Finding[];
}

/** Text that a batch leaves as it is. */
export interface Left extends Selection {
  /** A clause on one line, in lower case. */
  readonly reason: string;
}

/** A finding whose fix may not be what is meant, or would bring another finding. */
export interface Undecided extends Left {
  readonly rule: RuleId;
}

/** Fixes that can be applied together. */
export interface Batch {
  readonly fixes: readonly Fix[];
  /** Those of all the fixes, in order. They do not overlap. */
  readonly edits: readonly Edit[];
}

export interface Repair extends Batch {
  /** With or without `unsafe`, these are for the author to choose. */
  readonly undecided: readonly Undecided[];
}

export interface BatchOptions {
  /** Also take the fixes that change bytes. */
  readonly unsafe?: boolean | undefined;
  /** Answer only the findings of these rules. Absent or empty, it is all of them. */
  readonly rules?: readonly string[] | undefined;
}

export interface Conversion extends Batch {
  /** How many echos were converted with the same bytes. */
  readonly kept: number;
  /** How many were converted, and may now print other bytes. */
  readonly changed: number;
  /** How many were left as they are. */
  readonly skipped: number;
  /** Those, in order. */
  readonly left: readonly Left[];
}

export interface MenuOptions {
  /** The one-based line to name for an offset, if not the script's own. */
  readonly lineOf?: ((offset: number) => number) | undefined;
  /** Leaves out the conversion of all the selected echos, whose cost grows with the selection. */
  readonly quick?: boolean | undefined;
}

export interface Fixes {
  /**
   * The fixes for the sites and findings that a selection touches: quick fixes, rewrites, then `disable-rule`.
   * Before them come those that take in a whole selection. No two have one title.
   */
  readonly at: (selection: Selection, options?: MenuOptions) => readonly Fix[];
  /** The fixes that `at` would have had, were it not for their reason. */
  readonly refusedAt: (selection: Selection, options?: MenuOptions) => readonly RefusedFix[];
  /** The fixes that answer one finding, the preferred one first, without `disable-rule`. */
  readonly answering: (finding: Finding) => readonly Fix[];
  /**
   * The preferred fix of each finding. One that collides with an earlier one is left out, so apply the edits,
   * analyse again and repeat until there are none. `MAX_FIX_PASSES` is enough.
   */
  readonly all: (options?: BatchOptions) => Repair;
  /** `echo-to-printf` on every echo that a selection touches, or in the file. `safe` skips those that change bytes. */
  readonly convertEchoes: (selection?: Selection, options?: { readonly safe?: boolean }) => Conversion;
  /** Works out the conversion of one echo at each step, ahead of need, so that a caller can yield. */
  readonly prepareEchoes: (selection?: Selection) => Iterator<unknown>;
}
