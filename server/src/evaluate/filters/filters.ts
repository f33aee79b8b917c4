import type { Bytes } from "../../bytes/encoding";
import type { Text } from "../../bytes/text";
import type { Filter, FilterContext, Filtered } from "./filter";

export type { FilterContext, Filtered };

const FILTERS = new Map<string, Filter>([]);

export function isFilter(name: string): boolean {
  return FILTERS.has(name);
}

/** What a program writes for this input; `undefined` if that is not modelled. */
export function runFilter(
  name: string,
  args: readonly Bytes[],
  input: Text,
  context: FilterContext,
): Filtered | undefined {
  const result = FILTERS.get(name)?.(args, input, context);
  return context.gnu || result?.note === undefined ? result : undefined;
}
