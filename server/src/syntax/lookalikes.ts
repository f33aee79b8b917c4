import { type TextFrame, startOf } from "./frame";
import type { Reading } from "./reading";
import { matchesAt } from "./scanning";
import type { Word } from "./tree";

// Text that is ordinary to bash, but is syntax to another shell or hints at a slip of the author.

const ZSH_FLAG = /[=~^+]+[\w@*#?$!{-]|[=~^]/y;
const ZSH_SUFFIX = /\[|:[aAcefFghlpPqQrsStuwWx&]/y;
const ZSH_LENGTH = /[\w@*#?$!{-]/y;
const CLOSED_ON_TEXT = /[\w$/%\\.[-]/y;

/** `to` is the end of the name after the `$` at `at`, or comes right after a `$` that starts no expansion. */
export function noteDollar({ features }: Reading, text: string, at: number, to: number): void {
  const first = text.charAt(at + 1);
  if (text.charCodeAt(to) >= 128) features.add("letter-after-parameter");
  const readsOn =
    to === at + 1
      ? matchesAt(ZSH_FLAG, text, to)
      : matchesAt(ZSH_SUFFIX, text, to) ||
        (first === "#" && matchesAt(ZSH_LENGTH, text, to)) ||
        (first >= "0" && first <= "9" && /\d/.test(text.charAt(to)));
  if (readsOn) features.add("text-after-parameter");
}

/** A quote that was left open pairs with the next one that was meant to open, and so closes right before text. */
export function noteQuotes(reading: Reading, frame: TextFrame, from: number, to: number): void {
  if (!frame.text.slice(from, to).includes("\n")) return;
  const runaway = matchesAt(CLOSED_ON_TEXT, frame.text, to) || /[ =]/.test(frame.text.charAt(to - 2));
  reading.suspects.push({ at: startOf(frame, from), kind: runaway ? "runaway" : "long" });
}

export function noteBrackets(reading: Reading, frame: TextFrame, from: number, to: number, holdsFault: boolean): void {
  if (!frame.text.slice(from, to).includes("\n")) return;
  reading.suspects.push({ at: startOf(frame, from), kind: holdsFault ? "mispaired" : "long" });
}

/** The characters of a word that have no quotes, with `_` for each other part. */
export function bareText(word: Word): string {
  let text = "";
  for (const part of word.parts) text += part.kind === "literal" && part.made === "unquoted" ? part.bytes : "_";
  return text;
}

function endsInUnpairedBrace(text: string): boolean {
  let open = 0;
  for (let at = 0; at < text.length - 1; at++) {
    if (text[at] === "{") open++;
    else if (text[at] === "}" && open > 0) open--;
  }
  return open === 0 && text.endsWith("}");
}

export function noteShellWord({ features, substitutions }: Reading, word: Word): void {
  if (!/[(} \t\n]/.test(word.text)) return;
  const bare = bareText(word);
  if (bare.includes("(")) features.add(/^[^(]*[?*+@!]\(/.test(bare) ? "extglob" : "misread");
  else if (/[ \t\n]/.test(bare)) features.add("misread");
  // Inside `$(…)`, ksh takes it for the end of a group.
  if (substitutions > 0 && bare.startsWith("}")) features.add("reserved-lookalike");
  if (endsInUnpairedBrace(bare)) features.add("unpaired-brace");
  if (word.parts.length > 1 && word.parts.some((part) => part.kind === "process")) features.add("embedded-process");
}

/** Whether bash 3.2, which only pairs quotes and brackets, would find the same end for the `$(…)` that is `text`. */
export function isBalanced(text: string, readsComments: boolean): boolean {
  const closers = [")"];
  for (let at = 2; at < text.length; at++) {
    const character = text.charAt(at);
    const closer = closers.at(-1);
    if (character === closer) {
      closers.pop();
      if (closers.length === 0) return at === text.length - 1;
    } else if (closer === "'") continue;
    else if (character === "\\") at++;
    else if (closer === "`") continue;
    else if (closer === '"') {
      if (character === "`") closers.push("`");
      else if (character === "(" && text[at - 1] === "$") closers.push(")");
    } else if (character === "(") closers.push(")");
    else if ("'\"`".includes(character)) closers.push(character);
    else if (readsComments && character === "#" && /\s/.test(text.charAt(at - 1))) {
      at = text.indexOf("\n", at);
      if (at < 0) return false;
    }
  }
  return false;
}
