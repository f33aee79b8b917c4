import { bounded, gap, type Text } from "../../bytes/text";
import { literal, stringOf } from "../values";
import { referencesIn } from "./references";

export interface Variable {
  /** As typed; `undefined` if the file does not settle it. */
  readonly typed: string | undefined;
  /** The value of one that was expanded as it was set. */
  readonly value?: Text | undefined;
  /** The right side of each assignment to it. */
  readonly history: readonly string[];
}

export type Variables = Map<string, Variable>;

export interface Assignment {
  readonly name: string;
  readonly operator: string;
  readonly typed: string;
  /** It is not inside `ifeq` or the like, nor for one target. */
  readonly isCertain: boolean;
}

const MAX_DEPTH = 16;
const MAX_EXPANSIONS = 2000;
const EXPANDS_TO_NOTHING = /^(?:info|warning|error|eval)\s/;

/** Expands references. `given` are make's own variables for a recipe. */
export function expanderOf(
  variables: Variables,
  given: ReadonlyMap<string, Text> = new Map(),
): { readonly text: (typed: string) => Text; readonly reference: (name: string, typed: string) => Text } {
  let expansions = 0;

  function reference(name: string, typed: string, depth = 0): Text {
    if (name === "$") return literal("$");
    if (EXPANDS_TO_NOTHING.test(name)) return [];
    const unknown = gap(typed.replace(/\\\r?\n\s*/g, ""));
    if (depth > MAX_DEPTH || ++expansions > MAX_EXPANSIONS) return unknown;
    const computed = name.includes("$") && !/\s/.test(name) ? stringOf(text(name, depth + 1)) : name;
    const variable = variables.get(computed ?? "");
    const value =
      given.get(name) ??
      variable?.value ??
      (variable?.typed === undefined ? undefined : text(variable.typed, depth + 1));
    // A value that is nothing but one unknown reads best under the name that stands here.
    return !value || (value.length === 1 && value[0]?.kind === "gap") ? unknown : value;
  }

  function text(typed: string, depth = 0): Text {
    const parts: Text[] = [];
    let at = 0;
    for (const { from, to, name } of referencesIn(typed)) {
      parts.push(literal(typed.slice(at, from)), reference(name, typed.slice(from, to), depth));
      at = to;
    }
    return bounded([...parts.flat(), ...literal(typed.slice(at))]);
  }

  return { text, reference };
}

export function assign(variables: Variables, { name, operator, typed, isCertain }: Assignment): void {
  const old = variables.get(name);
  const history = [...(old?.history ?? []).slice(-8), typed];
  const expanded = (): Text => expanderOf(variables).text(typed);
  if (operator === "?=" && old) return;
  if (!isCertain || operator === "!=") variables.set(name, { typed: undefined, history });
  else if (operator.startsWith(":")) variables.set(name, { typed, value: expanded(), history });
  else if (operator !== "+=") variables.set(name, { typed, history });
  // What it is added to may come from the environment.
  else if (old?.typed === undefined) variables.set(name, { typed: undefined, history });
  else if (!old.value) variables.set(name, { typed: [old.typed, typed].filter(Boolean).join(" "), history });
  else {
    const [before, after] = [old.value, expanded()];
    const space = before.length > 0 && after.length > 0 ? literal(" ") : [];
    variables.set(name, { typed, value: bounded([...before, ...space, ...after]), history });
  }
}
