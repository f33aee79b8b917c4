import xterm from "@xterm/headless";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeUtf8 } from "../../server/src/bytes/encoding";
import { known } from "../../server/src/bytes/text";
import { pictureOf } from "../../server/src/preview/terminal/screen";

// xterm.js is the terminal inside VS Code.

const SGR = [
  "",
  "0",
  "1",
  "3",
  "4",
  "7",
  "22",
  "24",
  "31",
  "39",
  "44",
  "92",
  "38;5;208",
  "48;2;1;2;3",
  "1;;4",
  "38:5:99",
];
const MOVES = ["K", "1K", "2K", "J", "2C", "D", "3D", "G", "5G", "B", "E"];
const part = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom("a", "bcd", "efghijk", "日本", "e\u0301") },
  fc.constantFrom("\r", "\b", "\t", "\n", "\x07", "\0", "\x1b]0;title\x07", "\x1b[?25l"),
  fc.constantFrom(...SGR.map((parameters) => `\x1b[${parameters}m`)),
  fc.constantFrom(...MOVES.map((move) => `\x1b[${move}`)),
);

function colourOf(value, isDefault, isRgb) {
  return isDefault ? undefined : isRgb ? `#${value.toString(16).padStart(6, "0")}` : value;
}

function describeCell(row, column, text, { foreground, background, bold, italic, underline, inverse }) {
  const flags = [bold, italic, underline, inverse].map((on) => Number(Boolean(on))).join("");
  return text.trim() === "" ? [] : [`${row}:${column} ${text} ${foreground} ${background} ${flags}`];
}

function drawnByXterm(terminal, text) {
  return new Promise((resolve) => terminal.write(`\x1bc${text}`, resolve)).then(() =>
    Array.from({ length: terminal.rows }, (_, row) => terminal.buffer.active.getLine(row)).flatMap((line, row) =>
      Array.from({ length: terminal.cols }, (_, column) => line.getCell(column)).flatMap((cell, column) =>
        describeCell(row, column, cell.getChars(), {
          foreground: colourOf(cell.getFgColor(), cell.isFgDefault(), cell.isFgRGB()),
          background: colourOf(cell.getBgColor(), cell.isBgDefault(), cell.isBgRGB()),
          bold: cell.isBold(),
          italic: cell.isItalic(),
          underline: cell.isUnderline(),
          inverse: cell.isInverse(),
        }),
      ),
    ),
  );
}

test("each character of the picture has the place and the style that xterm.js gives it", async () => {
  const terminal = new xterm.Terminal({ cols: 100, rows: 13, convertEol: true, allowProposedApi: true });
  const property = fc.asyncProperty(fc.array(part, { minLength: 6, maxLength: 12 }), async (parts) => {
    const text = parts.join("");
    const ours = pictureOf(known(encodeUtf8(text))).lines.flatMap((line, row) =>
      line.flatMap((cell, column) => describeCell(row, column, cell.text, cell.pen ?? {})),
    );
    expect(ours).toEqual(await drawnByXterm(terminal, text));
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
  terminal.dispose();
}, 60_000);
