import { labelOf } from "../../bytes/source";
import { bytesOf, gap, known, originAt, slicePiece, type Text } from "../../bytes/text";
import type { Part, Word } from "../../syntax/tree";
import { mayFail, notModelled } from "../machine/doubts";
import { has, hasQuirk, isBash, isBash5, type Machine } from "../machine/machine";
import type { Stretch, Use } from "../state/expansion";
import { optionOf } from "../state/state";
import { lookUp } from "./lookup";

/** Whether the `~` at this offset of a literal certainly stands for `$HOME`. */
type IsHome = (stretch: Stretch, bytes: string, offset: number) => boolean;

function homeFor(m: Machine, stretch: Stretch, typed: string, certain: boolean): Stretch {
  const { value, local } = lookUp(m, "HOME");
  const home =
    value.kind === "scalar" && !value.maybeUnset && !local?.scope.temporary ? bytesOf(value.text) : undefined;
  const origin = originAt(stretch.at, "computed");
  // Shells differ on a home that is empty or ends in a slash.
  const modelled = certain && home !== undefined && (isBash5(m) || /[^/]$/.test(home));
  const text: Text = modelled ? known(home, origin) : gap(typed, { origin });
  return { ...stretch, kind: home === "" && !modelled ? "more" : "quoted", text };
}

function withHomes(m: Machine, stretch: Stretch, tilde: RegExp, isHome: IsHome): Stretch[] {
  const [piece] = stretch.text;
  if (stretch.kind !== "typed" || piece?.kind !== "known") return [stretch];
  const result: Stretch[] = [];
  let at = 0;
  const addTyped = (end: number): void => {
    if (end > at) result.push({ ...stretch, text: [slicePiece(piece, at, end)] });
  };
  for (const { 0: typed, index } of piece.bytes.matchAll(tilde)) {
    addTyped(index);
    result.push(homeFor(m, stretch, typed, typed === "~" && isHome(stretch, piece.bytes, index)));
    at = index + typed.length;
    if (typed !== "~" && hasQuirk(m, "no-match-fails")) mayFail(m, stretch.at);
  }
  addTyped(piece.bytes.length);
  return result;
}

/** An element of an array is no assignment, whatever it looks like. */
function isArgument({ control: { command } }: Machine, word: Word): boolean {
  return command?.words.includes(word) === true;
}

/** zsh and ksh look for `~` after the other expansions, so it may come to stand first, or to be part of a user's name. */
function meetsExpansion({ parts }: Word): boolean {
  return parts.some((part, index) => {
    if (part.kind !== "literal" || part.made !== "unquoted") return false;
    const mayComeFirst =
      index > 0 &&
      part.bytes.startsWith("~") &&
      (parts[index - 1]?.kind === "substitution" ||
        parts.slice(0, index).every((other) => other.kind !== "literal" || other.bytes === ""));
    return mayComeFirst || (index + 1 < parts.length && /(^|[:=])~[^/:]*$/.test(part.bytes));
  });
}

/** Whether the shell may take more of the word than the user's name. */
function takesRest(m: Machine, { text }: Word, use: Use): boolean {
  // BusyBox loses what follows a name beyond ASCII.
  if (!isBash5(m) && /(^|:)~[^/:]*\P{ASCII}/u.test(text)) return true;
  // bash ends the name at a `:` or `=`, and leaves the rest, up to a slash, as it is typed.
  return (use === "assignment" ? /^~[^/:$`]*=[^/:]*[$`]/ : /^~[^/$`]*[:=][^/]*[$`]/).test(text);
}

/** `~` stands for a home folder at the start of a word, and in an assignment after `=` and `:`. */
export function expandTildes(
  m: Machine,
  word: Word,
  parts: readonly Part[],
  stretches: readonly Stretch[],
  use: Use,
): Stretch[] {
  if (!isBash(m) && has(m, "arrays") && use !== "document" && meetsExpansion(word)) {
    mayFail(m, word);
    return [{ kind: "more", text: gap(labelOf(word)), at: word }];
  }
  if (use !== "document" && takesRest(m, word, use)) return [{ kind: "more", text: notModelled(m, word), at: word }];
  const corners = isBash5(m) && optionOf(m.state, "posix") === false;
  const looksAssigned =
    use !== "document" && /^[A-Za-z_]\w*(\[.*\])?\+?=/.test(word.text) && !optionOf(m.state, "posix");
  const assigns = use === "assignment" || (looksAssigned && isBash(m));
  const isHome: IsHome = ({ at }, bytes, offset) => {
    // A quote or an expansion after it would be part of a user's name.
    if (offset + 1 === bytes.length && at !== parts.at(-1)) return false;
    if (offset > 0 && corners && use === "fields" && parts === word.parts && at === parts[0] && isArgument(m, word))
      return /^\w+\+?=([^=]*:)?$/.test(bytes.slice(0, offset));
    if (offset > 0) return corners && use === "assignment" && bytes[offset - 1] === ":";
    return at === parts[0] && (corners || (use === "fields" && parts === word.parts && bytes[1] !== ":"));
  };
  return stretches.flatMap((stretch, index) => {
    if (index === 0) return withHomes(m, stretch, assigns ? /(?<=^|[:=])~[^/:]*/g : /^~[^/]*/g, isHome);
    return assigns ? withHomes(m, stretch, /(?<=[:=])~[^/:]*/g, isHome) : stretch;
  });
}
