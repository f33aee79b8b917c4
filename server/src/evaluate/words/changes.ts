import { type Bytes, characters, isAscii, isValidUtf8 } from "../../bytes/encoding";
import { joinTexts, overChoices } from "../../bytes/join";
import { labelOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, type Text } from "../../bytes/text";
import type { Parameter } from "../../syntax/tree";
import { notModelled } from "../machine/doubts";
import { charge, has, isBash5, type Machine } from "../machine/machine";
import { characterLocale } from "./pattern";
import { one, type Selection, unknownList } from "./selection";

/** Changes one known value; `undefined` is a gap. */
export type Change = (bytes: Bytes, text: Text) => Text | undefined;

export function charactersOf(m: Machine, bytes: Bytes): Bytes[] | undefined {
  charge(m, bytes.length >> 2);
  if (isAscii(bytes)) return bytes.split("");
  const locale = characterLocale(m);
  if (locale === "c") return isBash5(m) || !has(m, "multibyte") ? bytes.split("") : undefined;
  return locale === "utf8" && isValidUtf8(bytes) ? characters(bytes) : undefined;
}

export function mapSelection(m: Machine, selection: Selection, part: Parameter, change: Change): Selection {
  const changeOne = ([text = EMPTY]: readonly Text[]): Text => {
    const bytes = bytesOf(text);
    charge(m, (bytes?.length ?? 0) >> 2);
    return (bytes === undefined ? undefined : change(bytes, text)) ?? gap(labelOf(part));
  };
  const changed = (text: Text): Text => overChoices([text], changeOne, joinTexts);
  if (selection.kind === "list") {
    // Other shells may join the elements first.
    const each = has(m, "subscripts") || (selection.items.length === 1 && !selection.more);
    if (!each && !selection.more) notModelled(m, part);
    return each ? { ...selection, items: selection.items.map(changed) } : unknownList(selection.star);
  }
  if (selection.set === false && isBash5(m)) return selection;
  const mayBeUnset = selection.set === undefined && part.operation?.kind !== "remove";
  return one(
    mayBeUnset ? joinTexts(changed(selection.text), EMPTY, { name: labelOf(part) }) : changed(selection.text),
    true,
  );
}
