import { type Bytes, characters } from "../../bytes/encoding";
import { type Span, textOf } from "../../bytes/source";
import { bytesOf, type Text } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { lookUp } from "./assign";
import { has, type Machine } from "../machine/machine";
import { localeOf } from "../state/variables";

/** A stretch of an expanded word, and what may still happen to it. */
export interface Segment {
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
  readonly segments: Segment[];
}

/** The value of `IFS`. */
export function separatorsOf(m: Machine): Bytes | undefined {
  const { value } = lookUp(m, "IFS");
  if (value.kind === "unset") return m.dialect.language.separators;
  return value.kind === "scalar" && !value.maybeUnset ? bytesOf(value.text) : undefined;
}

/** What `"$*"` puts between its elements. */
export function joinerOf(m: Machine): Bytes | undefined {
  const separators = separatorsOf(m);
  if (separators === undefined || !(separators.charCodeAt(0) > 0x7f)) return separators?.slice(0, 1);
  return has(m, "corners") && localeOf(m.state) === "utf8" ? characters(separators)[0] : undefined;
}

export function hasUsualSeparators(m: Machine): boolean {
  return separatorsOf(m) === m.dialect.language.separators;
}

/** How often a word's text names a list such as `$@`, or may do so by indirection. */
export function listsIn({ plain, text }: Pick<Word, "text"> & Partial<Pick<Word, "plain">>): number {
  return plain === undefined ? (text.match(/\$\{?[@*]|\[[@*]\]|\$\{!/g)?.length ?? 0) : 0;
}

/** Whether a word's text may hold a `$(…)` or backticks. */
export function runsCommands(word: Span): boolean {
  return /\$\((?!\()|`/.test(textOf(word));
}
