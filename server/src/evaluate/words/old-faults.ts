import { bytesOf, type Piece } from "../../bytes/text";
import type { Parameter, Word } from "../../syntax/tree";
import { hasQuirk, type Machine } from "../machine/machine";
import type { Stretch, Use } from "../state/expansion";
import type { Selection } from "./selection";
import { hasUsualSeparators, separatorsOf } from "./stretches";

// Where bash 3.2 expands words in ways that later releases mended.

const MARK = /[\x01\x7f]/;

/** Its brace expansion takes the quotes inside `"$(…)"` or `"${…}"` for the end of the outer ones. */
function hasExposedBraces({ text, parts }: Word): boolean {
  if (!text.includes("{") || !/,|\.\./.test(text)) return false;
  const nests = parts.some((part) => part.kind === "double" && part.parts.some(({ kind }) => kind !== "literal"));
  return nests && /(?<!\$)\{/.test(text) && /\$[({]|`/.test(text) && text.split('"').length > 3;
}

const bringsMark = (piece: Piece): boolean =>
  piece.kind === "known" && piece.via !== undefined && MARK.test(piece.bytes);

/** Beside a value that it splits, it drops empty quotes, and splits the typed text too. */
function splitsTooMuch(m: Machine, stretches: readonly Stretch[]): boolean {
  if (stretches.length < 2 || !stretches.some(({ kind }) => kind === "expanded")) return false;
  const separators = [...(separatorsOf(m) ?? "")];
  const has = (wanted: Stretch["kind"]): boolean =>
    stretches.some(({ kind, text }) => kind === wanted && separators.some((byte) => bytesOf(text)?.includes(byte)));
  return (
    has("typed") || (has("expanded") && stretches.some(({ kind, text }) => kind === "quoted" && text.length === 0))
  );
}

/** It also doubles or drops the bytes with which it marks quoting. */
export function trips(m: Machine, word: Word, stretches: readonly Stretch[], use: Use): boolean {
  if (!hasQuirk(m, "old-faults")) return false;
  if (use === "fields" && (hasExposedBraces(word) || splitsTooMuch(m, stretches))) return true;
  return stretches.some(({ text }) => text.some(bringsMark));
}

/** But for a plain `"$@"` or `"$*"`, it joins and splits a list again, which shows in empty elements and with `IFS` set. */
export function rejoins(
  m: Machine,
  list: Selection & { kind: "list" },
  part: Parameter,
  quoted: boolean,
  use: Use,
): boolean {
  if (!hasQuirk(m, "old-faults")) return false;
  const plain = !part.operation && !part.prefix;
  if (plain && quoted && (use === "fields" || (list.star && use === "assignment"))) return false;
  const usual = hasUsualSeparators(m);
  if (plain && usual && use === "fields") return false;
  return (!usual && list.items.length > 1) || list.items.some((text) => text.length === 0);
}
