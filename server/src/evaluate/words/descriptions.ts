import type { Bytes } from "../../bytes/encoding";
import { bytesOf, EMPTY, known, originAt, type Text } from "../../bytes/text";
import { singleQuoted } from "../../printing/quote";
import type { Parameter } from "../../syntax/tree";
import type { Machine } from "../machine/machine";
import { printContext } from "../machine/print-context";
import { NAME, variableOf } from "../state/variables";
import { attributesOf, declarationOf, entriesOf, spelledEntries } from "./declarations";
import { one, type Selection } from "./selection";
import { separatorsOf } from "./stretches";

// The operators that describe a variable rather than change its value: `@a`, `@A`, `@K` and `@k`.

function textOf(bytes: Bytes, part: Parameter): Text {
  return known(bytes, originAt(part, "computed"));
}

function assignmentOf(m: Machine, selection: Selection & { kind: "one" }, part: Parameter): Bytes | undefined {
  const letters = attributesOf(m, part.name);
  const bytes = selection.set ? bytesOf(selection.text) : undefined;
  if (letters === "" && selection.set === false) return "";
  const value = bytes === undefined ? undefined : singleQuoted(bytes, printContext(m, part));
  if (letters === undefined || value === undefined) return undefined;
  return `${letters === "" ? "" : `declare -${letters} `}${part.name}=${value}`;
}

function describeOne(
  m: Machine,
  selection: Selection & { kind: "one" },
  operator: string,
  part: Parameter,
): Bytes | undefined {
  if (operator === "a") return attributesOf(m, part.name);
  return operator === "A" ? assignmentOf(m, selection, part) : undefined;
}

function describeArray(m: Machine, operator: string, part: Parameter): (Bytes | undefined)[] | undefined {
  const { value } = variableOf(m.state, part.name);
  const entries = entriesOf(value);
  if (!entries?.length || separatorsOf(m) !== m.dialect.language.separators) return undefined;
  switch (operator) {
    case "a":
      return entries.map(() => attributesOf(m, part.name));
    case "A":
      return declarationOf(m, part, part.name);
    case "K":
      return [spelledEntries(m, part, value, (key, element) => `${key} ${element}`)];
    case "k":
      return entries.flatMap(([key, text]) => [key, bytesOf(text)]);
    default:
      return undefined;
  }
}

/** `undefined` for another operator, and where the description is not known. */
export function describedBy(
  m: Machine,
  selection: Selection,
  operator: string,
  part: Parameter,
): Selection | undefined {
  if (part.prefix || !NAME.test(part.name) || variableOf(m.state, part.name).attributes.includes("n")) return undefined;
  if (selection.kind === "one") {
    const bytes = describeOne(m, selection, operator, part);
    return bytes === undefined ? undefined : one(bytes === "" ? EMPTY : textOf(bytes, part), true);
  }
  const words = describeArray(m, operator, part);
  if (!words?.every((word) => word !== undefined)) return undefined;
  return { kind: "list", items: words.map((word) => textOf(word, part)), more: false, star: selection.star };
}
