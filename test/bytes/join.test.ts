import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeUtf8, encodeUtf8, fromArray } from "../../server/src/bytes/encoding";
import { alternativesOf, joinTexts } from "../../server/src/bytes/join";
import { bytesOf, caveatsOf, gap, known } from "../../server/src/bytes/text";
import { fits, spell } from "../support/judge";

const SEEDED = { seed: 7, numRuns: 2000 };
const pieces = fc.array(fc.string({ unit: fc.constantFrom("a", "b", "\n"), maxLength: 3 }), { maxLength: 4 });
const textOf = (parts: string[]) => parts.flatMap((part) => known(part));

test("a join is true of every text that went into it", () => {
  fc.assert(
    fc.property(fc.array(pieces, { minLength: 2, maxLength: 9 }), fc.boolean(), (all, choices) => {
      const joined = all.map(textOf).reduce((a, b) => joinTexts(a, b, { name: "x", fork: choices ? {} : undefined }));
      for (const parts of all) expect(fits(joined, parts.join("")), spell(joined)).toBe(true);
    }),
    SEEDED,
  );
});

test("a choice lists exactly its two sides", () => {
  fc.assert(
    fc.property(pieces, pieces, (a, b) => {
      const listed = alternativesOf(joinTexts(textOf(a), textOf(b), { name: "x", fork: {} })).map(bytesOf);
      expect(new Set(listed)).toEqual(new Set([a.join(""), b.join("")]));
    }),
    SEEDED,
  );
});

test("past a few alternatives, their common first and last words remain", () => {
  const texts = [..."1234567"].map((digit) => known(`got v${digit}.tar here`));
  const joined = texts.reduce((a, b) => joinTexts(a, b, { name: "v", fork: {} }));
  expect(joined.map((piece) => (piece.kind === "known" ? piece.bytes : null))).toEqual(["got ", null, " here"]);
});

test("a join keeps the caveats of the gaps that it takes in", () => {
  const joined = joinTexts(gap("$1", { caveats: ["$1 is no option"] }), known("x"), { name: "x" });
  expect(caveatsOf(joined)).toEqual(["$1 is no option"]);
});

test("any bytes survive being read as text", () => {
  fc.assert(
    fc.property(fc.uint8Array({ min: 0x70 }), (array) => {
      expect(encodeUtf8(decodeUtf8(fromArray(array)))).toBe(fromArray(array));
    }),
    SEEDED,
  );
});
