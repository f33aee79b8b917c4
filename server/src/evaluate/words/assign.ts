import type { Subscript } from "../../arithmetic/evaluate";
import { isAscii } from "../../bytes/encoding";
import { coarse } from "../../bytes/join";
import type { Span } from "../../bytes/source";
import { bounded, bytesOf, EMPTY, gap, isInteger, known, knownPrefix, type Text } from "../../bytes/text";
import { doubt, notModelled, unmodelled } from "../machine/doubts";
import { noteStored } from "../machine/files";
import { charge, has, hasQuirk, type Machine } from "../machine/machine";
import { UNKNOWN_ARGUMENTS } from "../state/arguments";
import { MAX_SAMPLES } from "../state/limits";
import { INHERITED, optionOf, setOption, UNKNOWN, type Value } from "../state/state";
import { forgetAllVariables, putVariable, variableOf } from "../state/variables";
import { elementsOf, indexOf, keyedElementsOf, sortedArray, subscriptOfText } from "./arrays";
import { numberText } from "./carry";
import { noteHeld } from "./gap-names";
import {
  firstText,
  forgetName,
  isAssociative,
  isSpecial,
  lookUp,
  loseTrack,
  markAttribute,
  scalar,
  targetOf,
} from "./lookup";
import { elementNamed, elementReferredTo, retarget } from "./references";

// Writing variables as the script does: through references, attributes and the shell's own names.

function noteAssignment(m: Machine, name: string, value: Value, at: Span): void {
  if (value.kind === "scalar") noteHeld(m, value.text);
  if (m.control.supposing) return;
  const { assigned } = m.recorder;
  let history = assigned.get(name);
  if (!history) {
    const unconditional = m.control.uncertainty === 0 && !m.control.frame?.scope && !m.control.subshell;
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
  if (target === undefined)
    return own.value.kind === "unset" ? loseTrack(m, at, name, true) : forgetAllVariables(m.state);
  const { attributes, local } = target === name ? own : variableOf(m.state, target);
  if (attributes.includes("r")) return void doubt(m, at, `${target} is read-only`);
  if (isSpecial(m, target)) {
    m.state.lastArgument = undefined;
    if (target === "argv") m.state.arguments = UNKNOWN_ARGUMENTS;
    if (/^(options|functions|\w*aliases|BASH_(ALIASES|CMDS|COMPAT)|FUNCNEST)$/.test(target)) unmodelled(m, at);
    else if (!/^(_|RANDOM|SECONDS)$/.test(target)) notModelled(m, at);
    return putVariable(m.state, target, { ...INHERITED, local });
  }
  if (target === "BASH_REMATCH" && hasQuirk(m, "old-faults")) notModelled(m, at);
  // It is an integer in most shells, and anything else is an error in dash.
  if (target === "OPTIND" && !(value.kind === "scalar" && isInteger(value.text))) notModelled(m, at);
  if (target === "POSIXLY_CORRECT" && m.dialect.language.setOptions.has("posix"))
    setOption(m.state, "posix", local ? undefined : true);
  if (attributes.includes("?")) doubt(m, at, `the attributes of ${target} are not known`);
  const stored = attributes.includes("?") ? UNKNOWN.value : value;
  const exported = optionOf(m.state, "allexport") && !attributes.includes("x") ? `${attributes}x` : attributes;
  // Whether that exports an array depends on how it was assigned, so from here on the letters are not known.
  if (exported !== attributes && /[aA]/.test(attributes)) m.learned.exportsUnsure = true;
  noteStored(m, target, variableOf(m.state, target), stored);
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
  if (attributes.includes("i") && (old ?? !isInteger(text))) {
    const added = m.runner.calculate(m, text, at);
    const before = old ? m.runner.calculate(m, old, at) : 0n;
    return numberText(added === undefined || before === undefined ? undefined : BigInt.asIntN(64, added + before), at);
  }
  if (attributes.includes("j") && (old ?? !isInteger(text))) return notModelled(m, at);
  const whole = bounded(coarse(old ? [...old, ...text] : text));
  if (attributes === "" || !/[lu]/.test(attributes)) return whole;
  const bytes = bytesOf(whole);
  if (bytes === undefined || !isAscii(bytes)) return gap("a value with its case changed");
  return known(attributes.includes("u") ? bytes.toUpperCase() : bytes.toLowerCase());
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

function assignReferred(m: Machine, name: string, text: Text, at: Span, append: boolean): boolean {
  const target = elementReferredTo(m, name);
  if (target?.length === 0) {
    if (append || !retarget(m, name, text)) loseTrack(m, at, name, true);
    return true;
  }
  const element = target && elementNamed(m, target);
  if (element)
    assignElement(m, element.name, subscriptOfText(m, element.name, element.subscript, at), text, at, append);
  return element !== undefined;
}
