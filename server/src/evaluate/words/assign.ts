import { type Bytes, isAscii } from "../../bytes/encoding";
import { candidatesOf, coarse } from "../../bytes/join";
import type { Span } from "../../bytes/source";
import { bounded, bytesOf, EMPTY, gap, isInteger, known, knownPrefix, type Text } from "../../bytes/text";
import type { Subscript } from "../../arithmetic/evaluate";
import { doubt, notModelled, obscure } from "../machine/doubts";
import { calculate, numberText } from "./arithmetic";
import { MAX_SAMPLES, MAX_WORDS } from "../state/limits";
import { charge, has, hasQuirk, type Machine } from "../machine/machine";
import { assignReferred } from "./references";
import { INHERITED, optionOf, setOption, UNKNOWN, type Value, type Variable } from "../state/state";
import { forgetAllVariables, forgetVariable, putVariable, variableOf } from "../state/variables";

// Reading and writing variables as the script does: through references, attributes and the shell's own names.

export const NAME = /^[A-Za-z_]\w*$/;
const MAX_REFERENCES = 8;
const NOT_KNOWN: readonly (Bytes | undefined)[] = [undefined];

export function scalar(text: Text): Value {
  return { kind: "scalar", text };
}

export function indexed(texts: readonly Text[]): Value {
  return { kind: "indexed", items: new Map(texts.entries()) };
}

/** The variable that `name` stands for, after `declare -n`. */
export function targetOf(m: Machine, name: string): string | undefined {
  let target = name;
  for (let hops = 0; hops < MAX_REFERENCES; hops++) {
    const { value, attributes } = variableOf(m.state, target);
    if (!attributes.includes("n")) return target;
    const next = value.kind === "scalar" && !attributes.includes("?") ? bytesOf(value.text) : undefined;
    if (next === undefined || !NAME.test(next)) return undefined;
    target = next;
  }
  return undefined;
}

export function lookUp(m: Machine, name: string): Variable {
  const variable = variableOf(m.state, name);
  if (!variable.attributes.includes("n")) return variable;
  const target = targetOf(m, name);
  return target === undefined ? UNKNOWN : variableOf(m.state, target);
}

export function forgetName(m: Machine, name: string): void {
  // Most have been forgotten before.
  const { value, attributes } = variableOf(m.state, name);
  if (value === UNKNOWN.value && attributes === "") return;
  const target = targetOf(m, name);
  if (target === undefined) forgetAllVariables(m.state);
  else forgetVariable(m.state, target);
}

export function isSpecial(m: Machine, name: string): boolean {
  return m.dialect.language.specialVariables.test(name);
}

export function isAssociative({ value, attributes }: Variable): boolean {
  return value.kind === "associative" || attributes.includes("A");
}

/** The values that the script has been seen to give a variable. */
export function earlierValues(m: Machine, name: string): Text[] {
  const texts: Text[] = [];
  m.recorder.assigned.get(name)?.values.forEach((value) => value.kind === "scalar" && texts.push(value.text));
  return texts;
}

/** What `$name` may give. `undefined` among them is for what is not known, and then its earlier values count too. */
export function likelyValues(m: Machine, name: string): readonly (Bytes | undefined)[] {
  const { value } = lookUp(m, name);
  if (value.kind === "unset") return [];
  if (value.kind === "scalar") return candidatesOf(value.text);
  return NOT_KNOWN.concat(...earlierValues(m, name).map(candidatesOf));
}

function noteAssignment(m: Machine, name: string, value: Value, at: Span): void {
  if (m.supposing) return;
  const { assigned } = m.recorder;
  let history = assigned.get(name);
  if (!history) {
    const unconditional = m.uncertainty === 0 && !m.frame?.scope && !m.subshell;
    assigned.set(name, (history = { values: [], places: new Set<Span>(), unconditional }));
  }
  history.places.add(at);
  if (history.values.length <= MAX_SAMPLES) history.values.push(value);
}

/** Stores a value whose attributes have been applied. */
export function store(m: Machine, name: string, value: Value, at: Span): void {
  const own = variableOf(m.state, name);
  const target = own.attributes === "" ? name : targetOf(m, name);
  // A reference to an element takes no array, and no subscript.
  if (target === undefined && knownPrefix(firstText(own, name)).includes("[")) notModelled(m, at);
  if (target === undefined) return own.value.kind === "unset" ? void obscure(m, at) : forgetAllVariables(m.state);
  const { attributes, local } = target === name ? own : variableOf(m.state, target);
  if (attributes.includes("r")) return void doubt(m, at, `${target} is read-only`);
  if (isSpecial(m, target)) {
    m.state.lastArgument = undefined;
    if (/^(argv|options|functions|\w*aliases|BASH_(ALIASES|CMDS|COMPAT)|FUNCNEST)$/.test(target)) obscure(m, at);
    else if (!/^(_|RANDOM|SECONDS)$/.test(target)) notModelled(m, at);
    return putVariable(m.state, target, { ...INHERITED, local });
  }
  if (target === "BASH_REMATCH" && hasQuirk(m, "old-faults")) notModelled(m, at);
  // It is an integer in most shells, and anything else is an error in dash.
  if (target === "OPTIND" && !(value.kind === "scalar" && isInteger(value.text))) notModelled(m, at);
  if (target === "POSIXLY_CORRECT" && m.dialect.language.setOptions.has("posix"))
    setOption(m.state, "posix", local ? undefined : true);
  if (attributes.includes("?") && !m.state.obscured) doubt(m, at, `the attributes of ${target} are not known`);
  const stored = attributes.includes("?") || m.state.obscured ? UNKNOWN.value : value;
  const exported = optionOf(m.state, "allexport") && !attributes.includes("x") ? `${attributes}x` : attributes;
  // Whether that exports an array depends on how it was assigned, so from here on the letters are not known.
  if (exported !== attributes && /[aA]/.test(attributes)) m.forks++;
  putVariable(m.state, target, { value: stored, attributes: exported, local, lostAt: undefined });
  noteAssignment(m, target, stored, at);
}

