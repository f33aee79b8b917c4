import { expect, test } from "vitest";
import { encodeUtf8 } from "../../server/src/bytes/encoding";
import { gap, known } from "../../server/src/bytes/text";
import { colourless, plainLine } from "../../server/src/preview/plain";
import { sgrOf, xtermColour } from "../../server/src/preview/terminal/pen";
import { pictureOf } from "../../server/src/preview/terminal/screen";

const draw = (text) => pictureOf(known(encodeUtf8(text)));

test.each([
  ["a carriage return overwrites", "100 percent\rdone\n", ["donepercent"]],
  ["erase to the end of the line", "100 percent\r\x1b[Kdone", ["done"]],
  ["erase to the cursor", "abcdef\b\b\b\x1b[1K", ["    ef"]],
  ["erase the line, and keep the column", "abc\x1b[2Kd", ["   d"]],
  ["backspace stops at the margin", "ab\b\b\bX", ["Xb"]],
  ["tab stops", "a\tb\n12345678\tc", ["a       b", "12345678        c"]],
  ["a tab erases nothing", "0123456789\r\tX", ["01234567X9"]],
  ["wide characters take two columns", "日本\tx", ["日本    x"]],
  ["half a wide character goes with the other", "日本\rx", ["x 本"]],
  ["an accent takes no column", "e\u0301\tx", ["e\u0301       x"]],
  ["cursor movement", "one\ntwo\x1b[A\x1b[2GX\x1b[3CY", ["oXe  Y", "two"]],
  ["save and restore", "a\x1b7bcd\x1b8X", ["aXcd"]],
  ["clearing the screen", "a\nb\x1b[2Jc", ["", " c"]],
])("%s", (_, text, lines) => {
  const picture = draw(text);
  expect(picture.lines.map(plainLine)).toEqual(lines);
  expect(picture.telling).toBe(true);
});

test.each(["plain\n", "dos\r\n", "\tindented\n", "日本\n", "\rfirst", "\x1b[0mreset"])(
  "%j needs no picture",
  (text) => {
    expect(draw(text).telling).toBe(false);
  },
);

test.each([
  ["1;32", "bold green"],
  ["4;91;44", "underline bright red on blue"],
  ["38;5;208;3", "italic colour 208"],
  ["48;2;1;2;255;1", "bold on #0102ff"],
  ["38:2::255:128:0", "#ff8000"],
  ["1;31;22", "red"],
  ["31;;4", "underline"],
])("SGR %s is %s", (parameters, style) => {
  const [line] = draw(`\x1b[${parameters}mup\x1b[m.`).lines;
  expect(colourless(line)).toEqual([`up.    (${style}: up)`]);
  expect(colourless(draw(`\x1b[${sgrOf(line[0].pen)}mup\x1b[m.`).lines[0])).toEqual(colourless(line));
});

test("the 256 colours are xterm's", () => {
  expect([16, 208, 231, 232, 255].map(xtermColour)).toEqual(["#000000", "#ff8700", "#ffffff", "#080808", "#eeeeee"]);
});

test.each([
  ["\x1b]0;title\x07", "sets the window title"],
  ["\x1b]52;c;eA==\x1b\\", "sets the clipboard"],
  ["\x1b[?25l", "hides the cursor"],
  ["\x1b[A", "moves the cursor up"],
  ["\x1b[5m", "makes text blink"],
  ["\x1b[38;5;300m", "is not a valid colour"],
  ["\x1b(B", "selects a character set"],
  ["\x1bc", "resets the terminal"],
  ["\x07", "rings the bell"],
])("%j is named, not drawn", (sequence, meaning) => {
  const picture = draw(`a${sequence}b`);
  expect(picture.lines.map(plainLine)).toEqual(["ab"]);
  expect([...picture.undrawn]).toEqual([[meaning, sequence]]);
});

test.each(["\x1b", "\x1b[1;3", "\x1b]0;title\n"])("%j is unfinished", (sequence) => {
  expect([...draw(sequence).undrawn.keys()]).toEqual(["is unfinished, and takes in what follows"]);
});

test("a gap in a sequence leaves later gaps in their places", () => {
  const picture = pictureOf([...known("\x1b["), ...gap("$1"), ...known("m"), ...gap("$2")]);
  expect(picture.lines.map(plainLine)).toEqual(["‹$2›"]);
  expect([...picture.undrawn.keys()]).toEqual(["depends on a gap"]);
});

test("there is no picture where a gap's width decides what is overwritten", () => {
  expect(pictureOf([...gap("$1"), ...known("\rdone")]).telling).toBe(false);
  expect(pictureOf([...gap("$1"), ...known("\r\x1b[Kdone")]).telling).toBe(true);
});

test("the cursor cannot be sent far", () => {
  const { lines } = draw("\x1b[999999999B\x1b[999999999Cx".repeat(100));
  expect(lines.length).toBeLessThan(400);
  expect(lines.at(-1).length).toBeLessThan(400);
});
