import { type Bytes, characters } from "../../bytes/encoding";
import { type Span, textOf } from "../../bytes/source";
import { bounded, bytesOf, EMPTY, type Piece, type Text } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { isBash5, type Machine } from "../machine/machine";
import type { Stretch, Use } from "../state/expansion";
import { localeOf } from "../state/variables";
import { constantOf } from "./constants";
import { lookUp } from "./lookup";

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
  return isBash5(m) && localeOf(m.state) === "utf8" ? characters(separators)[0] : undefined;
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

export function textOfStretches(stretches: readonly Stretch[]): Text {
  if (stretches.length === 1) return stretches[0]?.text ?? EMPTY;
  if (stretches.length === 2) return bounded((stretches[0]?.text ?? EMPTY).concat(stretches[1]?.text ?? EMPTY));
  const pieces: Piece[] = [];
  stretches.forEach(({ text }) => text.forEach((piece) => pieces.push(piece)));
  return bounded(pieces);
}

/** Expands a word that is neither split nor globbed. */
export function expandText(m: Machine, word: Word, use: Exclude<Use, "fields">): Text {
  const constant = constantOf(m, word);
  // Input that has been read ahead is known by its identity, so each here-doc needs a text of its own.
  if (constant && use !== "document") return constant.field.text;
  return textOfStretches(m.runner.word(m, word, word.parts, use, use === "document"));
}
