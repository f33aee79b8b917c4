/**
 * A table from small integers to values that is never changed in place. Two versions share all that they have in
 * common, so a branch costs nothing to start, and a join costs only what the branches changed.
 */
export type Slots<Value> = Level<Level<Level<Value>>>;

type Level<Child> = readonly (Child | undefined)[];

const BITS = 4;
const MASK = (1 << BITS) - 1;
const EMPTY_LEVEL: Level<never> = Array.from({ length: 1 << BITS }, () => undefined);

export const NO_SLOTS: readonly never[] = [];

export function slotValue<Value>(slots: Slots<Value>, slot: number): Value | undefined {
  return slots[slot >> (2 * BITS)]?.[(slot >> BITS) & MASK]?.[slot & MASK];
}

function replaced<Child>(level: Level<Child> | undefined, index: number, child: Child | undefined): Level<Child> {
  const from: Level<Child> = level ?? NO_SLOTS;
  // No longer than it must be: every change copies it, and an array that grows by itself takes room for many more.
  const copy: (Child | undefined)[] =
    index < from.length ? from.slice() : from.concat(EMPTY_LEVEL.slice(0, index + 1 - from.length));
  while (copy.length < index) copy.push(undefined);
  copy[index] = child;
  return copy;
}

/** Drops the empty places at the end, since every merge and map walks a level in full. */
function trimmed<Child>(level: Level<Child>): Level<Child> | undefined {
  let { length } = level;
  while (length > 0 && level[length - 1] === undefined) length--;
  return length === level.length ? level : length === 0 ? undefined : level.slice(0, length);
}

export function withSlot<Value>(slots: Slots<Value>, slot: number, value: Value | undefined): Slots<Value> {
  const top = slot >> (2 * BITS);
  const middle = (slot >> BITS) & MASK;
  const branch = slots[top];
  const leaf = replaced(branch?.[middle], slot & MASK, value);
  if (value !== undefined) return replaced(slots, top, replaced(branch, middle, leaf));
  return trimmed(replaced(slots, top, trimmed(replaced(branch, middle, trimmed(leaf))))) ?? NO_SLOTS;
}

type Merge<Child> = (a: Child | undefined, b: Child | undefined, index: number) => Child | undefined;

/** `height` is how many levels lie below this one. */
function mergeLevel<Value>(
  a: Level<unknown>,
  b: Level<unknown>,
  base: number,
  height: number,
  merge: Merge<Value>,
): Level<unknown> {
  let merged: unknown[] | undefined;
  const length = a.length > b.length ? a.length : b.length;
  for (let index = 0; index < length; index++) {
    const left = a[index];
    const right = b[index];
    if (left === right) continue;
    const child =
      height === 0
        ? merge(left as Value | undefined, right as Value | undefined, base + index)
        : mergeLevel(
            (left ?? NO_SLOTS) as Level<unknown>,
            (right ?? NO_SLOTS) as Level<unknown>,
            (base + index) << BITS,
            height - 1,
            merge,
          );
    if (child === left || child === NO_SLOTS) continue;
    merged ??= a.slice();
    while (merged.length < index) merged.push(undefined);
    merged[index] = child;
  }
  return merged ?? a;
}

/** Calls `merge` for each slot that differs. Returns `a` itself if every call returns its first value. */
export function mergeSlots<Value>(a: Slots<Value>, b: Slots<Value>, merge: Merge<Value>): Slots<Value> {
  return a === b ? a : (mergeLevel(a, b, 0, 2, merge) as Slots<Value>);
}

export function mapSlots<Value>(
  slots: Slots<Value>,
  change: (value: Value, slot: number) => Value | undefined,
): Slots<Value> {
  return mergeSlots(slots, NO_SLOTS, (value, _, slot) => value && change(value, slot));
}

/** Gives each name its slot. */
export interface Names {
  readonly slots: Map<string, number>;
  readonly names: string[];
}

export function slotOf({ slots, names }: Names, name: string): number {
  let slot = slots.get(name);
  if (slot === undefined) slots.set(name, (slot = names.push(name) - 1));
  return slot;
}
