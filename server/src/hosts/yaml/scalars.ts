import type { Scalar } from "yaml";
import { decoder, type Mapped, sliced, type Writer } from "../../embedded/fragment";
import { lineStartOf } from "../../syntax/scanning";
import { endLine, indenting, linesOf, onOneLine } from "../values";

// The parser gives a scalar's value, but not where each character came from. So it is decoded again here.

const JOINED = "YAML joins these lines with a space.";
const BREAK = String.raw`(?<![ \t])[ \t]*\r?\n\s*|\r?\n\s*`.replaceAll(String.raw`\s`, String.raw`[ \t\r\n]`);
const PLAIN = new RegExp(BREAK, "g");
const SINGLE = new RegExp(`''|${BREAK}`, "g");
const DOUBLE = new RegExp(String.raw`\\(?:x\w\w|u\w{4}|U\w{8}|\r?\n[ \t]*|.)|${BREAK}`, "g");

const ESCAPES: ReadonlyMap<string, readonly [character: string, meaning?: string]> = new Map([
  ["0", ["\0", "a NUL"]],
  ["a", ["\x07", "BEL"]],
  ["b", ["\b", "a backspace"]],
  ["t", ["\t", "a tab"]],
  ["n", ["\n", "a newline"]],
  ["v", ["\v", "a vertical tab"]],
  ["f", ["\f", "a form feed"]],
  ["r", ["\r", "a carriage return"]],
  ["e", ["\x1b", "ESC"]],
  ["\\", ["\\", "one backslash"]],
  ["N", ["\x85", "U+0085"]],
  ["_", ["\xa0", "a no-break space"]],
  ["L", ["\u2028", "U+2028"]],
  ["P", ["\u2029", "U+2029"]],
]);

function unescaped(typed: string): readonly [text: string, note?: string | undefined] {
  if (typed === "''") return ["'"];
  if (typed.startsWith("\\")) {
    if (typed.includes("\n")) return [""];
    const code = /^\\[xuU]/.test(typed) ? parseInt(typed.slice(2), 16) : NaN;
    const [text, meaning] =
      code <= 0x10ffff
        ? [String.fromCodePoint(code), "its character"]
        : (ESCAPES.get(typed.charAt(1)) ?? [typed.slice(1)]);
    return [text, meaning && `YAML turns ${typed} into ${meaning}.`];
  }
  const blankLines = typed.split("\n").length - 2;
  return blankLines > 0 ? ["\n".repeat(blankLines)] : [" ", JOINED];
}

const inPlain = onOneLine("a YAML value that is not a | block");
const inSingle = onOneLine("a YAML value in single quotes", (text) => text.replaceAll("'", "''"));
const inDouble: Writer = (text) => JSON.stringify(text).slice(1, -1);

function flowScalar(file: string, from: number, to: number, special: RegExp, write: Writer): Mapped {
  const out = decoder(file, write);
  let at = from;
  for (const { 0: typed, index } of file.slice(from, to).matchAll(special)) {
    out.copy(at, from + index);
    at = from + index + typed.length;
    out.replace(from + index, at, ...unescaped(typed));
  }
  // `#12` is seldom meant as a comment.
  if (special !== PLAIN || at >= to || !/^ #[^\s#]/.test(file.slice(to, to + 3))) return out.copy(at, to).done();
  const note = "YAML takes the # and the rest of the line for a comment.";
  return out
    .copy(at, to - 1)
    .replace(to - 1, to, file.charAt(to - 1), note)
    .done();
}

function blockScalar(file: string, from: number, to: number, value: string): Mapped {
  const isFolded = file[from] === ">";
  const lines = linesOf(file, from, to).slice(1);
  const first = lines.find(({ text }) => /[^ ]/.test(text));
  const kept = /^ *(?=[^ \n])/m.exec(value)?.[0].length ?? 0;
  const indent = first ? first.text.search(/[^ ]/) - kept : from - lineStartOf(file, from);
  const indented = indenting(file, " ".repeat(Math.max(0, indent)));
  const inLiteral: Writer = (text) =>
    text.includes("\t") ? { refused: "YAML is not indented with tabs" } : indented(text);
  const out = decoder(file, isFolded ? onOneLine("a YAML > block") : inLiteral);
  const isFlush = (text = ""): boolean => /^[^ \t]/.test(text.slice(indent));
  for (const [index, line] of lines.entries()) {
    out.copy(Math.min(line.start + indent, line.end), line.end);
    let next = index + 1;
    const mayFold = isFolded && isFlush(line.text);
    while (mayFold && lines[next]?.text.slice(indent) === "") next++;
    if (!mayFold || !isFlush(lines[next]?.text)) endLine(out, line);
    else if (next === index + 1) out.replace(line.end, line.next + indent, " ", JOINED);
  }
  return sliced(out.done(), 0, value.length);
}

export function quotedText(file: string, { type, range }: Scalar): Mapped {
  const [from = 0, to = 0] = range ?? [];
  return type === "QUOTE_DOUBLE"
    ? flowScalar(file, from + 1, to - 1, DOUBLE, inDouble)
    : flowScalar(file, from + 1, to - 1, SINGLE, inSingle);
}

/** The text of a scalar; `undefined` where it does not come out as the parser has it. */
export function decodeScalar(file: string, scalar: Scalar): Mapped | undefined {
  const { type, range, source = "" } = scalar;
  const [from = 0, to = 0] = range ?? [];
  const mapped =
    type === "BLOCK_LITERAL" || type === "BLOCK_FOLDED"
      ? blockScalar(file, from, to, source)
      : type === "QUOTE_DOUBLE" || type === "QUOTE_SINGLE"
        ? quotedText(file, scalar)
        : flowScalar(file, from, to, PLAIN, inPlain);
  return mapped.text === source ? mapped : undefined;
}
