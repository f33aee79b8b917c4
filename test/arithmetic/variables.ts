import { type Text, bytesOf, gap, known } from "../../server/src/bytes/text";
import { ARITHMETIC } from "../../server/src/dialects/arithmetic";
import type { ShellName } from "../../server/src/dialects/dialect";
import { type Subscript, evaluateArithmetic } from "../../server/src/arithmetic/evaluate";

export const INTEGER = gap("$n", { integer: true });

function keyOf(name: string, index: Subscript | undefined) {
  if (index === undefined) return name;
  return `${name}[${index === "unknown" ? "?" : "key" in index ? index.key : index.number}]`;
}

/** Evaluates with variables named as in a script, `v[1]` included. `m` is an associative array. */
export function evaluateWith(
  expression: string | Text,
  given: Record<string, string | Text> = {},
  shell: ShellName = "bash",
) {
  const textOf = (value: string | Text) => (typeof value === "string" ? known(value) : value);
  const variables = new Map(Object.entries(given).map(([name, value]) => [name, textOf(value)]));
  const touched = new Set<string>();
  const result = evaluateArithmetic(
    textOf(expression),
    {
      read(name, index) {
        touched.add(keyOf(name, index));
        return index === "unknown" ? INTEGER : (variables.get(keyOf(name, index)) ?? []);
      },
      write(name, index, value) {
        touched.add(keyOf(name, index));
        variables.set(keyOf(name, index), value === undefined ? INTEGER : known(String(value)));
      },
      isAssociative: (name) => name === "m",
    },
    ARITHMETIC[shell],
  );
  const values = Object.fromEntries([...variables].map(([name, text]) => [name, bytesOf(text) ?? "?"]));
  return { result, values, touched };
}
