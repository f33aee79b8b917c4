import { expect, test } from "vitest";
import { gap, known } from "../../server/src/bytes/text";
import { judge } from "./judge";

const around = [...known("ab"), ...gap("$1"), ...known("c"), ...gap("$2"), ...known("ba")];
const assuming = [...known("a"), ...gap("$1", { caveats: ["$1 has no \\c"] }), ...known("\n")];

test.each([
  ["equal bytes are exact", known("a"), "a", true, "exact"],
  ["a missing byte is wrong, also after an error", known("ab"), "a", false, "wrong"],
  ["gaps may be empty", around, "abcba", true, "partial"],
  ["gaps may hold anything", around, "abxxcycba", true, "partial"],
  ["the two ends may not overlap", around, "aba", true, "wrong"],
  ["the middle must be there", around, "abxba", true, "wrong"],
  ["a failed run may stop at a gap", around, "abx", false, "partial"],
  ["a caveat excuses what follows its gap", assuming, "ax", true, "caveat"],
  ["a caveat does not excuse what precedes every gap", assuming, "x\n", true, "wrong"],
])("%s", (_, predicted, stdout, clean, verdict) => {
  expect(judge(predicted, { stdout, clean })).toBe(verdict);
});
