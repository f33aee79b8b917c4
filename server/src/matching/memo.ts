const MAX_ENTRIES = 2048;
const MAX_KEY_LENGTH = 512;

export type Memo<Value> = (key: string, make: () => Value) => Value;

/** A cache of compiled forms, bounded in entries and in the size of each. */
export function createMemo<Value>(maxEntries = MAX_ENTRIES): Memo<Value> {
  const entries = new Map<string, { readonly value: Value }>();
  return (key, make) => {
    if (key.length > MAX_KEY_LENGTH) return make();
    let entry = entries.get(key);
    if (!entry) {
      if (entries.size >= maxEntries) entries.clear();
      entries.set(key, (entry = { value: make() }));
    }
    return entry.value;
  };
}