/** Something is assigned that is not known, which a read-only variable refuses. */
export function assignUnknown(m: Machine, name: string, at: Span): void {
  if (/[r?]/.test(lookUp(m, name).attributes)) store(m, name, UNKNOWN.value, at);
  else forgetName(m, name);
}

/** What a variable with these attributes holds once `text` is assigned, or appended to `old`. */
export function converted(m: Machine, attributes: string, text: Text, old: Text | undefined, at: Span): Text {
  if (attributes.includes("i")) {
    const added = calculate(m, text, at);
    const before = old ? calculate(m, old, at) : 0n;
    return numberText(added === undefined || before === undefined ? undefined : BigInt.asIntN(64, added + before), at);
  }
  if (attributes.includes("j") && (old ?? !isInteger(text))) return notModelled(m, at);
  const whole = bounded(coarse(old ? [...old, ...text] : text));
  if (attributes === "" || !/[lu]/.test(attributes)) return whole;
  const bytes = bytesOf(whole);
  if (bytes === undefined || !isAscii(bytes)) return gap("a value with its case changed");
  return known(attributes.includes("u") ? bytes.toUpperCase() : bytes.toLowerCase());
}

/** `$name` for arithmetic and for appending. */
export function firstText({ value }: Variable, name: string): Text {
  if (value.kind === "scalar") return value.text;
  if (value.kind === "indexed") return value.items.get(0) ?? EMPTY;
  if (value.kind === "associative") return value.items.get("0") ?? EMPTY;
  return value.kind === "unset" ? EMPTY : gap(`$${name}`);
}

export function assignText(m: Machine, name: string, text: Text, at: Span, append = false): void {
  const variable = lookUp(m, name);
  if (variable === UNKNOWN && assignReferred(m, name, text, at, append)) return;
  const { value, attributes } = variable;
  const isArray =
    value.kind === "indexed" || value.kind === "associative" || (attributes !== "" && /[aA]/.test(attributes));
  if (!isArray && attributes.includes("m")) store(m, name, UNKNOWN.value, at);
  else if (!isArray) {
    store(m, name, scalar(converted(m, attributes, text, append ? firstText(variable, name) : undefined, at)), at);
  } else if (has(m, "subscripts")) {
    assignElement(m, name, isAssociative(variable) ? { key: "0" } : { number: 0n }, text, at, append);
  } else store(m, name, UNKNOWN.value, at);
}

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
  if (subscript < 0n && !has(m, "corners")) return undefined;
  const index = Number(subscript < 0n ? subscript + BigInt(lastIndex(items)) + 1n : subscript);
  return index >= 0 && index < (has(m, "corners") ? Number.MAX_SAFE_INTEGER : 2 ** 31) ? index : undefined;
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

export function markAttribute(m: Machine, name: string, letter: string): void {
  const target = targetOf(m, name) ?? name;
  const variable = variableOf(m.state, target);
  if (!variable.attributes.includes(letter))
    putVariable(m.state, target, { ...variable, attributes: variable.attributes + letter });
}

export const NAMES_BASE = /#|0[xb]/i;

/** In zsh, arithmetic makes an integer of a variable that is not set, which remembers the base of its first value. */
export function declareByArithmetic(m: Machine, name: string, hasBase: boolean, certain: boolean): void {
  const { value, attributes } = lookUp(m, name);
  const mayBeUnset = value.kind === "scalar" ? value.maybeUnset : value.kind === "unset" || value.kind === "unknown";
  if (!mayBeUnset || attributes.includes("i")) return;
  markAttribute(m, name, hasBase ? "?" : certain && value.kind === "unset" ? "i" : "j");
}

export function assignElement(
  m: Machine,
  name: string,
  subscript: Subscript,
  text: Text,
  at: Span,
  append = false,
): void {
  const variable = lookUp(m, name);
  const { value, attributes } = variable;
  const changed = <Key>(items: ReadonlyMap<Key, Text>, key: Key): Map<Key, Text> => {
    charge(m, items.size);
    return new Map(items).set(key, converted(m, attributes, text, append ? (items.get(key) ?? EMPTY) : undefined, at));
  };
  if (!isAssociative(variable)) markAttribute(m, name, "a");
  if (subscript === "unknown" || !has(m, "subscripts")) return store(m, name, UNKNOWN.value, at);
  if ("key" in subscript) {
    const items = keyedElementsOf(value);
    if (subscript.key === "") doubt(m, at, "an array's key is empty");
    return store(
      m,
      name,
      items && subscript.key !== "" ? { kind: "associative", items: changed(items, subscript.key) } : UNKNOWN.value,
      at,
    );
  }
  const items = elementsOf(value);
  const index = items && indexOf(m, items, subscript.number);
  if (items && index === undefined) doubt(m, at, "an array's subscript is out of range");
  store(m, name, items && index !== undefined ? sortedArray(changed(items, index)) : UNKNOWN.value, at);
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
