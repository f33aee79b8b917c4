import { type Bytes, characters, decodeUtf8, encodeUtf8, isAscii, isValidUtf8 } from "../../bytes/encoding";
import { joinTexts, overChoices } from "../../bytes/join";
import { labelOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, isEmpty, known, originAt, slice, type Text } from "../../bytes/text";
import type { Feature } from "../../dialects/language";
import type { Operation, Parameter } from "../../syntax/tree";
import { forgetChangedSince } from "../state/variables";
import { lookUp } from "../assign";
import { doubt, notModelled } from "../doubts";
import { charge, has, hasQuirk, type Machine } from "../machine";
import { folderText } from "../paths";
import { printContext } from "../print-context";
import { decodeAnsiString } from "../printing/ansi-string";
import { singleQuoted } from "../printing/quote";
import { calculateWord, numberText } from "./arithmetic";
import { describedBy } from "./descriptions";
import { characterLocale, expandPattern, patternOf } from "./pattern";
import { replacer } from "./replace";
import type { Segment, Use } from "./segment";
import { one, type Selection, unknownList } from "./selection";

type Applied = Exclude<Operation, { kind: "default" | "names" }>;
type Of<Kind extends Operation["kind"]> = Operation & { kind: Kind };

/** Changes one known value; `undefined` is a gap. */
export type Change = (bytes: Bytes, text: Text) => Text | undefined;

const NEEDS: Readonly<Record<Applied["kind"], Feature | undefined>> = {
  remove: undefined,
  replace: "replace",
  slice: "slice",
  case: "corners",
  transform: "corners",
};

export function charactersOf(m: Machine, bytes: Bytes): Bytes[] | undefined {
  charge(m, bytes.length >> 2);
  if (isAscii(bytes)) return bytes.split("");
  const locale = characterLocale(m);
  if (locale === "c") return has(m, "corners") || !has(m, "multibyte") ? bytes.split("") : undefined;
  return locale === "utf8" && isValidUtf8(bytes) ? characters(bytes) : undefined;
}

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
    const countsStrays = has(m, "corners") && characterLocale(m) === "utf8" && !/[\xf4-\xfd]/.test(bytes);
    return numberText((countsStrays ? characters(bytes) : charactersOf(m, bytes))?.length, part);
  };
  return overChoices([selection.text], measure, joinTexts);
}

