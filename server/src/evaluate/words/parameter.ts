import { bytesOf } from "../../bytes/text";
import type { Parameter } from "../../syntax/tree";
import { doubt, fail, mayFail, maySkipLine, notModelled } from "../machine/doubts";
import { has, isBash5, type Machine } from "../machine/machine";
import type { Expansion } from "../state/expansion";
import { optionOf } from "../state/state";
import { filled } from "./carry";
import { expandDefault } from "./defaults";
import { lookUp } from "./lookup";
import { applyOperation, lengthOf } from "./operators";
import { addSelection } from "./placing";
import { one, select, type Selection } from "./selection";

function checkSet(m: Machine, selection: Selection, part: Parameter): void {
  if (optionOf(m.state, "nounset") === false) return;
  if (selection.kind === "list") {
    // Before bash 4.4, and still for its length, an empty array counts as not set.
    const fails = part.index ? part.prefix === "#" || !isBash5(m) : has(m, "errors-skip-line") && !isBash5(m);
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
