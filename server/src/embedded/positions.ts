import { lineOf, type Source, type Within } from "../bytes/source";
import { isExpanded, type Mapped, type Stretch, stretchAt } from "./mapped";

// From the offsets of a decoded text to those of the text around it, and back.

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Where the character at a decoded offset starts in the outer text. */
export function outerStart(mapped: Mapped, offset: number): number {
  const stretch = mapped.stretches[stretchAt(mapped, offset)];
  if (!stretch) return 0;
  if (offset >= stretch.end) return stretch.to;
  return stretch.way === "copied" ? stretch.from + offset - stretch.start : stretch.from;
}

/** Where the character before a decoded offset ends in the outer text. */
export function outerEnd(mapped: Mapped, offset: number): number {
  const stretch = mapped.stretches[stretchAt(mapped, offset - 1)];
  if (!stretch || offset === 0) return outerStart(mapped, 0);
  return stretch.way === "copied" ? Math.min(stretch.to, stretch.from + offset - stretch.start) : stretch.to;
}

/** The same thing, with the outer text's offsets. */
export function outward<Ranged extends Range>(mapped: Mapped, ranged: Ranged): Ranged {
  const start = outerStart(mapped, ranged.start);
  const end = ranged.end > ranged.start ? outerEnd(mapped, ranged.end) : start;
  return { ...ranged, start, end: Math.max(start, end) };
}

function within(stretch: Stretch, offset: number): number {
  if (offset >= stretch.to) return stretch.end;
  return stretch.way === "copied" ? stretch.start + Math.max(0, offset - stretch.from) : stretch.start;
}

/** The decoded offset of an outer one, which may also stand just after the text. */
export function innerOffset({ stretches }: Mapped, offset: number): number | undefined {
  const stretch =
    stretches.find(({ from, to }) => from <= offset && offset < to) ??
    stretches.find(({ way, to }) => to === offset && way !== "added");
  return stretch && within(stretch, offset);
}

/** The decoded range that an outer one touches; `undefined` if it touches none. */
export function innerRange(mapped: Mapped, { start, end }: Range): Range | undefined {
  if (start === end) {
    const offset = innerOffset(mapped, start);
    return offset === undefined ? undefined : { start: offset, end: offset };
  }
  let found: Range | undefined;
  for (const stretch of mapped.stretches) {
    if (stretch.to <= start || end < stretch.from || stretch.way === "added") continue;
    const last = stretch.way === "copied" || end === stretch.from ? within(stretch, end) : stretch.end;
    found = { start: found?.start ?? within(stretch, start), end: last };
  }
  return found;
}

/** The stretches in a decoded range, with the empty ones at its ends. */
export function stretchesIn(mapped: Mapped, { start, end }: Range): Stretch[] {
  const near = mapped.stretches.slice(stretchAt(mapped, start - 1), stretchAt(mapped, end) + 1);
  return near.filter((each) =>
    each.start === each.end ? start <= each.start && each.end <= end : each.start < end && start < each.end,
  );
}

/** Whether the outer text spells each character of a decoded range. */
export function isTyped(mapped: Mapped, range: Range): boolean {
  return !stretchesIn(mapped, range).some((stretch) => isExpanded(stretch) && stretch.start < stretch.end);
}

/** What was typed for each hole, by its character. */
export function typedHoles({ text, stretches }: Mapped, outer: string): Map<string, string> {
  const holes = stretches.filter(({ way }) => way === "hole");
  return new Map(holes.map(({ start, from, to }) => [text.charAt(start), outer.slice(from, to)]));
}

/** How a decoded text reads to the person who has the outer one open. */
export function withinOf(mapped: Mapped, outer: Source): Within {
  const holes = typedHoles(mapped, outer.text);
  function typed(character: string): string {
    const text = holes.get(character) ?? character;
    return outer.within?.spell(text) ?? text;
  }
  return {
    lineAt(offset: number): number {
      const start = outerStart(mapped, offset);
      return lineOf({ source: outer, start, end: start });
    },
    spell: (text) => text.replace(/[\ue000-\uf8ff]/g, typed),
  };
}
