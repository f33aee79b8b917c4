import { joinTruths, type Truth } from "../../bytes/field";
import { hasChoice, joinTexts, overChoices } from "../../bytes/join";
import { labelOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, isEmpty, type Text } from "../../bytes/text";
import type { Operation, Parameter } from "../../syntax/tree";
import { fail, mayFail, notModelled } from "../machine/doubts";
import { branch } from "../machine/jumps";
import { has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { recordSample } from "../machine/recording";
import { UNKNOWN_ARGUMENTS } from "../state/arguments";
import type { Expansion, Stretch, Use } from "../state/expansion";
import { forgetAllVariables, NAME, variableOf } from "../state/variables";
import { subscriptOf } from "./arrays";
import { assignElement, assignText } from "./assign";
import { carry } from "./carry";
import { forgetName } from "./lookup";
import { faultyOperand, isReadAgain } from "./operand-faults";
import { addSelection, unquotedKind } from "./placing";
import { one, select, type Selection, unknownList } from "./selection";
import { MAYBE_WILD } from "./splitting";
import { joinerOf, listsIn, textOfStretches } from "./stretches";

// `${v-word}`, `${v=word}`, `${v+word}` and `${v?word}`, with and without the colon.

type Default = Operation & { kind: "default" };

export function emptinessOf(text: Text): Truth {
  return hasChoice(text) ? overChoices([text], (chosen) => isEmpty(chosen[0] ?? text), joinTruths) : isEmpty(text);
}

/** Whether `${v-word}` or `${v:-word}` takes the word. */
function isMissing(m: Machine, selection: Selection, { colon }: Default, quoted: boolean, use: Use): Truth {
  if (selection.kind === "one") {
    if (colon) return emptinessOf(selection.text);
    return selection.set === undefined ? undefined : !selection.set;
  }
  const { items, more } = selection;
  if (items.length === 0) return more || (!colon && !isBash5(m)) ? undefined : true;
  // ksh looks at the first element alone.
  if (colon && !isBash5(m) && emptinessOf(items[0] ?? EMPTY) !== false) return undefined;
  if (!colon || items.some((text) => emptinessOf(text) === false)) return false;
  if (more || !isBash5(m)) return undefined;
  // Where bash does not split an unquoted list, one empty element may count as a value.
  if (items.length === 1) return quoted || use === "fields" ? emptinessOf(items[0] ?? EMPTY) : undefined;
  const joiner = joinerOf(m);
  if (joiner === "" && quoted && selection.star) return items.every((text) => emptinessOf(text)) || undefined;
  return joiner ? false : undefined;
}

function operandStretches(
  m: Machine,
  part: Parameter,
  { word }: Default,
  quoted: boolean,
  { use }: Expansion,
): Stretch[] {
  const stretches = m.runner.word(m, word, word.parts, use, quoted);
  const unknown = faultyOperand(m, part, word, stretches, quoted, use);
  if (unknown) return [unknown];
  const splits = has(m, "word-splitting");
  return stretches.map((stretch) =>
    stretch.kind === "typed" && splits ? { ...stretch, kind: "expanded", at: part } : stretch,
  );
}

function mayBeWild({ kind, text }: Stretch): boolean {
  return kind === "typed" && MAYBE_WILD.test(bytesOf(text) ?? "");
}

function isAssignable({ name, prefix, index }: Parameter): boolean {
  return NAME.test(name) && !prefix && !/^[@*]$/.test(index?.text ?? "");
}

/** The variable that `${!r=word}` names. */
function indirectTarget(m: Machine, { name, prefix, index }: Parameter): string | undefined {
  if (prefix !== "!" || index || !isBash5(m)) return undefined;
  const { value, attributes } = variableOf(m.state, name);
  const target = value.kind === "scalar" && attributes === "" ? bytesOf(value.text) : undefined;
  return target !== undefined && NAME.test(target) && target !== name ? target : undefined;
}

function assignDefault(m: Machine, part: Parameter, { word }: Default, quoted: boolean): void {
  const target = indirectTarget(m, part);
  const stretches = m.runner.word(m, word, word.parts, "other", quoted);
  // zsh splits a `$(…)` here and joins the words again, and dash and zsh do so with a list.
  const rejoined = !isBash5(m) && (listsIn(word) > 0 || stretches.some(({ kind }) => kind === "split"));
  const text = rejoined || (quoted && isReadAgain(word)) ? gap(labelOf(word)) : textOfStretches(stretches);
  if (target !== undefined && target === indirectTarget(m, part)) assignText(m, target, text, part);
  else if (!isAssignable(part)) {
    notModelled(m, part);
    // zsh assigns an argument, and bash the variable that `${!r=word}` names.
    if (part.prefix) forgetAllVariables(m.state);
    else if (NAME.test(part.name)) forgetName(m, part.name);
    else m.state.arguments = UNKNOWN_ARGUMENTS;
  } else if (part.index) assignElement(m, part.name, subscriptOf(m, part.name, part.index), text, part);
  else assignText(m, part.name, text, part);
}

/** `${v:-word}` and `${v:+word}` where it is not known which side is taken. */
function addEither(
  m: Machine,
  selection: Selection,
  part: Parameter,
  operation: Default,
  quoted: boolean,
  expansion: Expansion,
): boolean {
  let operand: Stretch[] = [];
  branch(m, () => (operand = operandStretches(m, part, operation, quoted, expansion)));
  const kind = quoted ? "quoted" : unquotedKind(m);
  const uniform = operand.every(
    (stretch) => stretch.kind === kind || (expansion.use === "assignment" && stretch.kind !== "more"),
  );
  if (selection.kind === "list" && !selection.more) notModelled(m, part);
  if (expansion.use === "fields" && hasQuirk(m, "no-match-fails") && operand.some(mayBeWild)) mayFail(m, part);
  if (selection.kind === "list" || !uniform) return addSelection(m, unknownList(false), part, quoted, expansion);
  const word = textOfStretches(operand);
  const name = labelOf(part);
  const either = ([value = EMPTY]: readonly Text[]): Text => {
    const missing = operation.colon ? isEmpty(value) : undefined;
    const [ifPresent, ifMissing] = operation.operator === "-" ? [value, word] : [word, EMPTY];
    return missing === undefined
      ? joinTexts(ifPresent, ifMissing, { name, fork: {} })
      : missing
        ? ifMissing
        : ifPresent;
  };
  return addSelection(m, one(overChoices([selection.text], either, joinTexts), true), part, quoted, expansion);
}

export function expandDefault(
  m: Machine,
  selection: Selection,
  part: Parameter,
  operation: Default,
  quoted: boolean,
  expansion: Expansion,
): boolean {
  const missing = isMissing(m, selection, operation, quoted && expansion.use !== "document", expansion.use);
  const { operator } = operation;
  if (operator === "?") {
    if (missing) return addSelection(m, one(fail(m, part, `${part.name} is not set`), true), part, quoted, expansion);
    if (missing === undefined) mayFail(m, part);
  } else if (operator === "=") {
    if (missing === false) return addSelection(m, selection, part, quoted, expansion);
    if (missing) assignDefault(m, part, operation, quoted);
    else branch(m, () => assignDefault(m, part, operation, quoted));
    // A subscript that looks at the array itself now names another element.
    const hasMoved = part.index?.text.match(/\w+/g)?.includes(part.name);
    return addSelection(m, hasMoved ? one(gap(labelOf(part)), true) : select(m, part), part, quoted, expansion);
  } else if (missing === undefined) {
    return addEither(m, selection, part, operation, quoted, expansion);
  } else if (missing === (operator === "-")) {
    const stretches = operandStretches(m, part, operation, quoted, expansion);
    recordSample(m, "parameter", part, { value: textOfStretches(stretches) });
    for (const stretch of stretches) expansion.stretches.push({ ...stretch, text: carry(m, stretch.text, part) });
    return false;
  } else if (operator === "+" && selection.kind === "list" && !isBash5(m)) {
    if (part.index ?? quoted) {
      notModelled(m, part);
      return addSelection(m, unknownList(selection.star), part, quoted, expansion);
    }
  }
  return addSelection(m, selection, part, quoted, expansion);
}
