import { encloses, labelOf, textOf } from "../../bytes/source";
import { bounded, EMPTY, gap, isEmpty, known, knownPrefix, knownSuffix, type Piece, type Text } from "../../bytes/text";
import { bareText } from "../../syntax/lookalikes";
import type { AnsiString, DoubleQuoted, Part, Word } from "../../syntax/tree";
import { doubt, doubtCharacters, notModelled } from "../machine/doubts";
import { forgetMentioned } from "./effects";
import { emit, has, hasQuirk, type Machine } from "../machine/machine";
import { printContext } from "../machine/print-context";
import { decodeAnsiString } from "../../printing/ansi-string";
import { expandArithmetic } from "./arithmetic";
import { carry } from "./carry";
import { constantOf } from "./constants";
import { trips } from "./old-faults";
import { expandParameter } from "./parameter";
import type { Expansion, Segment, Use } from "./segment";
import { keepsEmptyMark, splitsBesideList, splitsWrongly, withLooseListsUnknown } from "./splitting-faults";
import { expandProcess, expandSubstitution } from "./substitution";
import { expandTildes } from "./tilde";

function addAnsiString(m: Machine, part: AnsiString, { segments }: Expansion): void {
  const body = known(part.body.bytes, part.body);
  if (!has(m, "ansi-strings")) {
    const dollar = known("$", { source: part.source, start: part.start, end: part.start + 1, made: "unquoted" });
    return void segments.push({ kind: "quoted", text: [...dollar, ...body], at: part });
  }
  const { text, events, droppedNul } = decodeAnsiString(body, printContext(m, part));
  for (const event of events) m.events.push(event);
  if (text[0]?.kind === "gap") doubtCharacters(m, body, part);
  if (droppedNul) emit(m, { kind: "nul-dropped", at: part, by: "$'", cut: droppedNul === "cut" });
  segments.push({ kind: "quoted", text, at: part });
}

/** `"${v:-$'a'}"`. It counts whether POSIX mode was on when the line was read, so it must never have been. */
function decodesInQuotes(m: Machine): boolean {
  return m.dialect.syntax.has("quote-in-quoted-operand") && !m.state.options.has("posix");
}

function addDoubleQuoted(m: Machine, part: DoubleQuoted, expansion: Expansion): void {
  const { segments } = expansion;
  if (part.localised && !has(m, "localised-strings")) segments.push({ kind: "quoted", text: known("$"), at: part });
  const first = segments.length;
  const hasList = addParts(m, part.parts, true, expansion);
  if (segments.length > first) return;
  // "$@" with no arguments gives no field. With other empty expansions beside it, shells differ.
  if (!hasList) segments.push({ kind: "quoted", text: EMPTY, at: part });
  else if (part.parts.length > 1 && !has(m, "corners"))
    segments.push({ kind: "more", text: gap(labelOf(part)), at: part });
}

