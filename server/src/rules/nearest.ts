import { closest, distance } from "fastest-levenshtein";

const MAX_NAME = 60;

/** The name that a misspelt one stands for, if any is near enough. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const name = typed.slice(0, MAX_NAME).toLowerCase().replaceAll("_", "-");
  const letters = (text: string): string => [...text].sort().join("");
  // Two letters that changed places count as two edits, which is much in a short name.
  const best = names.find((each) => letters(each) === letters(name)) ?? closest(name, names);
  if (distance(name, best) <= Math.max(2, name.length / 3) && name.length > 1) return best;
  // A part of a name, or one with a word too many.
  return name.length > 3 ? names.find((each) => each.includes(name) || name.startsWith(each)) : undefined;
}
