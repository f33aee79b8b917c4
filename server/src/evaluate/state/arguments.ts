import type { Field } from "../../bytes/field";
import { joinTexts } from "../../bytes/join";
import { textOf } from "../../bytes/source";
import { EMPTY, type Text } from "../../bytes/text";
import { MAX_WORDS } from "./limits";

/** The positional parameters. With `more`, any number of unknown ones follow. */
export interface Arguments {
  readonly items: readonly Text[];
  readonly more: boolean;
  /** An unknown one keeps its name through `shift`: its number plus `shifted`, then `owner`, as in `$2 of greet`. */
  readonly shifted?: number;
  readonly owner?: string;
}

/** `owner` is empty for the script's own. */
export function argumentList(items: readonly Text[], more: boolean, owner = ""): Arguments {
  return { items, more, shifted: 0, owner };
}

/** After a change that leaves no telling which argument is where. */
export const UNKNOWN_ARGUMENTS: Arguments = argumentList([], true, " after shift or set");

/** The name of the gap for an argument past the known ones. */
export function argumentName({ shifted = 0, owner = "" }: Arguments, number: number): string {
  return `$${number + shifted}${owner}`;
}

export function shiftedBy(args: Arguments, count: number): Arguments {
  return { ...args, items: args.items.slice(count), shifted: (args.shifted ?? 0) + count };
}

function isAllArguments({ word, text }: Field): boolean {
  return text.length === 1 && /^("\$@"|"\$\{@\}"|\$\{1\+"\$@"\})$/.test(textOf(word));
}

/** The arguments of a call. A last `"$@"` hands on the unknown ones of the `caller`, under their names. */
export function argumentsOf(fields: readonly Field[], caller: Arguments, owner: string): Arguments {
  const spread = fields.findIndex((field, index) => field.spread === true || index === MAX_WORDS);
  const items = (spread < 0 ? fields : fields.slice(0, spread)).map(({ text }) => text);
  const last = spread === fields.length - 1 ? fields[spread] : undefined;
  if (!last || !caller.more || !isAllArguments(last)) return argumentList(items, spread >= 0, owner);
  return { ...shiftedBy(caller, caller.items.length - items.length), items };
}

export function joinArguments(a: Arguments, b: Arguments, fork?: object): Arguments {
  if (a === b || a === UNKNOWN_ARGUMENTS) return a;
  const items = a.items
    .slice(0, b.items.length)
    .map((text, index) => joinTexts(text, b.items[index] ?? EMPTY, { name: `$${index + 1}`, fork }));
  const isAligned = a.items.length === b.items.length && a.more === b.more;
  if (isAligned && (!a.more || (a.shifted === b.shifted && a.owner === b.owner))) return { ...a, items };
  return items.length === 0 ? UNKNOWN_ARGUMENTS : argumentList(items, true, UNKNOWN_ARGUMENTS.owner);
}
