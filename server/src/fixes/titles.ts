import { shownText, type Span } from "../bytes/source";

const MAX_EXCERPT = 24;
const MAX_NAMED = 3;

/** Script text, short and on one line. */
export function excerpt(from: Span | string): string {
  const text = typeof from === "string" ? from : shownText(from);
  const letters = [...text.slice(0, MAX_EXCERPT * 4).replace(/[\p{C}\p{Z}]+/gu, " ")];
  return letters.length > MAX_EXCERPT ? `${letters.slice(0, MAX_EXCERPT - 1).join("")}…` : letters.join("");
}

/** `a, b and c`, without repeats. */
export function listed(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const shown = all.length > MAX_NAMED ? [...all.slice(0, MAX_NAMED - 1), `${all.length - MAX_NAMED + 1} more`] : all;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

/** The action, then what else happens to the bytes. */
export function titled(action: string, changes: readonly string[]): string {
  return changes.length > 0 ? `${action} (${changes.join("; ")})` : action;
}

/** For a rewrite that means to leave the bytes alone. */
export function titledRewrite(action: string, keepsBytes: boolean, changes: readonly string[] = []): string {
  if (keepsBytes) return `${action} (same bytes)`;
  return titled(action, changes.length > 0 ? changes : ["the bytes may change"]);
}

/** Adds to what a finished title says of the bytes. */
export function withChange(title: string, change: string): string {
  const action = title.replace(/ \(same bytes\)$/, "");
  return action === title && title.endsWith(")") ? `${title.slice(0, -1)}; ${change})` : titled(action, [change]);
}

/** Puts the line before each title that another has too, then the command, and a number where that is not enough. */
export function toldApart<Item extends { readonly title: string }>(
  items: readonly Item[],
  lineOf: (item: Item) => number,
  commandOf?: (item: Item) => string,
): Item[] {
  return items.map((item) => {
    const twins = items.filter(({ title }) => title === item.title);
    if (twins.length === 1) return item;
    const onLine = twins.filter((twin) => lineOf(twin) === lineOf(item));
    const command = commandOf?.(item);
    const isNamed = command !== undefined && onLine.filter((twin) => commandOf?.(twin) === command).length === 1;
    const which = isNamed ? command : `${onLine.indexOf(item) + 1} of ${onLine.length}`;
    return { ...item, title: `Line ${lineOf(item)}${onLine.length > 1 ? `, ${which}` : ""}: ${item.title}` };
  });
}
