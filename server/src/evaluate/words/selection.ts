import { type Bytes, isAscii } from "../../bytes/encoding";
import type { Truth } from "../../bytes/field";
import { labelOf, type Span } from "../../bytes/source";
import { bytesOf, EMPTY, gap, known, type Text } from "../../bytes/text";
import type { Parameter, Word } from "../../syntax/tree";
import { doubt, mayFail, notModelled } from "../machine/doubts";
import { has, isBash5, isZsh, type Machine } from "../machine/machine";
import { optionLetters } from "../machine/options";
import { emit } from "../machine/recording";
import { argumentName } from "../state/arguments";
import { optionOf, UNKNOWN, type Value, type Variable } from "../state/state";
import { NAME, variableOf } from "../state/variables";
import { elementOf, elementsOf, subscriptOf, subscriptOfText } from "./arrays";
import { isAssociative, lookUp } from "./lookup";
import { namesStarting, pathVariable, scriptPath, statusText, variableNamed } from "./own-variables";
import { elementNamed, elementReferredTo } from "./references";
import { expandText, hasUsualSeparators } from "./stretches";

/** What a parameter stands for, before any operator. */
export type Selection =
  | { readonly kind: "one"; readonly text: Text; readonly set: Truth }
  /** With `more`, unknown elements follow. `indexes` are those of a sparse array. */
  | {
      readonly kind: "list";
      readonly items: readonly Text[];
      readonly more: boolean;
      readonly star: boolean;
      readonly indexes?: readonly number[];
    };

const NOT_SET: Selection = { kind: "one", text: EMPTY, set: false };

export function one(text: Text, set: Truth): Selection {
  return { kind: "one", text, set };
}

export function unknownList(star: boolean): Selection {
  return { kind: "list", items: [], more: true, star };
}

function selectSpecial(m: Machine, name: string): Selection {
  const { items, more } = m.state.arguments;
  if (name === "@" || name === "*") return { kind: "list", items, more, star: name === "*" };
  if (name === "#") return one(more ? gap("$#", { integer: true }) : known(String(items.length)), true);
  if (name === "?") return one(statusText(m.state.status), true);
  if (name === "$") return one(gap("$$", { integer: true }), true);
  if (name === "!") return one(gap("$!"), undefined);
  if (name === "-") {
    const flags = optionLetters(m);
    return one(flags === undefined ? gap("$-") : known(flags), true);
  }
  if (Number(name) === 0) return one(m.world.arguments?.items[0] ?? gap("$0", { path: scriptPath(m) }), true);
  const text = items[Number(name) - 1];
  if (text) return one(text, true);
  return more ? one(gap(argumentName(m.state.arguments, Number(name))), undefined) : NOT_SET;
}

/** The order of `${!a[@]}`: bash keeps keys in 1,024 buckets by their FNV-1 hash. */
export function inBucketOrder(items: ReadonlyMap<Bytes, Text>): [Bytes, Text][] | undefined {
  const buckets = new Map<number, [Bytes, Text]>();
  for (const entry of items) {
    let hash = 2166136261;
    for (const character of entry[0]) hash = Math.imul(hash, 16777619) ^ character.charCodeAt(0);
    if (buckets.has(hash & 1023) || (items.size > 1 && !isAscii(entry[0]))) return undefined;
    buckets.set(hash & 1023, entry);
  }
  return [...buckets].sort(([a], [b]) => a - b).map(([, entry]) => entry);
}

function selectAll({ value }: Variable, star: boolean, keys: boolean): Selection {
  if (value.kind === "associative") {
    const entries = inBucketOrder(value.items);
    const items =
      entries?.map(([key, text]) => (keys ? known(key) : text)) ?? [...value.items].map(() => gap("an element"));
    return { kind: "list", items, more: false, star };
  }
  const elements = elementsOf(value);
  if (!elements) return unknownList(star);
  const indexes = [...elements.keys()];
  const items = keys ? indexes.map((index) => known(String(index))) : [...elements.values()];
  return { kind: "list", items, more: false, star, indexes };
}

function ownPath(m: Machine, name: string, at: Span): Selection | undefined {
  const text = pathVariable(m, name, at);
  return text && one(text, true);
}

function found(text: Text | null | undefined, at: Span): Selection {
  if (text === null) return NOT_SET;
  return text ? one(text, true) : one(gap(labelOf(at)), undefined);
}

/** Through a reference that has no target yet, or whose target is an element. */
function selectReferred(m: Machine, name: string, at: Span): Selection | undefined {
  const target = elementReferredTo(m, name);
  if (target?.length === 0) return NOT_SET;
  const selection = target && selectNamed(m, target, at);
  return selection?.kind === "one" ? selection : undefined;
}

function selectScalar({ text, maybeUnset }: Value & { kind: "scalar" }): Selection {
  return one(text, maybeUnset ? undefined : true);
}

function selectVariable(m: Machine, name: string, at: Span): Selection {
  const variable = variableNamed(m, name);
  const { value } = variable;
  if (value.kind === "scalar") return selectScalar(value);
  if (value.kind === "unset") return NOT_SET;
  if (value.kind === "unknown")
    return (
      ownPath(m, name, at) ??
      (variable === UNKNOWN ? selectReferred(m, name, at) : undefined) ??
      one(gap(`$${name}`), undefined)
    );
  if (!has(m, "subscripts")) return one(notModelled(m, at), undefined);
  return found(elementOf(m, variable, isAssociative(variable) ? { key: "0" } : { number: 0n }, at), at);
}

