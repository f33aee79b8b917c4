import { labelOf, textOf } from "../../bytes/source";
import { gap } from "../../bytes/text";
import type { Parameter, Word } from "../../syntax/tree";
import { notModelled } from "../machine/doubts";
import { has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import type { Stretch, Use } from "../state/expansion";
import { optionOf } from "../state/state";
import { hasUsualSeparators, listsIn } from "./stretches";

// Where a shell does not expand the word of `${v:-word}` as it would expand any other.

/** An unquoted list in an operand has rules of its own for `IFS` in bash, and for empty elements in zsh. */
function joinsOddly(m: Machine, word: Word, use: Use): boolean {
  if (listsIn(word) === 0 || (has(m, "word-splitting") ? hasUsualSeparators(m) : use === "fields")) return false;
  return word.parts.some((part) => part.kind === "parameter" && listsIn({ text: textOf(part) }) > 0);
}

/** In double quotes bash drops an operand's own quotes and reads what is left, so that `"$a"b` is `$ab`. */
export function isReadAgain(word: Word): boolean {
  if (!word.text.includes('"')) return false;
  return /\$(?:[A-Za-z_]\w*"+\w|"+[\w{(@*#?!$-])/.test(word.text) || (listsIn(word) > 0 && /\\\s/.test(word.text));
}

/** The gap that stands for the operand's stretches, if they cannot be trusted. */
export function faultyOperand(
  m: Machine,
  part: Parameter,
  word: Word,
  stretches: readonly Stretch[],
  quoted: boolean,
  use: Use,
): Stretch | undefined {
  // Inside double quotes, shells differ on the operand's own quotes and backslashes.
  if (quoted && !isBash5(m) && /\\|\$'|\{/.test(word.text.replace(/\$\{/g, "")))
    return { kind: "quoted", text: gap(labelOf(part)), at: part };
  // To ksh the inner quotes end the outer ones, so that it may split what stands between them.
  const requotes = quoted && use === "fields" && word.parts.some(({ kind }) => kind === "double");
  if (requotes && !m.dialect.syntax.has("requoted-operand"))
    return { kind: "more", text: gap(labelOf(part)), at: part };
  // With `set -f`, ksh may double the backslashes of an unquoted operand.
  if (!isBash5(m) && word.text.includes("\\") && optionOf(m.state, "noglob") !== false)
    return { kind: "more", text: gap(labelOf(part)), at: part };
  if (use === "document" && hasQuirk(m, "old-faults") && /["']/.test(word.text))
    return { kind: "quoted", text: gap(labelOf(part)), at: part };
  // An operand's list may be joined before it is split, and zsh may split a `$(…)` and join the words.
  const isStar = (part.index?.text ?? part.name) === "*";
  if (
    (isStar && listsIn(word) > 0 && !hasUsualSeparators(m)) ||
    (use === "other" && stretches.some(({ kind }) => kind === "split"))
  )
    return { kind: "more", text: gap(labelOf(part)), at: part };
  // In a `case` word or a pattern, bash leaves a mark of its own for empty quotes.
  if (use === "other" && !quoted && stretches.some(({ kind, text }) => kind === "quoted" && text.length === 0))
    return { kind: "expanded", text: gap(labelOf(part)), at: part };
  if (quoted ? isReadAgain(word) : joinsOddly(m, word, use))
    return { kind: "more", text: notModelled(m, part), at: part };
  // ksh may drop an operand's empty quotes.
  if (!quoted && use === "fields" && !isBash5(m) && stretches.some(({ text }) => text.length === 0))
    return { kind: "more", text: notModelled(m, part), at: part };
  return undefined;
}
