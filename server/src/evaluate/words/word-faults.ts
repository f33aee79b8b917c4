import { isAscii } from "../../bytes/encoding";
import { labelOf, textOf } from "../../bytes/source";
import { bytesOf, gap, isEmpty, knownPrefix, knownSuffix, type Text } from "../../bytes/text";
import type { ShellName } from "../../dialects/dialect";
import type { Word } from "../../syntax/tree";
import { notModelled } from "../machine/doubts";
import { hasQuirk, isBash, isBash5, type Machine } from "../machine/machine";
import type { Stretch, Use } from "../state/expansion";
import { trips } from "./old-faults";
import { hasUsualSeparators, listsIn, separatorsOf } from "./stretches";

// Words that some shell expands against its own rules. Each is a gap.

/** A list makes bash split the unquoted rest of its word, even in a `case` word or `[[ ]]`, and join it again. */
function splitsBesideList(m: Machine, word: Word, stretches: readonly Stretch[]): boolean {
  if (listsIn(word) === 0) return false;
  if (!hasUsualSeparators(m)) return word.parts.length > 1 || stretches.some(({ kind }) => kind !== "quoted");
  return word.text.includes('"') && /[@!]/.test(word.text) && stretches.some(({ kind }) => kind === "expanded");
}

/** Beside an `@` list, bash also splits a `*` list in a here-doc, or a quoted one that has an operator. */
export function withLooseListsUnknown(m: Machine, word: Word, stretches: Stretch[]): Stretch[] {
  if (!isBash(m) || listsIn(word) < 2 || !/\$\{?@|\[@\]|\$\{!\w+[^*[\w]/.test(word.text)) return stretches;
  return stretches.map((stretch) =>
    stretch.loose ? { kind: "more", text: gap(labelOf(stretch.at)), at: stretch.at } : stretch,
  );
}

/** A `$` that starts no expansion makes bash forget the expansions before it, so that it may split nothing. */
function hidesSplitting(m: Machine, stretches: readonly Stretch[]): boolean {
  const dollar = stretches.findLastIndex(({ kind, text }) => kind === "typed" && knownPrefix(text).includes("$"));
  if (dollar < 1 || !isBash(m)) return false;
  const maySplit = (text: Text): boolean => !hasUsualSeparators(m) || /\s/.test(bytesOf(text) ?? " ");
  return stretches.slice(0, dollar).some(({ kind, text }) => kind === "expanded" && maySplit(text));
}

/** dash loses the empty last field of a list where another expansion follows it, and comes to nothing. */
function losesEmptyField(m: Machine, word: Word, stretches: readonly Stretch[]): boolean {
  if (isBash5(m) || listsIn(word) === 0) return false;
  const lastField = stretches.slice(stretches.findLastIndex(({ kind }) => kind === "break") + 1);
  return lastField.every(({ text }) => text.length === 0);
}

/** In a `case` word or pattern, bash keeps a mark of its own where an operator has left nothing between quotes. */
function keepsEmptyMark(m: Machine, stretches: readonly Stretch[]): boolean {
  const isEmptied = ({ kind, text, at }: Stretch): boolean =>
    kind === "quoted" && text.length === 0 && /\$\{[\w[\]]+(?:[#%/^,@]|:[^-+=?])/.test(textOf(at));
  return stretches.length > 1 && isBash(m) && stretches.some(isEmptied);
}

/** With a character of several bytes in `IFS`, bash also splits quoted text, between those bytes. */
function splitsInsideQuotes(m: Machine, word: Word, stretches: readonly Stretch[]): boolean {
  const isWide = ({ text }: Stretch): boolean => text.some((piece) => piece.kind === "known" && !isAscii(piece.bytes));
  return !isAscii(separatorsOf(m) ?? "") && word.plain === undefined && stretches.some(isWide);
}

/** zsh's `=ls`, also where what stood before it has come to nothing or has been split off. */
function isCommandPath(stretches: readonly Stretch[], word: Word): boolean {
  if (word.text.length < 2 || !word.text.includes("=")) return false;
  let mayStart = true;
  for (const { kind, text } of stretches) {
    if (mayStart && kind === "typed" && knownPrefix(text).startsWith("=")) return true;
    mayStart = (mayStart && isEmpty(text) !== false) || (kind === "split" && /\s$/.test(knownSuffix(text)));
  }
  return false;
}

function narrowsCharacter(m: Machine, { text, parts }: Word): boolean {
  if (!hasQuirk(m, "narrow-characters") || (parts.length === 1 && parts[0]?.kind === "ansi")) return false;
  return text.includes("$'") && /\\u0*[89a-f][\da-f]/i.test(text);
}

export interface WordFault {
  /** A script that shows it, and the shell in which it does. */
  readonly shell: ShellName;
  readonly example: string;
  /** Where a word can have it; anywhere, if absent. */
  readonly use?: Use;
  readonly when: (m: Machine, word: Word, stretches: readonly Stretch[], use: Use) => boolean;
  /** It may also be an error. */
  readonly mayFail?: boolean;
}

export const WORD_FAULTS: readonly WordFault[] = [
  {
    shell: "zsh",
    example: "echo =ls",
    when: (m, word, stretches) => hasQuirk(m, "word-modifiers") && isCommandPath(stretches, word),
    mayFail: true,
  },
  { shell: "macos-bash", example: "IFS=:; v=a; echo b:$v", when: trips, mayFail: true },
  {
    shell: "bash",
    example: `set -- a b; v='c  d'; case "$@"$v in *'c  d') echo kept;; esac`,
    use: "other",
    when: splitsBesideList,
  },
  {
    shell: "bash",
    example: `v=a; case "\${v#a}"b in b) echo same;; esac`,
    use: "other",
    when: (m, _, stretches) => keepsEmptyMark(m, stretches),
  },
  {
    shell: "bash",
    example: "v='a b'; printf '<%s>' $v$",
    use: "fields",
    when: (m, word, stretches) => word.parts.length > 1 && hidesSplitting(m, stretches),
  },
  {
    shell: "dash",
    example: `set -- a ''; v=; printf '<%s>' "$@"$v`,
    use: "fields",
    when: (m, word, stretches) => word.parts.length > 1 && losesEmptyField(m, word, stretches),
  },
  {
    shell: "bash",
    example: `IFS=\u00e9; v=a; printf '<%s>' "\u00e9"$v`,
    use: "fields",
    when: (m, word, stretches) =>
      (stretches.length > 1 || word.text.includes("@")) && splitsInsideQuotes(m, word, stretches),
  },
  { shell: "ksh", example: "v=a; echo $'\\u00e9'$v", when: narrowsCharacter },
];

/** The gap that stands for a whole word, if its stretches cannot be trusted. */
export function gapForFault(m: Machine, word: Word, stretches: readonly Stretch[], use: Use): Stretch | undefined {
  for (const fault of WORD_FAULTS) {
    if ((fault.use ?? use) !== use || !fault.when(m, word, stretches, use)) continue;
    const text = fault.mayFail ? notModelled(m, word) : gap(labelOf(word));
    return { kind: fault.use === "other" ? "expanded" : "more", text, at: word };
  }
  return undefined;
}
