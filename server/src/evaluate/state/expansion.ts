import type { Field } from "../../bytes/field";
import type { Span } from "../../bytes/source";
import type { Text } from "../../bytes/text";
import type { Assignment } from "../../syntax/tree";

// A word on its way from typed text to arguments.

/** A stretch of an expanded word, and what may still happen to it. */
export interface Stretch {
  readonly kind:
    /** Nothing; even if empty, it makes a field. */
    | "quoted"
    /** Nothing: an unquoted variable in zsh. */
    | "inert"
    /** It is globbed. */
    | "typed"
    /** It is split: an unquoted `$(…)` in zsh. */
    | "split"
    /** It is split and globbed. */
    | "expanded"
    /** The end of one element of `"$@"`. */
    | "break"
    /** Any number of further elements. */
    | "more";
  readonly text: Text;
  readonly at: Span;
  /** It is a `*` list whose elements are joined in a way that bash may split again. */
  readonly loose?: boolean;
}

/** What a word is expanded for. Only `fields` are split and globbed. */
export type Use = "fields" | "assignment" | "document" | "other";

export interface Expansion {
  readonly use: Use;
  readonly stretches: Stretch[];
}

/** A word with its expansions done, before it is split and globbed. */
export interface Expanded {
  readonly word: Span;
  readonly stretches: readonly Stretch[];
  /** In place of stretches, for a word that is one field as it stands. */
  readonly field?: Field | undefined;
}

export interface Element {
  readonly key: Text | undefined;
  readonly append: boolean;
  /** `undefined`: an unknown number of elements. */
  readonly text: Text | undefined;
}

/** An assignment whose value has been expanded. */
export type Prepared =
  | { readonly kind: "text"; readonly node: Assignment; readonly text: Text }
  | { readonly kind: "array"; readonly node: Assignment; readonly elements: readonly Element[] };
