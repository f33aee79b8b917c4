import { inOrder } from "./edits";
import type { Batch, Edit, Fix } from "./fix";

/** Takes each fix whose edits overlap none of an earlier one's. */
export function batchOf(candidates: Iterable<Fix>, length: number): Batch {
  const taken = new Uint8Array(length + 1);
  // An insertion claims the character after it, so that two never meet at one offset.
  const claim = ({ start, end }: Edit): Uint8Array => taken.subarray(start, Math.max(end, start + 1));
  const fixes: Fix[] = [];
  for (const fix of candidates) {
    if (fix.edits.some((edit) => claim(edit).includes(1))) continue;
    for (const edit of fix.edits) claim(edit).fill(1);
    fixes.push(fix);
  }
  return { fixes, edits: inOrder(fixes.flatMap((fix) => fix.edits)) };
}
