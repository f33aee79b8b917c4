import { caveatsOf, knownPrefix, slice } from "../bytes/text";
import { afterFirst, beforeLast, withExtent } from "./extent";

export const head = withExtent(({ unit, sign, count }, input, bytes) => {
  if (sign === "-") {
    if (bytes === undefined) return undefined;
    const note = "A negative count is GNU's: BSD's head refuses it.";
    return { output: slice(input, 0, beforeLast(bytes, unit, count)), status: 0, readsInput: "all", note };
  }
  const end = afterFirst(bytes ?? knownPrefix(input), unit, count);
  // The bytes before a gap may rest on its caveat, which would be lost with the gap.
  if (bytes === undefined && (end === undefined || caveatsOf(input).length > 0)) return undefined;
  const output = slice(input, 0, end).filter((piece) => piece.kind === "known");
  const note = count === 0 ? "BSD's head refuses a count of 0." : undefined;
  return { output, status: 0, readsInput: end === undefined ? "all" : "some", note };
});