/** Whether zsh reads this part and the literal after it as one expansion: `$v[1]`, `$v:h`, `$#v`, `$10`, `$=v`. */
function takesModifier(part: Part, next: Part | undefined): boolean {
  if (part.kind === "literal") return part.made !== "single-quoted" && /\$[+=~^]+[\w{]/.test(part.bytes);
  if (part.kind !== "parameter" || part.braced || next?.start !== part.end) return false;
  if (next.kind !== "literal") return part.name === "#";
  if (next.made === "backslashed" || next.made === "single-quoted") return false;
  return (
    /^(\[|:[aAcefFghlpPqQrsStuwWx&])/.test(next.bytes) ||
    (part.name === "#" && /^[\w@*#?-]/.test(next.bytes)) ||
    (/\d/.test(part.name[0] ?? "") && /^\d/.test(next.bytes))
  );
}

function add(segments: Segment[], kind: Segment["kind"], text: Text, at: Part): void {
  if (text.length > 0) segments.push({ kind, text, at });
}

/** Returns whether one of the parts is a list such as `$@`. */
export function addParts(m: Machine, parts: readonly Part[], quoted: boolean, expansion: Expansion): boolean {
  const { segments } = expansion;

  const modifiers = hasQuirk(m, "word-modifiers");
  let hasList = false;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (!part) continue;
    if (modifiers && takesModifier(part, parts[index + 1])) {
      add(segments, quoted ? "quoted" : "expanded", notModelled(m, part), part);
      if (part.kind !== "literal") index++;
      continue;
    }
    switch (part.kind) {
      case "literal":
        segments.push({ kind: part.made === "unquoted" ? "typed" : "quoted", text: known(part.bytes, part), at: part });
        break;
      case "ansi":
        if (quoted && !decodesInQuotes(m)) add(segments, "quoted", notModelled(m, part), part);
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
          segments,
          quoted ? "quoted" : has(m, "word-splitting") ? "expanded" : "split",
          expandSubstitution(m, part, quoted && expansion.use === "fields" ? "other" : expansion.use),
          part,
        );
        break;
      case "arithmetic":
        add(
          segments,
          quoted ? "quoted" : has(m, "word-splitting") ? "expanded" : "inert",
          carry(m, expandArithmetic(m, part.expression, part), part),
          part,
        );
        break;
      case "process":
        add(segments, "quoted", expandProcess(m, part), part);
        break;
      case "unread":
        addParts(m, part.parts, true, { use: "other", segments: [] });
        // ksh runs `${ …; }` in the shell itself.
        if (/^\$\{\s/.test(textOf(part))) forgetMentioned(m, textOf(part));
        segments.push({ kind: "more", text: doubt(m, part, part.reason), at: part });
    }
  }
  return hasList;
}

/** zsh's `=ls`, also where what stood before it has come to nothing or has been split off. */
function isCommandPath(segments: readonly Segment[], word: Word): boolean {
  if (word.text.length < 2 || !word.text.includes("=")) return false;
  let mayStart = true;
  for (const { kind, text } of segments) {
    if (mayStart && kind === "typed" && knownPrefix(text).startsWith("=")) return true;
    mayStart = (mayStart && isEmpty(text) !== false) || (kind === "split" && /\s$/.test(knownSuffix(text)));
  }
  return false;
}

function hasExpansion(word: Word): boolean {
  return /\$(?!')|`/.test(word.text) || /[*?[{~]/.test(bareText(word));
}

/** In ksh, a NUL may take the rest of a word with it, if the word has an expansion. */
function cutAtNul(m: Machine, word: Word, segments: Segment[]): void {
  const cut = m.events.find(
    (event) =>
      event.kind === "nul-dropped" && encloses(word, event.at) && (event.by === "substitution" || hasExpansion(word)),
  );
  const end = cut && "at" in cut ? cut.at.end : Infinity;
  const first = segments.findIndex(({ at }) => at.start >= end);
  if (first >= 0) segments.splice(first, Infinity, { kind: "more", text: gap(labelOf(word)), at: word });
}

function narrowsCharacter(m: Machine, { text, parts }: Word): boolean {
  if (!hasQuirk(m, "narrow-characters") || (parts.length === 1 && parts[0]?.kind === "ansi")) return false;
  return text.includes("$'") && /\\u0*[89a-f][\da-f]/i.test(text);
}

const isLoose = ({ loose }: Segment): boolean => loose === true;

export function expandParts(m: Machine, word: Word, parts: readonly Part[], use: Use, quoted = false): Segment[] {
  const segments: Segment[] = [];
  addParts(m, parts, quoted, { use, segments });
  const { obscured } = m.state;
  if (obscured) return [{ kind: "more", text: gap(obscured), at: word }];
  if (hasQuirk(m, "word-modifiers") ? isCommandPath(segments, word) : trips(m, word, segments, use))
    return [{ kind: "more", text: notModelled(m, word), at: word }];
  if (use === "other" && (splitsBesideList(m, word, segments) || keepsEmptyMark(m, segments)))
    return [{ kind: "expanded", text: gap(labelOf(word)), at: word }];
  if ((use === "fields" && splitsWrongly(m, word, segments)) || narrowsCharacter(m, word))
    return [{ kind: "more", text: gap(labelOf(word)), at: word }];
  if (m.dialect.language.nul === "cut") cutAtNul(m, word, segments);
  const sure = use !== "assignment" && segments.some(isLoose) ? withLooseListsUnknown(m, word, segments) : segments;
  return word.text.includes("~") ? expandTildes(m, word, parts, sure, use) : sure;
}

export function textOfSegments(segments: readonly Segment[]): Text {
  if (segments.length === 1) return segments[0]?.text ?? EMPTY;
  if (segments.length === 2) return bounded((segments[0]?.text ?? EMPTY).concat(segments[1]?.text ?? EMPTY));
  const pieces: Piece[] = [];
  segments.forEach(({ text }) => text.forEach((piece) => pieces.push(piece)));
  return bounded(pieces);
}

/** Expands a word that is neither split nor globbed. */
export function expandText(m: Machine, word: Word, use: Exclude<Use, "fields">): Text {
  const constant = constantOf(word);
  // Input that has been read ahead is known by its identity, so each here-doc needs a text of its own.
  if (constant && use !== "document" && !m.state.obscured) return constant.field.text;
  return textOfSegments(expandParts(m, word, word.parts, use, use === "document"));
}
