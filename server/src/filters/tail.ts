import { slice } from "../bytes/text";
import { afterFirst, beforeLast, withExtent } from "./extent";

export const tail = withExtent(({ unit, sign, count }, input, bytes) => {
  if (bytes === undefined) return undefined;
  const start = sign === "+" ? afterFirst(bytes, unit, Math.max(count - 1, 0)) : beforeLast(bytes, unit, count);
  return { output: slice(input, start ?? bytes.length), status: 0, readsInput: count === 0 ? "some" : "all" };
});