/** In zsh, which counts from 1, and ksh: an element by a number or a variable. */
function selectPlainElement(m: Machine, part: Parameter, index: Word): Selection {
  if (!has(m, "arrays") || !/^(-?\d+|\$?[A-Za-z_]\w*)$/.test(index.text)) return one(notModelled(m, part), undefined);
  const { value } = variableNamed(m, part.name);
  if (value.kind !== "indexed") return found(undefined, part);
  const number = m.runner.calculate(m, expandText(m, index, "other"), index);
  if (number === undefined) return found(undefined, part);
  const at = number < 0n ? value.items.size + Number(number) : Number(number) - Number(isZsh(m));
  const text = value.items.get(at);
  return text || isZsh(m) || (at >= 0 && at < 4096) ? found(text ?? null, part) : one(notModelled(m, part), undefined);
}

function selectIndexed(m: Machine, part: Parameter, index: Word, keys: boolean): Selection {
  const { name } = part;
  if (index.text === "@" || index.text === "*") {
    const variable = variableNamed(m, name);
    const modelled = has(m, "subscripts") || (has(m, "arrays") && variable.value.kind === "indexed" && !keys);
    if (!modelled) notModelled(m, part);
    return modelled ? selectAll(variable, index.text === "*", keys) : unknownList(index.text === "*");
  }
  if (!has(m, "subscripts")) return selectPlainElement(m, part, index);
  const own = index.text === "0" && name !== "PWD" ? ownPath(m, name, part) : undefined;
  if (own) return own;
  const subscript = subscriptOf(m, name, index);
  return found(elementOf(m, variableNamed(m, name), subscript, part), part);
}

/** The parameter that a text such as `a`, `1` or `a[2]` names; `undefined` if it names none that is modelled. */
export function selectNamed(m: Machine, text: Text, at: Span): Selection | undefined {
  const reference = bytesOf(text) ?? "";
  if (NAME.test(reference)) return selectVariable(m, reference, at);
  if (/^(\d+|[@*#?])$/.test(reference)) return selectSpecial(m, reference);
  const [, array, all] = /^([A-Za-z_]\w*)\[([@*])\]$/.exec(reference) ?? [];
  if (array !== undefined) return selectAll(variableNamed(m, array), all === "*", false);
  const element = elementNamed(m, text);
  if (!element) return undefined;
  const subscript = subscriptOfText(m, element.name, element.subscript, at);
  return found(elementOf(m, variableNamed(m, element.name), subscript, at), at);
}

function selectIndirect(m: Machine, part: Parameter, direct: Selection): Selection {
  const { value, attributes } = variableOf(m.state, part.name);
  if (attributes.includes("n")) {
    return value.kind === "scalar" && !part.index && !part.operation
      ? one(value.text, true)
      : one(notModelled(m, part), undefined);
  }
  const reference = direct.kind === "one" ? bytesOf(direct.text) : "";
  if (reference === undefined) {
    mayFail(m, part);
    return one(gap(labelOf(part)), undefined);
  }
  const modelled = isBash5(m) || /^\w+$/.test(reference);
  const selection = modelled ? selectNamed(m, known(reference), part) : undefined;
  // An operator may see such a list as one string.
  if (
    selection?.kind === "list" &&
    part.operation &&
    (!hasUsualSeparators(m) || selection.items.some((text) => text.length === 0))
  )
    return unknownList(selection.star);
  return selection ?? one(doubt(m, part, `${labelOf(part)} names no variable`), undefined);
}

export function select(m: Machine, part: Parameter): Selection {
  const { name, index, prefix, operation } = part;
  if (prefix === "!" && !has(m, "indirection")) {
    notModelled(m, part);
    return unknownList(false);
  }
  if (operation?.kind === "names") {
    const names = namesStarting(m, name);
    return {
      kind: "list",
      items: names?.map((each) => known(each)) ?? [],
      more: !names,
      star: operation.operator === "*",
    };
  }
  const first = name.charCodeAt(0);
  // Digits and the special parameters all come before the letters.
  if (first < 0x41) {
    const special =
      (index ?? (prefix === "!" && !/^\d/.test(name) && optionOf(m.state, "posix") !== false))
        ? one(notModelled(m, part), undefined)
        : selectSpecial(m, name);
    return prefix === "!" ? selectIndirect(m, part, special) : special;
  }
  const { lostAt, value, attributes } = variableOf(m.state, name);
  if (lostAt) emit(m, { kind: "lost-variable", at: part, name, assigned: lostAt });
  if (value.kind === "scalar" && attributes === "" && !index && prefix !== "!") return selectScalar(value);
  // To zsh, an array's name stands for all its elements.
  if (value.kind === "indexed" && isZsh(m) && !index && !operation) return selectAll(lookUp(m, name), true, false);
  const keys = prefix === "!" && !operation && (index?.text === "@" || index?.text === "*");
  const direct = index ? selectIndexed(m, part, index, keys) : selectVariable(m, name, part);
  return prefix === "!" && !keys ? selectIndirect(m, part, direct) : direct;
}
