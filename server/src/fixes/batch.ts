import { inOrder } from "./edits";
import type { Batch, Edit, Fix } from "./fix";

const keyOf = ({ start, end, text }: Edit): string => `${start} ${end} ${text}`;

/** Takes each fix whose edits overlap none of an earlier one's. Fixes may share a replacement, which is made once. */
export function batchOf(candidates: Iterable<Fix>, length: number): Batch {
  const taken = new Uint8Array(length + 1);
  // An insertion claims the character after it, so that two never meet at one offset.
  const claim = ({ start, end }: Edit): Uint8Array => taken.subarray(start, Math.max(end, start + 1));
  const fixes: Fix[] = [];
  const edits = new Map<string, Edit>();
  for (const fix of candidates) {
    const own = fix.edits.filter((edit) => edit.start === edit.end || !edits.has(keyOf(edit)));
    if (own.length === 0 || own.some((edit) => claim(edit).includes(1))) continue;
    for (const edit of own) {
      claim(edit).fill(1);
      edits.set(keyOf(edit), edit);
    }
    fixes.push(fix);
  }
  return { fixes, edits: inOrder([...edits.values()]) };
}
