import { slotOf, slotValue, withSlot } from "./slots";
import type { Definition, State } from "./state";

/** What a name may stand for; `undefined` among them is "no function". */
export function definitionsOf(state: State, name: string): readonly (Definition | undefined)[] | undefined {
  const slot = state.names.slots.get(name);
  return slot === undefined ? undefined : slotValue(state.functions, slot);
}

export function setDefinitions(
  state: State,
  name: string,
  definitions: readonly (Definition | undefined)[] | undefined,
): void {
  state.functions = withSlot(state.functions, slotOf(state.names, name), definitions);
}
