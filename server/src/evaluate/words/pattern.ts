import type { Bytes } from "../../bytes/encoding";
import { joinTruths, type Locale, type Truth } from "../../bytes/field";
import { candidatesOf } from "../../bytes/join";
import { labelOf } from "../../bytes/source";
import { bytesOf, gap, type Piece, type Text } from "../../bytes/text";
import { compilePattern, type Pattern, type PatternPart } from "../../matching/pattern";
import type { Word } from "../../syntax/tree";
import { mayFail } from "../machine/doubts";
import { charge, has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import type { Stretch } from "../state/expansion";
import { optionOf } from "../state/state";
import { localeOf } from "../state/variables";

/** `case` and `[[ ]]` follow `nocasematch`, as does `${v/a/b}`; `[[ ]]` always takes extended patterns. */
export type PatternUse = "case" | "conditional" | "replace" | "remove";

/** How this shell forms characters. */
export function characterLocale(m: Machine): Locale {
  return has(m, "multibyte") ? localeOf(m.state) : "c";
}

export function expandPattern(m: Machine, word: Word): Stretch[] {
  const stretches = m.runner.word(m, word, word.parts, "other");
  // Of `$@` in a pattern, bash may take only the first element, and may quote it.
  const hasList = word.plain === undefined && /\$\{?@|\[@\]/.test(word.text);
  return hasList ? [{ kind: "expanded", text: gap(labelOf(word)), at: word }] : stretches;
}

export function patternPartsOf(stretches: readonly Stretch[]): PatternPart[] | undefined {
  const parts: PatternPart[] = [];
  for (const { kind, text } of stretches) {
    const bytes = bytesOf(text);
    if (bytes === undefined) return undefined;
    parts.push({ bytes, quoted: kind !== "typed" && kind !== "expanded" });
  }
  return parts;
}

export function patternOf(m: Machine, stretches: readonly Stretch[], use: PatternUse): Pattern | undefined {
  const parts = patternPartsOf(stretches);
  const corners = isBash5(m);
  const ignoreCase = use !== "remove" && optionOf(m.state, "nocasematch");
  const extglob =
    (use === "conditional" && corners) || hasQuirk(m, "extended-patterns") || optionOf(m.state, "extglob");
  if (!parts || ignoreCase === undefined || (ignoreCase && !corners)) return undefined;
  if (extglob === undefined && parts.some(({ bytes }) => bytes.includes("("))) return undefined;
  // To ksh, `&` and `|` join patterns even outside a group.
  if (hasQuirk(m, "extended-patterns") && parts.some(({ bytes, quoted }) => !quoted && /&|^[^(]*\|/.test(bytes)))
    return undefined;
  const caretNegates = has(m, "caret-negates") || undefined;
  const pattern = compilePattern(parts, {
    locale: characterLocale(m),
    extglob: extglob === true,
    ignoreCase,
    corners,
    caretNegates,
  });
  // To zsh, a pattern that it cannot read is an error.
  if (!pattern && hasQuirk(m, "no-match-fails") && stretches[0]) mayFail(m, stretches[0].at);
  return pattern;
}

/** To zsh, a pattern that it cannot read is an error even where we have no use for it. */
export function expandOperand(m: Machine, word: Word, use: PatternUse): Stretch[] {
  const stretches = expandPattern(m, word);
  if (hasQuirk(m, "no-match-fails")) patternOf(m, stretches, use);
  return stretches;
}

export function matchBytes(m: Machine, subject: Bytes | undefined, pattern: Pattern | undefined): Truth {
  if (subject === undefined) return pattern?.matchesAnything ? true : undefined;
  charge(m, subject.length >> 2);
  return pattern?.matches(subject);
}

function isDecidable(piece: Piece): boolean {
  return piece.kind === "known" || piece.choice !== undefined;
}

export function matchWord(m: Machine, subject: Text, word: Word, use: PatternUse): Truth {
  if (!subject.every(isDecidable) && word.text !== "*") {
    const mayAct = word.plain === undefined || /[~$=]/.test(word.text) || hasQuirk(m, "no-match-fails");
    if (mayAct) expandOperand(m, word, use);
    return undefined;
  }
  const pattern = patternOf(m, expandPattern(m, word), use);
  return candidatesOf(subject)
    .map((bytes) => matchBytes(m, bytes, pattern))
    .reduce(joinTruths);
}
