import { labelOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, interleave, isEmpty, known, originAt, type Text } from "../../bytes/text";
import type { Parameter } from "../../syntax/tree";
import { notModelled } from "../machine/doubts";
import { charge, has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { recordSample } from "../machine/recording";
import type { Expansion, Stretch } from "../state/expansion";
import { optionOf } from "../state/state";
import { carry } from "./carry";
import { rejoins } from "./old-faults";
import { one, type Selection } from "./selection";
import { BLANKS } from "./splitting";
import { joinerOf, separatorsOf } from "./stretches";

// Puts a parameter's value into the word that is being expanded.

type List = Selection & { kind: "list" };

export function unquotedKind(m: Machine): Stretch["kind"] {
  return has(m, "word-splitting") ? "expanded" : "inert";
}

function joined({ items, more }: List, joiner: string | undefined, part: Parameter): Text {
  const rest = more ? gap(labelOf(part)) : EMPTY;
  return [
    ...interleave(items, joiner === undefined ? gap("$IFS") : known(joiner, originAt(part, "separator"))),
    ...rest,
  ];
}

/** What stands between the elements where a list becomes one string. */
function joinerFor(m: Machine, list: List, part: Parameter, quoted: boolean, { use }: Expansion): string | undefined {
  const joiner = joinerOf(m);
  // With nothing to join them by, ksh puts a stray byte for an empty element.
  if (joiner === "" && hasQuirk(m, "keeps-empty-elements") && list.items.some((text) => text.length === 0))
    return undefined;
  if (joiner === " " || (list.star && quoted && use !== "document")) return joiner;
  const spaces = list.star ? use === "document" && !part.index && !optionOf(m.state, "posix") : quoted;
  if (spaces && isBash5(m) && !part.operation && !part.prefix) return " ";
  if (use !== "assignment" || part.operation || part.prefix) return undefined;
  return !list.star && has(m, "at-joins-with-space") ? " " : joiner;
}

function addUnquotedList(m: Machine, list: List, part: Parameter, { stretches }: Expansion): void {
  // ksh keeps some empty elements.
  if (hasQuirk(m, "keeps-empty-elements") && list.items.some((text) => text.length === 0))
    return void stretches.push({ kind: "more", text: notModelled(m, part), at: part });
  const separators = separatorsOf(m);
  const joiner = joinerOf(m);
  const kind = unquotedKind(m);
  if (
    kind === "expanded" &&
    separators !== "" &&
    !(separators && [...separators].every((byte) => BLANKS.includes(byte)))
  ) {
    // bash joins the elements and splits the result, which shows in empty elements. Other shells differ there.
    const plain = list.items.every((text) => {
      const bytes = bytesOf(text) ?? "";
      return bytes !== "" && ![...(separators ?? "")].some((byte) => bytes.startsWith(byte) || bytes.endsWith(byte));
    });
    const text = plain || (isBash5(m) && !part.operation) ? joined(list, joiner, part) : gap(labelOf(part));
    return void stretches.push({ kind, text: carry(m, text, part), at: part });
  }
  const keepsEmpty = !isBash5(m) && list.items.some((text) => text.length === 0);
  // bash keeps the elements apart there, but for a few operators.
  const kept =
    part.operation?.kind === "slice" || part.operation?.kind === "default" || part.operation?.kind === "case";
  const apart = isBash5(m) && kept && !part.prefix && list.items.every((text) => isEmpty(text) === false);
  if (separators === "" && !apart && (part.operation ?? part.prefix ?? keepsEmpty) && list.items.length > 1) {
    return void stretches.push({ kind: "more", text: notModelled(m, part), at: part });
  }
  addElements(m, list, kind, part, stretches);
}

function addElements(
  m: Machine,
  { items, more }: List,
  kind: Stretch["kind"],
  part: Parameter,
  stretches: Stretch[],
): void {
  charge(m, items.length * 8);
  for (const [index, text] of items.entries()) {
    if (index > 0) stretches.push({ kind: "break", text: EMPTY, at: part });
    stretches.push({ kind, text: carry(m, text, part), at: part });
  }
  if (more) stretches.push({ kind: "more", text: gap(labelOf(part), { via: part }), at: part });
}

/** ksh protects the backslashes in a list that has an operator, and does not always undo that. */
function doublesBackslash(m: Machine, selection: List, { operation }: Parameter): boolean {
  if (!operation || !hasQuirk(m, "keeps-empty-elements")) return false;
  return selection.items.some((text) => text.some((piece) => piece.kind === "known" && piece.bytes.includes("\\")));
}

/** Returns whether it is a list that gives one field for each element. */
export function addSelection(
  m: Machine,
  selection: Selection,
  part: Parameter,
  quoted: boolean,
  expansion: Expansion,
): boolean {
  const { use, stretches } = expansion;
  if (selection.kind === "list" && (rejoins(m, selection, part, quoted, use) || doublesBackslash(m, selection, part))) {
    stretches.push({ kind: "more", text: notModelled(m, part), at: part });
    return true;
  }
  if (selection.kind === "list" && use === "fields" && !(quoted && selection.star)) {
    if (quoted) addElements(m, selection, "quoted", part, stretches);
    else addUnquotedList(m, selection, part, expansion);
    if (m.detail === "all") recordSample(m, "parameter", part, { value: joined(selection, " ", part) });
    return true;
  }
  // In a `case` word or a pattern, bash leaves a mark of its own for an empty element.
  if (selection.kind === "list" && use === "other" && quoted && selection.items.some((text) => text.length === 0))
    return addSelection(m, one(gap(labelOf(part)), true), part, quoted, expansion);
  // With an empty IFS it leaves such marks before the blanks of an unquoted list that has an operator.
  if (selection.kind === "list" && !quoted && part.operation && joinerOf(m) === "" && selection.items.length > 0)
    return addSelection(m, one(gap(labelOf(part)), true), part, quoted, expansion);
  const value =
    selection.kind === "one"
      ? selection.text
      : joined(selection, joinerFor(m, selection, part, quoted, expansion), part);
  const text = carry(m, value, part);
  if (m.detail === "all")
    recordSample(m, "parameter", part, { value: text, unset: selection.kind === "one" && selection.set === false });
  if (text.length === 0) return false;
  const kind = quoted ? "quoted" : unquotedKind(m);
  const loose = selection.kind === "list" && selection.star && (use === "document" || (part.operation ?? part.prefix));
  stretches.push(loose ? { kind, text, at: part, loose: true } : { kind, text, at: part });
  return false;
}
