import { isAscii } from "../../bytes/encoding";
import { labelOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, slice } from "../../bytes/text";
import type { Operation, Parameter } from "../../syntax/tree";
import { doubt, mayFail, notModelled } from "../machine/doubts";
import { has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { calculateWord } from "./arithmetic";
import { type Change, charactersOf, mapSelection } from "./changes";
import { lookUp } from "./lookup";
import { one, type Selection, unknownList } from "./selection";

// `${v:offset:length}`.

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
    (corner && !isBash5(m)) ||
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
    const letters = ascii ? bytes : isBash5(m) ? charactersOf(m, bytes) : undefined;
    if (letters === undefined || ((length ?? 0) < 0 && !has(m, "negative-slice")))
      return letters === undefined ? undefined : notModelled(m, part);
    const from = offset < 0 ? letters.length + offset : offset;
    if (from < 0 || from > letters.length)
      return isBash5(m) || (from > 0 && (length ?? 0) >= 0) ? EMPTY : notModelled(m, part);
    const to = length === undefined ? letters.length : length < 0 ? letters.length + length : from + length;
    if (to < from) return doubt(m, part, "a slice ends before it starts");
    const byteOffset = (count: number): number =>
      typeof letters === "string" ? count : letters.slice(0, count).join("").length;
    return slice(text, byteOffset(from), byteOffset(to));
  };
}

export function applySlice(
  m: Machine,
  selection: Selection,
  operation: Operation & { kind: "slice" },
  part: Parameter,
): Selection | undefined {
  const words = [operation.offset, operation.length];
  if (hasQuirk(m, "word-modifiers") && words.some((word) => /^[A-Za-z&]/.test(word?.text ?? ""))) return undefined;
  if (hasQuirk(m, "extended-patterns") && words.some((word) => /\(|\S\s/.test(word?.text ?? ""))) return undefined;
  if (!isBash5(m) && operation.offset.text.includes("?")) return undefined;
  // ksh may take a slice of one argument for a slice of them all, and gives stray bytes for a variable that is not set.
  if (
    hasQuirk(m, "extended-patterns") &&
    (/^\d/.test(part.name) || (selection.kind === "one" && selection.set === false))
  )
    return undefined;
  if (words.some((word) => word?.text.trim() === "") && (!isBash5(m) || !operation.length)) return undefined;
  if (selection.kind === "one" && selection.set === false && isBash5(m)) return selection;
  // bash does not look at the operands for an empty array either.
  if (
    selection.kind === "list" &&
    part.index &&
    !part.prefix &&
    selection.items.length === 0 &&
    !selection.more &&
    isBash5(m)
  )
    return selection;
  const offset = calculateWord(m, operation.offset);
  const length = operation.length ? calculateWord(m, operation.length) : null;
  // A negative length is an error if the value turns out to be too short.
  const bytes = selection.kind === "one" ? bytesOf(selection.text) : "";
  const isMeasured = offset !== undefined && bytes !== undefined && (isBash5(m) || isAscii(bytes));
  if (length === undefined || ((length ?? 0n) < 0n && !isMeasured)) mayFail(m, part);
  if (offset === undefined || length === undefined)
    return selection.kind === "list" ? unknownList(selection.star) : one(gap(labelOf(part)), true);
  const count = length === null ? undefined : Number(length);
  // A scalar is sliced as a string, whatever its subscript.
  const isString = isBash5(m) && part.index && !part.prefix && lookUp(m, part.name).value.kind === "scalar";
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
