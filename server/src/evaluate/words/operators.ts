import { type Bytes, characters, decodeUtf8, encodeUtf8, isAscii } from "../../bytes/encoding";
import { joinTexts, overChoices } from "../../bytes/join";
import { labelOf } from "../../bytes/source";
import { bytesOf, EMPTY, isEmpty, known, originAt, slice, type Text } from "../../bytes/text";
import type { Feature } from "../../dialects/language";
import { decodeAnsiString } from "../../printing/ansi-string";
import { singleQuoted } from "../../printing/quote";
import type { Operation, Parameter } from "../../syntax/tree";
import { notModelled } from "../machine/doubts";
import { has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { printContext } from "../machine/print-context";
import type { Stretch, Use } from "../state/expansion";
import { folderText } from "../state/paths";
import { forgetChangedSince } from "../state/variables";
import { numberText } from "./carry";
import { type Change, charactersOf, mapSelection } from "./changes";
import { describedBy } from "./descriptions";
import { characterLocale, expandOperand, expandPattern, patternOf } from "./pattern";
import { replacer } from "./replace";
import { one, type Selection, unknownList } from "./selection";
import { applySlice } from "./slices";

type Applied = Exclude<Operation, { kind: "default" | "names" }>;
type Of<Kind extends Operation["kind"]> = Operation & { kind: Kind };

const NEEDS: Readonly<Record<Applied["kind"], Feature | undefined>> = {
  remove: undefined,
  replace: "replace",
  slice: "slice",
  case: "transforms",
  transform: "transforms",
};

export function lengthOf(m: Machine, selection: Selection, part: Parameter): Text {
  if (selection.kind === "list") {
    // dash and BusyBox give the length of the joined arguments.
    return numberText(selection.more || !has(m, "arrays") ? undefined : selection.items.length, part);
  }
  const measure = ([text = EMPTY]: readonly Text[]): Text => {
    const bytes = bytesOf(text);
    if (bytes === undefined) return numberText(undefined, part);
    if (isAscii(bytes)) return numberText(bytes.length, part);
    // bash counts a byte that starts no character as one. To the C library, some bytes from F4 up start one.
    const countsStrays = isBash5(m) && characterLocale(m) === "utf8" && !/[\xf4-\xfd]/.test(bytes);
    return numberText((countsStrays ? characters(bytes) : charactersOf(m, bytes))?.length, part);
  };
  return overChoices([selection.text], measure, joinTexts);
}

function remover(m: Machine, { operator, pattern: word }: Of<"remove">, use: Use): Change {
  const stretches = expandOperand(m, word, "remove");
  // In a here-doc, dash overlooks the quotes in a pattern.
  const quotesWildcard = ({ kind, text }: Stretch): boolean => kind === "quoted" && /[*?[\\]/.test(bytesOf(text) ?? "");
  if (use === "document" && !isBash5(m) && stretches.some(quotesWildcard)) return () => undefined;
  return (bytes, text) => {
    const pattern = patternOf(m, stretches, "remove");
    const longest = operator.length === 2;
    const fromStart = operator.startsWith("#");
    const length = fromStart ? pattern?.prefix(bytes, longest) : pattern?.suffix(bytes, longest);
    if (length === undefined) return undefined;
    if (!length) return text;
    return fromStart ? slice(text, length) : slice(text, 0, bytes.length - length);
  };
}

function changeCase(
  m: Machine,
  bytes: Bytes,
  upper: boolean,
  all: boolean,
  applies: (character: Bytes) => boolean | undefined,
): Bytes | undefined {
  let result = "";
  const letters = charactersOf(m, bytes);
  for (const [index, character] of letters?.entries() ?? []) {
    const changes = (all || index === 0) && applies(character);
    const letter = decodeUtf8(character);
    const changed = upper ? letter.toUpperCase() : letter.toLowerCase();
    // Beyond these alphabets, the C library's tables and JavaScript's may differ.
    if (changes === undefined || (changed !== letter && !/^[A-Za-zÀ-Þà-þΑ-ΡΤ-Ωα-ρσ-ωА-я]$/.test(letter)))
      return undefined;
    result += changes ? encodeUtf8(changed) : character;
  }
  return letters && result;
}

function computed(bytes: Bytes | undefined, part: Parameter): Text | undefined {
  return bytes === undefined ? undefined : known(bytes, originAt(part, "computed"));
}

function caseChanger(m: Machine, { operator, pattern: word }: Of<"case">, part: Parameter): Change {
  const pattern = word?.text ? patternOf(m, expandPattern(m, word), "remove") : null;
  const applies = (character: Bytes): boolean | undefined =>
    pattern === null || (pattern?.literal === "" ? undefined : pattern?.matches(character));
  return (bytes) => computed(changeCase(m, bytes, operator.startsWith("^"), operator.length === 2, applies), part);
}

function transformer(m: Machine, operator: string, part: Parameter, { kind }: Selection): Change | undefined {
  switch (kind === "one" && /[Kk]/.test(operator) ? "Q" : operator) {
    case "P":
      // A prompt's escapes and expansions are not modelled, and may assign.
      return (bytes, text) => (/[\\$`!\x01\x02]/.test(bytes) ? notModelled(m, part) : text);
    case "Q":
      return (bytes) => computed(singleQuoted(bytes, printContext(m, part)), part);
    case "E":
      return (_, text) => decodeAnsiString(text, printContext(m, part)).text;
    case "U":
    case "L":
    case "u":
      return (bytes) =>
        computed(
          changeCase(m, bytes, operator !== "L", operator !== "u", () => true),
          part,
        );
    default:
      return undefined;
  }
}

function attempt(
  m: Machine,
  selection: Selection,
  operation: Applied,
  part: Parameter,
  use: Use,
): Selection | undefined {
  switch (operation.kind) {
    case "remove": {
      if (!isBash5(m) && /'[^']*\}/.test(operation.pattern.text)) return undefined;
      const folder =
        selection.kind === "one" &&
        operation.operator === "%" &&
        operation.pattern.text === "/*" &&
        folderText(selection.text, labelOf(part));
      return folder ? one(folder, true) : mapSelection(m, selection, part, remover(m, operation, use));
    }
    case "replace":
      if (operation.pattern.text === "" && operation.operator.endsWith("/") && hasQuirk(m, "old-faults"))
        return undefined;
      return mapSelection(m, selection, part, replacer(m, operation));
    case "slice":
      return applySlice(m, selection, operation, part);
    case "case":
      return mapSelection(m, selection, part, caseChanger(m, operation, part));
    case "transform": {
      const described = describedBy(m, selection, operation.operator, part);
      const change = described ? undefined : transformer(m, operation.operator, part, selection);
      return described ?? (change && mapSelection(m, selection, part, change));
    }
  }
}

export function applyOperation(
  m: Machine,
  selection: Selection,
  operation: Applied,
  part: Parameter,
  use: Use,
): Selection {
  const feature = NEEDS[operation.kind];
  const { variables } = m.state;
  const result = !feature || has(m, feature) ? attempt(m, selection, operation, part, use) : undefined;
  // Shells differ on how often an operand is expanded, and bash leaves it alone if the value is empty.
  const expandsOnce =
    isBash5(m) &&
    (selection.kind === "one"
      ? isEmpty(selection.text) === false || operation.kind === "slice"
      : selection.items.length === 1);
  if (m.state.variables !== variables && !expandsOnce) {
    forgetChangedSince(m.state, variables);
  } else if (result) return result;
  const text = notModelled(m, part);
  return selection.kind === "list" ? unknownList(selection.star) : one(text, true);
}
