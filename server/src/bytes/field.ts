import type { Span } from "./source";
import type { Text } from "./text";

/** One argument of a command, after expansion. */
export interface Field {
  readonly text: Text;
  /** The word that it came from. */
  readonly word: Span;
  /**
   * It stands for an unknown number of arguments, perhaps none: an unquoted gap, a glob, or `"$@"`.
   * `text` is then those arguments joined by spaces.
   */
  readonly spread?: boolean | undefined;
}

/** An exit status. `failure` is any but 0. */
export type Status = number | "failure" | "unknown";

/** `undefined` is "cannot be known". */
export type Truth = boolean | undefined;

/** How bytes form characters. With `unknown`, only ASCII is safe. */
export type Locale = "utf8" | "c" | "unknown";

export function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

export function joinTruths(a: Truth, b: Truth): Truth {
  return a === b ? a : undefined;
}
