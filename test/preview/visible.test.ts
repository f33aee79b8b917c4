import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encodeUtf8 } from "../../server/src/bytes/encoding";
import { gap, known } from "../../server/src/bytes/text";
import { dumpOf } from "../../server/src/preview/dump";
import { listingOf, WIDTH, widthOf } from "../../server/src/preview/layout";
import { plainLine } from "../../server/src/preview/plain";
import { printable } from "../../server/src/preview/glyphs";
import { visibleLine } from "../../server/src/preview/visible";

const typed = (text) => known(encodeUtf8(text));

describe("visible text", () => {
  test.each([
    ["blanks", typed("a b\tc\n"), "a·b⇥c⏎"],
    ["control bytes", known("\0\x1b[0m\r\x7f"), "⟨NUL⟩⟨ESC⟩[0m⟨CR⟩⟨DEL⟩"],
    ["stray bytes", known("\xe9\xff"), "⟨0xe9⟩⟨0xff⟩"],
    ["a character in two pieces", [...known("\xc3"), ...known("\xa9")], "é"],
    ["unseen characters", typed("a\u00a0b\u200b\u202e\ufeff\u3164"), "a⟨NBSP⟩b⟨ZWSP⟩⟨RLO⟩⟨BOM⟩⟨U+3164⟩"],
    ["emoji keep their joiners", typed("⚠\ufe0f👩\u200d💻a\u200db"), "⚠\ufe0f👩\u200d💻a⟨ZWJ⟩b"],
    ["an accent does not sit on a glyph", typed("e\u0301 \u0301"), "e\u0301·⟨U+0301⟩"],
    ["the script's own glyphs", typed("·⏎‹x›"), "⟨U+00B7⟩⟨U+23CE⟩⟨U+2039⟩x⟨U+203A⟩"],
    ["gaps", [...known("a"), ...gap("$(x\n\x1b›)")], "a‹$(x ⟨ESC⟩⟨U+203A⟩)›"],
  ])("%s", (_, text, shown) => {
    expect(visibleLine(text)).toBe(shown);
  });

  test("is cut between glyphs", () => {
    expect(visibleLine(known("abc\x1bdefgh"), 6)).toBe("abc⋯");
    expect(visibleLine(known("abcdef"), 6)).toBe("abcdef");
  });

  test("the script's text never reads as one of our glyphs", () => {
    const part = fc.constantFrom(" ", "\t", "\n", "\x1b", "\r", "\0", "\u00a0", "\udcff", "a", "·", "⟨", "›", "⋯");
    fc.assert(
      fc.property(fc.array(part, { minLength: 1, maxLength: 6 }), (parts) => {
        const shown = visibleLine(typed(parts.join("")), 1000);
        fc.pre(shown !== parts.join(""));
        expect(visibleLine(typed(shown), 1000)).not.toBe(shown);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test("printable names controls and direction marks, and keeps the rest", () => {
    expect(printable("a\tb é\n\x1b[2J\x9b\u202e\udc80")).toBe("a\tb é⟨LF⟩⟨ESC⟩[2J⟨U+009B⟩⟨RLO⟩⟨0x80⟩");
  });
});

describe("long output", () => {
  const lines = Array.from({ length: 1000 }, (_, at) => `${at}`.padStart(3, "0") + "\n").join("");

  test("shows its start and its end, and counts the rest", () => {
    expect(listingOf(known(lines), undefined, false).map(plainLine)).toEqual([
      ...["000⏎", "001⏎", "002⏎", "003⏎", "004⏎", "005⏎", "006⏎"],
      "⋯ 3960 more bytes ⋯",
      ...["997⏎", "998⏎", "999⏎"],
    ]);
  });

  test.each(["x", "日", "\u0301", "\x1b", "😀"])(
    "one line of %j is wrapped, and never cut inside a character",
    (unit) => {
      const shown = listingOf(typed(`a${unit.repeat(50_000)}`), undefined, false);
      expect(shown).toHaveLength(11);
      expect(Math.max(...shown.map(widthOf))).toBeLessThanOrEqual(WIDTH);
      expect(shown.map(plainLine).join("")).not.toContain("⟨0x");
    },
  );

  test("the dump has the first 64 bytes and the last row", () => {
    const rows = dumpOf(known(lines + "\x1bend"), undefined, false).map(plainLine);
    expect(rows).toHaveLength(6);
    expect(rows[3]).toBe("00000030  30 31 32 0a 30 31 33 0a  30 31 34 0a 30 31 35 0a  |012.013.014.015.|");
    expect(rows[4]).toBe("⋯ 3936 more bytes ⋯");
    expect(rows[5]).toBe("00000fa0  1b 65 6e 64                                       |.end|");
  });
});