function remover(m: Machine, { operator, pattern: word }: Of<"remove">, use: Use): Change {
  const segments = expandPattern(m, word);
  // In a here-doc, dash overlooks the quotes in a pattern.
  const quotesWildcard = ({ kind, text }: Segment): boolean => kind === "quoted" && /[*?[\\]/.test(bytesOf(text) ?? "");
  if (use === "document" && !has(m, "corners") && segments.some(quotesWildcard)) return () => undefined;
  return (bytes, text) => {
    const pattern = patternOf(m, segments, "remove");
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

function sliceList(
  m: Machine,
  list: Selection & { kind: "list" },
  part: Parameter,
  offset: number,
  length: number | undefined,
): Selection {
  if (length !== undefined && length < 0) doubt(m, part, "the length of a slice is negative");
  const positional = !part.index && !part.prefix;
  const items = positional ? [gap("$0"), ...list.items] : list.items;
  const indexes = positional ? items.map((_, index) => index) : list.indexes;
  const isScalar = !positional && lookUp(m, part.name).value.kind === "scalar";
  const isSparse = indexes !== undefined && (indexes.at(-1) ?? -1) >= indexes.length;
  const corner = offset < Number(positional) || length === 0 || isSparse;
  if (
    !indexes ||
    isScalar ||
    (length ?? 0) < 0 ||
    !has(m, "subscripts") ||
    (corner && !has(m, "corners")) ||
    (offset < 0 && list.more)
  ) {
    if (!list.more) notModelled(m, part);
    return unknownList(list.star);
  }
  const from = offset < 0 ? (indexes.at(-1) ?? -1) + 1 + offset : offset;
  const kept = from < 0 ? [] : items.filter((_, at) => (indexes[at] ?? 0) >= from).slice(0, length);
  return { kind: "list", items: kept, more: list.more && kept.length !== length, star: list.star };
}

function slicer(m: Machine, part: Parameter, offset: number, length: number | undefined): Change {
  return (bytes, text) => {
    const ascii = isAscii(bytes);
    const letters = ascii ? bytes : has(m, "corners") ? charactersOf(m, bytes) : undefined;
    if (letters === undefined || ((length ?? 0) < 0 && !has(m, "negative-slice")))
      return letters === undefined ? undefined : notModelled(m, part);
    const from = offset < 0 ? letters.length + offset : offset;
    if (from < 0 || from > letters.length)
      return has(m, "corners") || (from > 0 && (length ?? 0) >= 0) ? EMPTY : notModelled(m, part);
    const to = length === undefined ? letters.length : length < 0 ? letters.length + length : from + length;
    if (to < from) return doubt(m, part, "a slice ends before it starts");
    const byteOffset = (count: number): number =>
      typeof letters === "string" ? count : letters.slice(0, count).join("").length;
    return slice(text, byteOffset(from), byteOffset(to));
  };
}

function mapSelection(m: Machine, selection: Selection, part: Parameter, change: Change): Selection {
  const changeOne = ([text = EMPTY]: readonly Text[]): Text => {
    const bytes = bytesOf(text);
    charge(m, (bytes?.length ?? 0) >> 2);
    return (bytes === undefined ? undefined : change(bytes, text)) ?? gap(labelOf(part));
  };
  const changed = (text: Text): Text => overChoices([text], changeOne, joinTexts);
  if (selection.kind === "list") {
    // Other shells may join the elements first.
    const each = has(m, "subscripts") || (selection.items.length === 1 && !selection.more);
    if (!each && !selection.more) notModelled(m, part);
    return each ? { ...selection, items: selection.items.map(changed) } : unknownList(selection.star);
  }
  if (selection.set === false && has(m, "corners")) return selection;
  const mayBeUnset = selection.set === undefined && part.operation?.kind !== "remove";
  return one(
    mayBeUnset ? joinTexts(changed(selection.text), EMPTY, { name: labelOf(part) }) : changed(selection.text),
    true,
  );
}

function applySlice(m: Machine, selection: Selection, operation: Of<"slice">, part: Parameter): Selection | undefined {
  const words = [operation.offset, operation.length];
  if (hasQuirk(m, "word-modifiers") && words.some((word) => /^[A-Za-z&]/.test(word?.text ?? ""))) return undefined;
  if (hasQuirk(m, "extended-patterns") && words.some((word) => word?.text.includes("("))) return undefined;
  if (!has(m, "corners") && operation.offset.text.includes("?")) return undefined;
  if (words.some((word) => word?.text.trim() === "") && (!has(m, "corners") || !operation.length)) return undefined;
  if (selection.kind === "one" && selection.set === false && has(m, "corners")) return selection;
  const offset = calculateWord(m, operation.offset);
  const length = operation.length ? calculateWord(m, operation.length) : null;
  if (offset === undefined || length === undefined)
    return selection.kind === "list" ? unknownList(selection.star) : one(gap(labelOf(part)), true);
  const count = length === null ? undefined : Number(length);
  // A scalar is sliced as a string, whatever its subscript.
  const isString = has(m, "corners") && part.index && !part.prefix && lookUp(m, part.name).value.kind === "scalar";
  const [string] = selection.kind === "list" && isString && !selection.more ? selection.items : [];
  if (
    string &&
    (bytesOf(string)?.length ?? 0) > Math.abs(Number(offset)) &&
    (count ?? 1) > 0 &&
    isAscii(bytesOf(string) ?? "")
  )
    return mapSelection(m, one(string, true), part, slicer(m, part, Number(offset), count));
  if (selection.kind === "list") return sliceList(m, selection, part, Number(offset), count);
  return mapSelection(m, selection, part, slicer(m, part, Number(offset), count));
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
      if (!has(m, "corners") && /'[^']*\}/.test(operation.pattern.text)) return undefined;
      const folder =
        selection.kind === "one" &&
        operation.operator === "%" &&
        operation.pattern.text === "/*" &&
        folderText(selection.text, labelOf(part));
      return folder ? one(folder, true) : mapSelection(m, selection, part, remover(m, operation, use));
    }
    case "replace":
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
    has(m, "corners") &&
    (selection.kind === "one"
      ? isEmpty(selection.text) === false || operation.kind === "slice"
      : selection.items.length === 1);
  if (m.state.variables !== variables && !expandsOnce) {
    forgetChangedSince(m.state, variables);
  } else if (result) return result;
  const text = notModelled(m, part);
  return selection.kind === "list" ? unknownList(selection.star) : one(text, true);
}
