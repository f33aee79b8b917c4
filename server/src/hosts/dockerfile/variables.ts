import { bounded, gap, type Text } from "../../bytes/text";
import { literal, stringOf } from "../values";

export interface Variable {
  readonly value: Text;
  /** The `ARG`s whose defaults it rests on. */
  readonly defaults: readonly string[];
}

export type Variables = ReadonlyMap<string, Variable>;

export const REFERENCE = String.raw`\$(?:[\w$@*#?!-]\w*|\{(?:[^{}]|\{[^{}]*\})*\})`;

/** Docker's own reading of a word in `ENV`, `ARG` or `FROM`: quotes, escapes, `$NAME` and `${NAME:-word}`. */
export function expandWord(word: string, variables: Variables, escape: string): Variable {
  const defaults = new Set<string>();
  const mark = `\\${escape}`;
  const bare = new RegExp(`'[^']*'|"(?:${mark}.|[^"${mark}])*"|${mark}.?|${REFERENCE}|[^'"$${mark}]+|.`, "gs");
  const quoted = new RegExp(`${mark}["$${mark}]|${REFERENCE}|[^$${mark}]+|.`, "gs");

  function reference(typed: string): Text {
    const [, name = "", operator, operand = ""] = /^\$\{?([A-Za-z_]\w*)(?:(:?[-+])(.*)\}|\}?)$/s.exec(typed) ?? [];
    const variable = variables.get(name);
    if (!variable) return gap(name && !operator ? `$${name}` : typed);
    for (const each of variable.defaults) defaults.add(each);
    if (!operator) return variable.value;
    if (stringOf(variable.value) === undefined) return gap(typed);
    const isSet = variable.value.length > 0 || !operator.startsWith(":");
    if (isSet === operator.endsWith("+")) return expand(operand, bare);
    return isSet ? variable.value : [];
  }

  function expand(text: string, parts: RegExp): Text {
    return (text.match(parts) ?? []).flatMap((part) => {
      if (part.startsWith("$") && part.length > 1) return reference(part);
      if (part.startsWith(escape)) return literal(parts === quoted && part === escape ? part : part.slice(1));
      if (parts === quoted || !/^["']/.test(part)) return literal(part);
      if (part.length === 1) return gap(word);
      return part.startsWith("'") ? literal(part.slice(1, -1)) : expand(part.slice(1, -1), quoted);
    });
  }

  return { value: bounded(expand(word, bare)), defaults: [...defaults] };
}

/** The `NAME=word` pairs of an `ENV` or `ARG`. A name alone has no word. */
export function pairsIn(text: string, escape: string): [name: string, word: string | undefined][] {
  const mark = `\\${escape}`;
  const words = text.match(new RegExp(`(?:'[^']*'|"(?:${mark}.|[^"${mark}])*"|${mark}.|\\S)+`, "gs")) ?? [];
  return words.map((word) => {
    const [, name = "", value] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    return [name.replace(/["']/g, ""), value];
  });
}
