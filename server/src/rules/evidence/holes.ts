import { type Span, textOf } from "../../bytes/source";

/** What a host or an outer shell pastes into a script, such as `$(CC)` in a Makefile, stands there as one character. */
export function holesIn(span: Span): Span[] {
  const { source } = span;
  const { within } = source;
  if (!within) return [];
  return [...textOf(span).matchAll(/\p{Co}/gu)]
    .filter(([character]) => within.spell(character) !== character)
    .map(({ 0: character, index }) => ({
      source,
      start: span.start + index,
      end: span.start + index + character.length,
    }));
}
