import type { Bytes } from "../../bytes/encoding";
import { labelOf, textOf } from "../../bytes/source";
import { EMPTY, gap, known, type Text } from "../../bytes/text";
import type { ArrayValue, Assignment } from "../../syntax/tree";
import { notModelled } from "../machine/doubts";
import { guarded } from "../machine/jumps";
import { charge, has, hasQuirk, isBash, isBash5, type Machine } from "../machine/machine";
import { emit, recordSample } from "../machine/recording";
import type { Element, Prepared } from "../state/expansion";
import { optionOf, type Scope, type State, UNKNOWN, type Value, type Variable } from "../state/state";
import { complain, descriptorOf } from "../state/streams";
import {
  bind,
  forgetAllVariables,
  forgetChangedSince,
  forgetThroughout,
  leaveScope,
  variableOf,
} from "../state/variables";
import { elementsOf, indexOf, keyedElementsOf, lastIndex, sortedArray, subscriptOf, subscriptOfText } from "./arrays";
import { assignElement, assignText, converted, store } from "./assign";
import { expandFields } from "./fields";
import { firstText, isAssociative, isSpecial, lookUp, markAttribute, scalar } from "./lookup";
import { expandText, hasUsualSeparators, listsIn, runsCommands } from "./stretches";

function elementsIn(m: Machine, array: ArrayValue): Element[] {
  return array.elements.flatMap(({ key, append, value }): Element[] => {
    if (!key) {
      // zsh expands a `~` after a colon here, as in an assignment.
      const isKnown = has(m, "subscripts") || !value.text.includes(":~");
      return expandFields(m, [value]).map(({ text, spread }) => ({
        key,
        append,
        text: spread || !isKnown ? undefined : text,
      }));
    }
    const keyText = expandText(m, key, "other");
    const expanded = expandText(m, value, "assignment");
    // Whether a `~` is expanded here, and what joins a list, depends on the kind of array.
    const text =
      /(^|:)~/.test(value.text) || (listsIn(value) > 0 && !hasUsualSeparators(m)) ? gap(labelOf(value)) : expanded;
    // bash 3.2 may split and glob the value.
    if (hasQuirk(m, "old-faults") && value.parts.some(({ kind }) => !/^(literal|double|ansi|arithmetic)$/.test(kind)))
      return [{ key: keyText, append, text: undefined }];
    // Braces turn `[k]={a,b}` into plain words.
    return [
      {
        key: keyText,
        append,
        text: value.parts.some(
          (part) => part.kind === "literal" && part.made === "unquoted" && part.bytes.includes("{"),
        )
          ? undefined
          : text,
      },
    ];
  });
}

export function prepare(m: Machine, node: Assignment): Prepared {
  if (node.value.kind === "array") return { kind: "array", node, elements: elementsIn(m, node.value) };
  const text = expandText(m, node.value, "assignment");
  emit(m, { kind: "assignment", at: node, name: node.name, value: text });
  return { kind: "text", node, text };
}

/** `(k v l w)` is `([k]=v [l]=w)`, where no word was split or lost. */
function pairedUp(elements: readonly Element[], { value }: Assignment): readonly Element[] {
  const plain =
    value.kind === "array" && value.elements.every(({ key, value: word }) => !key && /^[\w.-]+$/.test(word.text));
  if (!plain) return elements;
  return elements.flatMap(({ text }, index) =>
    index % 2 ? [] : { key: text, append: false, text: elements[index + 1]?.text ?? EMPTY },
  );
}

function associativeValue(m: Machine, node: Assignment, elements: readonly Element[]): Value | undefined {
  const { value, attributes } = lookUp(m, node.name);
  const old = node.append ? keyedElementsOf(value) : new Map<Bytes, Text>();
  const items = new Map(old);
  for (const { key, append, text } of pairedUp(elements, node)) {
    const subscript = key && subscriptOfText(m, node.name, key, node);
    if (!key || (append && !node.append)) return void notModelled(m, node);
    if (!text || typeof subscript !== "object" || !("key" in subscript) || subscript.key === "") return undefined;
    items.set(
      subscript.key,
      converted(m, attributes, text, append ? (items.get(subscript.key) ?? EMPTY) : undefined, node),
    );
  }
  return old && { kind: "associative", items };
}

