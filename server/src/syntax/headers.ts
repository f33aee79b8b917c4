import type * as Bash from "unbash";
import type { TextFrame } from "./frame";
import { fault, type Reading } from "./reading";
import { matchesAt, skipBlankLines, skipBlanks } from "./scanning";
import { readArithmetic } from "./substitutions";
import type { Word } from "./tree";
import { readWord } from "./words";

// The parts of loops and function definitions that come before their bodies, where unbash lets much pass.

const NAME = /^[A-Za-z_]\w*$/;
const SPECIAL_BUILTIN =
  /^(?:break|continue|eval|exec|exit|export|local|readonly|return|set|shift|source|times|trap|unset|alias|unalias|typeset)$/;
const EMPTY_PARENTHESES = /\([ \t\\\n]*\)/y;

/** Checks what follows the words of a loop, from the end of the last one. */
function checkLoopOpening(reading: Reading, frame: TextFrame, from: number, needsSeparator: boolean): void {
  const { text } = frame;
  const separator = skipBlanks(text, from);
  const at = skipBlankLines(text, text[separator] === ";" ? separator + 1 : separator);
  if (text[at] === "{") reading.features.add("brace-loop");
  if (text[at] === ";" || (at === separator && needsSeparator && text[at] === "{")) {
    fault(reading, frame, at, `unexpected token '${text.charAt(at)}'`);
  }
}

export function checkLoop(reading: Reading, frame: TextFrame, node: Bash.For | Bash.Select): void {
  if (!NAME.test(node.name.text)) reading.features.add("deferred-error");
  const last = node.wordlist
    ? (node.wordlist.at(-1)?.end ?? skipBlankLines(frame.text, node.name.end) + 2)
    : node.name.end;
  checkLoopOpening(reading, frame, last, true);
}

/** The three expressions of `for ((…))`, for which unbash gives no ranges. */
export function readLoopExpressions(reading: Reading, frame: TextFrame, node: Bash.ArithmeticFor): [Word, Word, Word] {
  const { text } = frame;
  const open = skipBlanks(text, node.pos + "for".length);
  const bounds = [open + 1];
  let depth = 0;
  let at = open + 2;
  for (; at < node.body.pos && depth >= 0; at++) {
    if (text[at] === "(" || text[at] === "{") depth++;
    else if (text[at] === ")" || text[at] === "}") depth--;
    if (depth < 0 || (depth === 0 && text[at] === ";")) bounds.push(at);
  }
  const sound = text.startsWith("((", open) && text.startsWith("))", at - 1) && bounds.length === 4;
  if (sound) checkLoopOpening(reading, frame, at + 1, false);
  else fault(reading, frame, node.pos, "expected three arithmetic expressions in for header");
  const read = (index: number): Word =>
    sound
      ? readArithmetic(reading, frame, (bounds[index] ?? 0) + 1, bounds[index + 1] ?? 0, readWord)
      : readArithmetic(reading, frame, open, open, readWord);
  return [read(0), read(1), read(2)];
}

export function checkFunction(reading: Reading, frame: TextFrame, { pos, name, body }: Bash.Function): void {
  const { features } = reading;
  if (name.text === "" || /^[;&|()<>\n]/.test(name.text)) fault(reading, frame, name.pos, "expected a function's name");
  else if (/[$`'"\\=]|^\d+$/.test(name.text)) features.add("misread");
  else if (!NAME.test(name.text)) features.add(/[*?[\]{}~#!]/.test(name.text) ? "misread" : "odd-function-name");
  else if (SPECIAL_BUILTIN.test(name.text)) features.add("special-function-name");
  const open = skipBlanks(frame.text, name.end);
  const parentheses = matchesAt(EMPTY_PARENTHESES, frame.text, open);
  if (parentheses && frame.text[open + 1] !== ")") features.add("spaced-parentheses");
  if (pos === name.pos) return;
  features.add("function-keyword");
  const compound = body.type === "Redirected" ? body.command : body;
  if (parentheses) features.add("function-keyword-parentheses");
  if (compound.type !== "BraceGroup") features.add("function-keyword-body");
}
