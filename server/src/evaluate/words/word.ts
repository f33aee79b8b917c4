import { encloses, labelOf, textOf } from "../../bytes/source";
import { EMPTY, gap, known, type Text } from "../../bytes/text";
import { decodeAnsiString } from "../../printing/ansi-string";
import { bareText } from "../../syntax/lookalikes";
import type { AnsiString, DoubleQuoted, Part, Word } from "../../syntax/tree";
import { doubt, doubtCharacters, notModelled } from "../machine/doubts";
import { has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { printContext } from "../machine/print-context";
import { emit } from "../machine/recording";
import type { Expansion, Stretch, Use } from "../state/expansion";
import { expandArithmetic } from "./arithmetic";
import { carry } from "./carry";
import { addWithHoles, hasHole, withHoles } from "./holes";
import { forgetMentioned } from "./lookup";
import { expandParameter } from "./parameter";
import { expandProcess, expandSubstitution } from "./substitution";
import { expandTildes } from "./tilde";
import { gapForFault, withLooseListsUnknown } from "./word-faults";
import { asZshReads } from "./zsh-parts";

function addAnsiString(m: Machine, part: AnsiString, { stretches }: Expansion): void {
  const body = known(part.body.bytes, part.body);
  if (!has(m, "ansi-strings")) {
    const dollar = known("$", { source: part.source, start: part.start, end: part.start + 1, made: "unquoted" });
    return void stretches.push({ kind: "quoted", text: [...dollar, ...withHoles(m, body)], at: part });
  }
  const { text, events, droppedNul } = decodeAnsiString(body, printContext(m, part));
  for (const event of events) m.control.events.push(event);
  if (text[0]?.kind === "gap") doubtCharacters(m, body, part);
  if (droppedNul) emit(m, { kind: "nul-dropped", at: part, by: "$'", cut: droppedNul === "cut" });
  stretches.push({ kind: "quoted", text: withHoles(m, text), at: part });
}

/** `"${v:-$'a'}"`. It counts whether POSIX mode was on when the line was read, so it must never have been. */
function decodesInQuotes(m: Machine): boolean {
  return m.dialect.syntax.has("quote-in-quoted-operand") && !m.state.options.has("posix");
}

function addDoubleQuoted(m: Machine, part: DoubleQuoted, expansion: Expansion): void {
  const { stretches } = expansion;
  if (part.localised && !has(m, "localised-strings")) stretches.push({ kind: "quoted", text: known("$"), at: part });
  const first = stretches.length;
  const hasList = addParts(m, part.parts, true, expansion);
  if (stretches.length > first) return;
  // "$@" with no arguments gives no field. With other empty expansions beside it, shells differ.
  if (!hasList) stretches.push({ kind: "quoted", text: EMPTY, at: part });
  else if (part.parts.length > 1 && !isBash5(m)) stretches.push({ kind: "more", text: gap(labelOf(part)), at: part });
}

function add(stretches: Stretch[], kind: Stretch["kind"], text: Text, at: Part): void {
  if (text.length > 0) stretches.push({ kind, text, at });
}

/** Returns whether one of the parts is a list such as `$@`. */
export function addParts(m: Machine, typed: readonly Part[], quoted: boolean, expansion: Expansion): boolean {
  const { stretches } = expansion;
  const parts = hasQuirk(m, "word-modifiers") ? asZshReads(typed) : typed;
  let hasList = false;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (!part) continue;
    switch (part.kind) {
      case "literal":
        if (hasHole(m, part.bytes)) addWithHoles(m, part, stretches);
        else
          stretches.push({
            kind: part.made === "unquoted" ? "typed" : "quoted",
            text: known(part.bytes, part),
            at: part,
          });
        break;
      case "ansi":
        if (quoted && !decodesInQuotes(m)) add(stretches, "quoted", notModelled(m, part), part);
        else addAnsiString(m, part, expansion);
        break;
      case "double":
        addDoubleQuoted(m, part, expansion);
        break;
      case "parameter":
        hasList = expandParameter(m, part, quoted, expansion) || hasList;
        break;
      case "substitution":
        add(
          stretches,
          quoted ? "quoted" : has(m, "word-splitting") ? "expanded" : "split",
          expandSubstitution(m, part, quoted && expansion.use === "fields" ? "other" : expansion.use),
          part,
        );
        break;
      case "arithmetic":
        add(
          stretches,
          quoted ? "quoted" : has(m, "word-splitting") ? "expanded" : "inert",
          carry(m, expandArithmetic(m, part.expression, part), part),
          part,
        );
        break;
      case "process":
        add(stretches, "quoted", expandProcess(m, part), part);
        break;
      case "unread":
        addParts(m, part.parts, true, { use: "other", stretches: [] });
        // ksh runs `${ …; }` in the shell itself.
        if (/^\$\{\s/.test(textOf(part))) forgetMentioned(m, textOf(part));
        stretches.push({ kind: "more", text: doubt(m, part, part.reason), at: part });
    }
  }
  return hasList;
}

function hasExpansion(word: Word): boolean {
  return /\$(?!')|`/.test(word.text) || /[*?[{~]/.test(bareText(word));
}

/** In ksh, a NUL may take the rest of a word with it, if the word has an expansion. */
function cutAtNul(m: Machine, word: Word, stretches: Stretch[]): void {
  const cut = m.control.events.find(
    (event) =>
      event.kind === "nul-dropped" && encloses(word, event.at) && (event.by === "substitution" || hasExpansion(word)),
  );
  const end = cut && "at" in cut ? cut.at.end : Infinity;
  const first = stretches.findIndex(({ at }) => at.start >= end);
  if (first >= 0) stretches.splice(first, Infinity, { kind: "more", text: gap(labelOf(word)), at: word });
}

const isLoose = ({ loose }: Stretch): boolean => loose === true;

export function expandParts(m: Machine, word: Word, parts: readonly Part[], use: Use, quoted = false): Stretch[] {
  const stretches: Stretch[] = [];
  addParts(m, parts, quoted, { use, stretches });
  const unknown = gapForFault(m, word, stretches, use);
  if (unknown) return [unknown];
  if (m.dialect.language.nul === "cut") cutAtNul(m, word, stretches);
  const sure = use !== "assignment" && stretches.some(isLoose) ? withLooseListsUnknown(m, word, stretches) : stretches;
  return word.text.includes("~") ? expandTildes(m, word, parts, sure, use) : sure;
}