function indexedValue(m: Machine, node: Assignment, elements: readonly Element[]): Value | undefined {
  const { value, attributes } = lookUp(m, node.name);
  const old = node.append ? elementsOf(value) : new Map<number, Text>();
  const items = new Map(old);
  charge(m, items.size + elements.length * 4);
  let next: number | undefined = lastIndex(items) + 1;
  for (const { key, append, text } of elements) {
    if (key) {
      // A subscript here may refer to the array as it is being built.
      const plain =
        has(m, "subscripts") &&
        key.length > 0 &&
        !key.some((piece) => piece.kind === "known" && /[[=]/.test(piece.bytes));
      const subscript = plain ? subscriptOfText(m, node.name, key, node) : void notModelled(m, node);
      next = typeof subscript === "object" && "number" in subscript ? indexOf(m, items, subscript.number) : undefined;
    }
    if (!text || next === undefined) return undefined;
    items.set(next, converted(m, attributes, text, append ? (items.get(next) ?? EMPTY) : undefined, node));
    next++;
  }
  return old && sortedArray(items);
}

function assignArray(m: Machine, node: Assignment, elements: readonly Element[]): void {
  const associative = isAssociative(lookUp(m, node.name));
  // To ksh, `a=()` is a compound variable.
  const converts = /[ilu]/.test(lookUp(m, node.name).attributes);
  const modelled =
    has(m, "arrays") && !node.index && (!converts || isBash5(m)) && (has(m, "subscripts") || elements.length > 0);
  if (!modelled) notModelled(m, node);
  if (!associative) {
    if (!node.append && lookUp(m, node.name).value.kind === "unknown") store(m, node.name, { kind: "unset" }, node);
    markAttribute(m, node.name, "a");
  }
  const value = modelled ? (associative ? associativeValue : indexedValue)(m, node, elements) : undefined;
  store(m, node.name, value ?? UNKNOWN.value, node);
}

export function assign(m: Machine, prepared: Prepared): void {
  const { node } = prepared;
  if (prepared.kind === "array") return assignArray(m, node, prepared.elements);
  // Where `+=` is no operator, this is a command that is not found.
  if (node.append && !m.dialect.syntax.has("append")) {
    complain(m.state);
    m.control.substitutionStatus = 127;
    return;
  }
  if (!node.index) assignText(m, node.name, prepared.text, node, node.append);
  else {
    if (!has(m, "subscripts")) notModelled(m, node);
    assignElement(m, node.name, subscriptOf(m, node.name, node.index), prepared.text, node, node.append);
  }
  if (m.detail !== "all") return;
  recordSample(m, "assignment", node, {
    value: node.index ? prepared.text : firstText(lookUp(m, node.name), node.name),
  });
}

function bindBefore(m: Machine, scope: Scope, node: Assignment): void {
  const typed = textOf(node.value);
  // To bash, an array here is only text.
  const isText = node.value.kind === "array" && isBash5(m) && /^\((\w+( \w+)*)?\)$/.test(typed);
  const prepared: Prepared = isText ? { kind: "text", node, text: known(typed) } : prepare(m, node);
  const variable = variableOf(m.state, node.name);
  const plain =
    prepared.kind === "text" && !node.index && !/[^x]/.test(variable.attributes) && !isSpecial(m, node.name);
  if (!plain) notModelled(m, node);
  const text = plain
    ? converted(m, "", prepared.text, node.append ? firstText(variable, node.name) : undefined, node)
    : gap(labelOf(node));
  recordSample(m, "assignment", node, { value: text });
  bind(m.state, scope, node.name, scalar(text), "x");
}

/**
 * What is left of the assignments before a command: `nothing`; perhaps what the command itself has `written`
 * to those variables; or perhaps `all`.
 */
export type Remains = "nothing" | "written" | "all";

/** Runs `body` with the assignments before a command's name. `entry` is the shell before its redirections. */
export function withAssignments(
  m: Machine,
  assignments: readonly Assignment[],
  remains: Remains,
  entry: State | undefined,
  body: () => void,
): void {
  if (assignments.length === 0) return body();
  const scope: Scope = { names: new Set(), temporary: true };
  const { variables, descriptors } = m.state;
  // bash expands them first. Other shells differ on which input a `$(…)` among them reads.
  if (entry && isBash(m)) m.state.descriptors = entry.descriptors;
  else if (entry && descriptorOf(entry, 0) !== descriptorOf(m.state, 0))
    for (const node of assignments) if (runsCommands(node.value)) notModelled(m, node);
  for (const node of assignments) bindBefore(m, scope, node);
  m.state.descriptors = descriptors;
  // zsh expands these in the child, so that what they assign on the way may be lost.
  if (!isBash5(m) && assignments.some((node) => /\$\(\(|:?=.*\}/.test(textOf(node.value)))) {
    forgetChangedSince(m.state, variables);
    const before = { ...m.state, variables };
    for (const name of scope.names)
      if (variableOf(m.state, name).local?.shadowed.value !== variableOf(before, name).value)
        forgetThroughout(m.state, name);
  }
  const bound = [...scope.names].map((name) => [name, variableOf(m.state, name).value] as const);
  const posix = optionOf(m.state, "posix");
  guarded(m, body, (state) => {
    // bash decides what remains by the mode in which the command ends.
    const all = remains === "all" || optionOf(state, "posix") !== posix;
    // Shells differ on which binding a `local` makes of such a variable.
    if (bound.some(([name]) => isHidden(variableOf(state, name), scope))) forgetAllVariables(state);
    const kept = bound.filter(
      ([name, value]) => all || (remains === "written" && variableOf(state, name).value !== value),
    );
    for (const [name] of bound) if (all || variableOf(state, name).local?.perhaps) m.learned.outlasting.add(name);
    leaveScope(state, scope);
    for (const [name] of kept) forgetThroughout(state, name);
    // What remains is also exported.
    if (kept.length > 0) m.learned.exportsUnsure = true;
  });
}

function isHidden({ local }: Variable, scope: Scope): boolean {
  return local?.shadowed.local?.scope === scope;
}
