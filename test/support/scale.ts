/** The long sweeps run in full only on request, so that `npm test` stays short enough to run before a commit. */
export const isLong = process.env.SHELLBYTES_LONG === "1";

/** All the items in a long run, and otherwise every `step`th. */
export function sampleOf<Item>(items: readonly Item[], step: number): readonly Item[] {
  return isLong ? items : items.filter((_, index) => index % step === 0);
}
