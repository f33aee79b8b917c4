import type { Bytes } from "../../bytes/encoding";
import type { Status } from "../../bytes/field";
import { candidatesOf } from "../../bytes/join";
import type { Span } from "../../bytes/source";
import { bytesOf, EMPTY, gap, knownPrefix, type Text } from "../../bytes/text";
import { notModelled, runOpaque, unmodelled } from "../machine/doubts";
import type { Machine } from "../machine/machine";
import { UNKNOWN_ARGUMENTS } from "../state/arguments";
import { mentionedIn } from "../state/effects";
import { outdated } from "../state/files";
import type { Invocation } from "../state/invocation";
import { UNKNOWN, type Value, type Variable } from "../state/state";
import {
  forgetAllVariables,
  forgetHiddenAttributes,
  forgetThroughout,
  forgetVariable,
  NAME,
  putVariable,
  variableOf,
} from "../state/variables";

// Reading variables as the script does: through references and attributes.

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
  if (value === UNKNOWN.value && attributes === "") return void (m.state.files = outdated(m.state.files, name));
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

/** `$name` for arithmetic and for appending. */
export function firstText({ value }: Variable, name: string): Text {
  if (value.kind === "scalar") return value.text;
  if (value.kind === "indexed") return value.items.get(0) ?? EMPTY;
  if (value.kind === "associative") return value.items.get("0") ?? EMPTY;
  return value.kind === "unset" ? EMPTY : gap(`$${name}`);
}

export function markAttribute(m: Machine, name: string, letter: string): void {
  const target = targetOf(m, name) ?? name;
  const variable = variableOf(m.state, target);
  if (!variable.attributes.includes(letter))
    putVariable(m.state, target, { ...variable, attributes: variable.attributes + letter });
}

export function forgetMentioned(m: Machine, code: string): void {
  for (const name of mentionedIn(code)) forgetName(m, name);
  if (/\b(set|shift)\b/.test(code)) m.state.arguments = UNKNOWN_ARGUMENTS;
}

/** A variable is declared in a way that is not modelled. It may be a reference if `refers`. */
export function loseTrack(m: Machine, at: Span, name: string, refers = false): void {
  notModelled(m, at);
  forgetName(m, name);
  forgetThroughout(m.state, name);
  forgetHiddenAttributes(m.state, name);
  const { attributes, local } = variableOf(m.state, name);
  const letters = new Set(`${attributes}?${refers ? "n" : ""}`);
  putVariable(m.state, name, { ...UNKNOWN, attributes: [...letters].join(""), local });
}

/** A builtin that is not modelled costs its output and the variables that it names. */
export function runUnmodelled(m: Machine, { node, args }: Invocation): Status {
  for (const { text } of args) {
    const name = /^[A-Za-z_]\w*(?=$|[=[+])/.exec(knownPrefix(text))?.[0];
    if (name !== undefined) forgetName(m, name);
  }
  runOpaque(m, node);
  return unmodelled(m, node);
}
