import { labelOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, interleave, isEmpty, known, originAt, type Text } from "../../bytes/text";
import type { Parameter } from "../../syntax/tree";
import { lookUp } from "./assign";
import { doubt, fail, mayFail, maySkipLine, notModelled } from "../machine/doubts";
import { charge, has, hasQuirk, type Machine } from "../machine/machine";
import { recordSample } from "../machine/recorder";
import { optionOf } from "../state/state";
import { carry, filled } from "./carry";
import { expandDefault } from "./defaults";
import { rejoins } from "./old-faults";
import { applyOperation, lengthOf } from "./operators";
import { type Expansion, joinerOf, type Segment, separatorsOf } from "./segment";
import { one, select, type Selection } from "./selection";
import { BLANKS } from "./splitting";

type List = Selection & { kind: "list" };

export function unquotedKind(m: Machine): Segment["kind"] {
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
  if (spaces && has(m, "corners") && !part.operation && !part.prefix) return " ";
  if (use !== "assignment" || part.operation || part.prefix) return undefined;
  return !list.star && has(m, "at-joins-with-space") ? " " : joiner;
}

function addUnquotedList(m: Machine, list: List, part: Parameter, { segments }: Expansion): void {
  // ksh keeps some empty elements.
  if (hasQuirk(m, "keeps-empty-elements") && list.items.some((text) => text.length === 0))
    return void segments.push({ kind: "more", text: notModelled(m, part), at: part });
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
    const text = plain || (has(m, "corners") && !part.operation) ? joined(list, joiner, part) : gap(labelOf(part));
    return void segments.push({ kind, text: carry(m, text, part), at: part });
  }
  const keepsEmpty = !has(m, "corners") && list.items.some((text) => text.length === 0);
  // bash keeps the elements apart there, but for a few operators.
  const kept =
    part.operation?.kind === "slice" || part.operation?.kind === "default" || part.operation?.kind === "case";
  const apart = has(m, "corners") && kept && !part.prefix && list.items.every((text) => isEmpty(text) === false);
  if (separators === "" && !apart && (part.operation ?? part.prefix ?? keepsEmpty) && list.items.length > 1) {
    return void segments.push({ kind: "more", text: notModelled(m, part), at: part });
  }
  addElements(m, list, kind, part, segments);
}

function addElements(
  m: Machine,
  { items, more }: List,
  kind: Segment["kind"],
  part: Parameter,
  segments: Segment[],
): void {
  charge(m, items.length * 8);
  for (const [index, text] of items.entries()) {
    if (index > 0) segments.push({ kind: "break", text: EMPTY, at: part });
    segments.push({ kind, text: carry(m, text, part), at: part });
  }
  if (more) segments.push({ kind: "more", text: gap(labelOf(part), { via: part }), at: part });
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
  const { use, segments } = expansion;
  if (selection.kind === "list" && (rejoins(m, selection, part, quoted, use) || doublesBackslash(m, selection, part))) {
    segments.push({ kind: "more", text: notModelled(m, part), at: part });
    return true;
  }
  if (selection.kind === "list" && use === "fields" && !(quoted && selection.star)) {
    if (quoted) addElements(m, selection, "quoted", part, segments);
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
  segments.push(loose ? { kind, text, at: part, loose: true } : { kind, text, at: part });
  return false;
}

function checkSet(m: Machine, selection: Selection, part: Parameter): void {
  if (optionOf(m.state, "nounset") === false) return;
  if (selection.kind === "list") {
    // Before bash 4.4, and still for its length, an empty array counts as not set.
    const fails = part.index
      ? part.prefix === "#" || !has(m, "corners")
      : has(m, "errors-skip-line") && !has(m, "corners");
    const counted = part.index && part.prefix === "#" ? lookUp(m, part.name).value.kind : undefined;
    // This error only skips the rest of the line.
    if (counted === "scalar" || counted === "unset") doubt(m, part, `${part.name} is no array, and set -u is on`);
    else if (fails && selection.items.length === 0) mayFail(m, part);
    if (counted === "unknown") maySkipLine(m);
  } else if (selection.set === false)
    (optionOf(m.state, "nounset") && !part.index && !part.prefix ? fail : doubt)(
      m,
      part,
      `${part.name} is not set, and set -u is on`,
    );
  else if (selection.set === undefined) mayFail(m, part);
}

/** Returns whether it gave one field for each element of a list. */
export function expandParameter(m: Machine, part: Parameter, quoted: boolean, expansion: Expansion): boolean {
  let selection = select(m, part);
  if (m.fill && selection.kind === "one") {
    const text = filled(m, selection.text);
    selection = one(text, selection.set ?? (bytesOf(text) === undefined ? undefined : true));
  }
  const { operation } = part;
  if (part.prefix === "#" && operation)
    return addSelection(m, one(notModelled(m, part), true), part, quoted, expansion);
  if (operation?.kind === "default") return expandDefault(m, selection, part, operation, quoted, expansion);
  checkSet(m, selection, part);
  if (part.prefix === "#") selection = one(lengthOf(m, selection, part), true);
  else if (operation && operation.kind !== "names")
    selection = applyOperation(m, selection, operation, part, expansion.use);
  return addSelection(m, selection, part, quoted, expansion);
}
