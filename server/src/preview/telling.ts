import type { Block, Line } from "./explanation";
import type { Note } from "./notes";
import type { Outcome } from "./outcome";

/** What a site or a probe has to say for itself. `explain.ts` adds what is alike for both. */
export interface Telling {
  readonly outcome: Outcome;
  /** The heading is the title, the size, the facts that there are, and the shell. */
  readonly title: Line;
  readonly size: string;
  readonly facts: readonly (string | undefined)[];
  readonly runsCaption: string;
  /** Shown before the notes. */
  readonly focus: readonly Block[];
  /** Shown after the notes. */
  readonly details: readonly Block[];
  readonly notes: readonly Note[];
  readonly caveats: readonly string[];
}
