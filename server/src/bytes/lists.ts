/** Of the items that share a key, keeps the first. */
export function firstOfEach<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  // A key may be costly, and most lists have one item.
  if (items.length < 2) return [...items];
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}
