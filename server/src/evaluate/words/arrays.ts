import type { Subscript } from "../../arithmetic/host";
import type { Bytes } from "../../bytes/encoding";
import type { Span } from "../../bytes/source";
import { bytesOf, type Text } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { doubt, mayFail, notModelled } from "../machine/doubts";
import { isBash5, type Machine } from "../machine/machine";
import { MAX_WORDS } from "../state/limits";
import { UNKNOWN, type Value, type Variable } from "../state/state";
import { isAssociative, lookUp } from "./lookup";
import { expandText } from "./stretches";

/** The elements of an indexed array; a scalar is its element 0. */
export function elementsOf(value: Value): ReadonlyMap<number, Text> | undefined {
  if (value.kind === "indexed") return value.items;
  if (value.kind === "unset") return new Map();
  return value.kind === "scalar" && !value.maybeUnset ? new Map([[0, value.text]]) : undefined;
}

export function keyedElementsOf(value: Value): ReadonlyMap<Bytes, Text> | undefined {
  if (value.kind === "unset") return new Map();
  return value.kind === "associative" ? value.items : undefined;
}

export function lastIndex(items: ReadonlyMap<number, Text>): number {
  let last = -1;
  for (const index of items.keys()) last = Math.max(last, index);
  return last;
}

/** A negative subscript counts from the end. `undefined` is an error, or too large to model. */
export function indexOf(m: Machine, items: ReadonlyMap<number, Text>, subscript: bigint): number | undefined {
  if (subscript < 0n && !isBash5(m)) return undefined;
  const index = Number(subscript < 0n ? subscript + BigInt(lastIndex(items)) + 1n : subscript);
  return index >= 0 && index < (isBash5(m) ? Number.MAX_SAFE_INTEGER : 2 ** 31) ? index : undefined;
}

export function sortedArray(items: ReadonlyMap<number, Text>): Value {
  if (items.size > MAX_WORDS) return UNKNOWN.value;
  let previous = -1;
  for (const index of items.keys()) {
    if (index < previous) return { kind: "indexed", items: new Map([...items].sort(([a], [b]) => a - b)) };
    previous = index;
  }
  return { kind: "indexed", items };
}

/** `null`: it is not set. `undefined`: that cannot be known. */
export function elementOf(m: Machine, { value }: Variable, subscript: Subscript, at: Span): Text | null | undefined {
  if (subscript === "unknown") return undefined;
  if ("key" in subscript) {
    const items = keyedElementsOf(value);
    return items && (items.get(subscript.key) ?? null);
  }
  const items = elementsOf(value);
  // A scalar has no end to count from.
  const index =
    items && (value.kind !== "scalar" || subscript.number >= 0n) ? indexOf(m, items, subscript.number) : undefined;
  if (items && index === undefined) doubt(m, at, "an array's subscript is out of range");
  return items && index !== undefined ? (items.get(index) ?? null) : undefined;
}

export function subscriptOfText(m: Machine, name: string, text: Text, at: Span): Subscript {
  const variable = lookUp(m, name);
  const bytes = bytesOf(text);
  if (isAssociative(variable)) return bytes === undefined ? "unknown" : { key: bytes };
  // Code that was not seen may have made it associative, and then the subscript is no expression.
  if (variable.value.kind === "unknown" && !/=|\+\+|--/.test(bytes ?? "")) {
    if (!/^\w+$/.test(bytes ?? "") && !variable.attributes.includes("A")) mayFail(m, at);
    return "unknown";
  }
  const number = m.runner.calculate(m, text, at);
  return number === undefined ? "unknown" : { number };
}

export function subscriptOf(m: Machine, name: string, word: Word): Subscript {
  const variable = lookUp(m, name);
  const quoted = /['\\]/.test(word.text) && !isAssociative(variable) && variable.value.kind !== "unknown";
  if (word.text === "" || quoted) {
    notModelled(m, word);
    return "unknown";
  }
  return subscriptOfText(m, name, expandText(m, word, "other"), word);
}
