import { bounded, gap, type Text } from "../../bytes/text";
import { literal, stringOf } from "../values";
import { patsubst, TEXT_FUNCTIONS, wordsIn } from "./functions";
import { argumentsIn, oneLine, referencesIn, withoutReferences } from "./references";

export interface Variable {
  /** As typed; `undefined` if the file does not settle it. */
  readonly typed: string | undefined;
  /** The value of one that was expanded as it was set. */
  readonly value?: Text | undefined;
  /** The right side of each assignment to it. */
  readonly history: readonly string[];
}

/** Variables that hide the file's: make's own for a recipe, and those of `call` and `foreach`. */
export type Given = ReadonlyMap<string, Text>;

export interface Expander {
  readonly text: (typed: string) => Text;
  /** `name` is what stands between the brackets of `typed`. */
  readonly reference: (name: string, typed: string) => Text;
  /** The file's variables that have been read. */
  readonly used: ReadonlySet<string>;
}

interface Scope {
  readonly given: Given;
  readonly depth: number;
}

const MAX_DEPTH = 16;
const MAX_EXPANSIONS = 2000;
/** Of all the arguments of one function. */
const MAX_LENGTH = 4000;
const EXPANDS_TO_NOTHING = /^(?:info|warning|error|eval)$/;
export const PARAMETERS: readonly string[] = [..."123456789"];

export function expanderOf(variables: ReadonlyMap<string, Variable>, outermost: Given = new Map()): Expander {
  const used = new Set<string>();
  let expansions = 0;

  function variable(typedName: string, scope: Scope): Text | undefined {
    const name = stringOf(text(typedName, scope)) ?? "";
    const found = scope.given.has(name) ? undefined : variables.get(name);
    if (found?.typed === undefined) return scope.given.get(name);
    used.add(name);
    return found.value ?? text(found.typed, scope);
  }

  function within(scope: Scope, entries: readonly (readonly [string, Text])[]): Scope {
    return { ...scope, given: new Map([...scope.given, ...entries]) };
  }

  function call([typedName = "", ...args]: readonly string[], scope: Scope): Text | undefined {
    const name = stringOf(text(typedName, scope))?.trim();
    if (name === undefined || name.includes("$") || args.length > PARAMETERS.length) return undefined;
    const values = PARAMETERS.map((number, index) => [number, text(args[index] ?? "", scope)] as const);
    return variable(name, within(scope, [["0", literal(name)], ...values]));
  }

  function foreach([typedName = "", typedList = "", body]: readonly string[], scope: Scope): Text | undefined {
    const [name, list] = [typedName, typedList].map((each) => stringOf(text(each, scope)));
    if (name === undefined || list === undefined || body === undefined || list.length > MAX_LENGTH) return undefined;
    return wordsIn(list).flatMap((word, index) => [
      ...literal(index > 0 ? " " : ""),
      ...text(body, within(scope, [[name.trim(), literal(word)]])),
    ]);
  }

  function choice([condition = "", then, otherwise = ""]: readonly string[], scope: Scope): Text | undefined {
    const value = stringOf(text(condition.trim(), scope));
    return value === undefined || then === undefined ? undefined : text(value === "" ? otherwise : then, scope);
  }

  function stringsOf(values: readonly (Text | undefined)[]): string[] | undefined {
    const strings = values.map(stringOf);
    return strings.every((each) => each !== undefined) && strings.join("").length <= MAX_LENGTH ? strings : undefined;
  }

  function applied(name: string, rest: string, opening: string, scope: Scope): Text | undefined {
    if (EXPANDS_TO_NOTHING.test(name)) return [];
    if (name === "call") return call(argumentsIn(rest, opening), scope);
    if (name === "foreach") return foreach(argumentsIn(rest, opening, 3), scope);
    if (name === "if") return choice(argumentsIn(rest, opening, 3), scope);
    const found = TEXT_FUNCTIONS.get(name);
    const args = found && stringsOf(argumentsIn(rest, opening, found.arity).map((each) => text(each, scope)));
    const result = args?.length === found?.arity ? args && found?.apply(...args) : undefined;
    return result === undefined ? undefined : literal(result);
  }

  /** `$(NAME:.c=.o)` */
  function substitution(name: string, colon: number, scope: Scope): Text | undefined {
    const [change, list] = stringsOf([text(name.slice(colon + 1), scope), variable(name.slice(0, colon), scope)]) ?? [];
    const [, from, to = ""] = /^([^=]*)=(.*)$/s.exec(change ?? "") ?? [];
    if (from === undefined || list === undefined) return undefined;
    const result = from.includes("%") ? patsubst(from, to, list) : patsubst(`%${from}`, `%${to}`, list);
    return result === undefined ? undefined : literal(result);
  }

  function valueOf(name: string, opening: string, scope: Scope): Text | undefined {
    const [head, word = ""] = /^([a-z-]+)\s+/.exec(name) ?? [];
    if (head) return applied(word, name.slice(head.length), opening, scope);
    const colon = withoutReferences(name).indexOf(":");
    return colon < 0 ? variable(name, scope) : substitution(name, colon, scope);
  }

  function reference(name: string, typed: string, { given, depth }: Scope): Text {
    if (name === "$") return literal("$");
    const unknown = gap(typed.replace(/\\\r?\n\s*/g, ""));
    if (depth > MAX_DEPTH || ++expansions > MAX_EXPANSIONS) return unknown;
    const value = valueOf(oneLine(name), typed.charAt(1), { given, depth: depth + 1 });
    // A value that is nothing but one unknown reads best under the name that stands here.
    return !value || (value.length === 1 && value[0]?.kind === "gap") ? unknown : bounded(value);
  }

  function text(typed: string, scope: Scope): Text {
    const parts: Text[] = [];
    let at = 0;
    for (const { from, to, name } of referencesIn(typed)) {
      parts.push(literal(typed.slice(at, from)), reference(name, typed.slice(from, to), scope));
      at = to;
    }
    return bounded([...parts.flat(), ...literal(typed.slice(at))]);
  }

  const start = { given: outermost, depth: 0 };
  return { text: (typed) => text(typed, start), reference: (name, typed) => reference(name, typed, start), used };
}
