import type { Finding } from "../rules/findings";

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
  /** It is the first choice for the findings that it answers. */
  readonly preferred: boolean;
  /** In order. They do not overlap. */
  readonly edits: readonly Edit[];
}

/** Fixes that can be applied together. */
export interface Batch {
  readonly fixes: readonly Fix[];
  /** Those of all the fixes, in order. They do not overlap. */
  readonly edits: readonly Edit[];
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
}

export interface Fixes {
  /** The fixes for the sites and findings that a selection touches: quick fixes, rewrites, then `disable-rule`. */
  readonly at: (selection: Selection) => readonly Fix[];
  /** The fixes that answer one finding, the preferred one first, without `disable-rule`. */
  readonly answering: (finding: Finding) => readonly Fix[];
  /**
   * The preferred fix of each finding. One that collides with an earlier one is left out, so apply the edits,
   * analyse again and repeat until there are none. `MAX_FIX_PASSES` is enough.
   */
  readonly all: (options?: BatchOptions) => Batch;
  /** `echo-to-printf` on every echo that a selection touches, or in the file. `safe` skips those that change bytes. */
  readonly convertEchoes: (selection?: Selection, options?: { readonly safe?: boolean }) => Conversion;
  /** Works out the conversion of one echo at each step, ahead of need, so that a caller can yield. */
  readonly prepareEchoes: (selection?: Selection) => Iterator<unknown>;
}
