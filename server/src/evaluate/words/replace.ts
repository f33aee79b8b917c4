import type { Bytes } from "../../bytes/encoding";
import {
  bounded,
  bytesOf,
  compact,
  EMPTY,
  known,
  knownLength,
  MAX_BYTES,
  type Piece,
  slice,
  type Text,
} from "../../bytes/text";
import type { Pattern } from "../../matching/pattern";
import type { Operation } from "../../syntax/tree";
import { notModelled } from "../machine/doubts";
import { charge, has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import type { Stretch } from "../state/expansion";
import { optionOf } from "../state/state";
import type { Change } from "./changes";
import { expandOperand, expandPattern, patternOf } from "./pattern";
import { textOfStretches } from "./stretches";

type Replace = Operation & { kind: "replace" };
type Match = { readonly start: number; readonly end: number };

/** Since bash 5.2, an unquoted `&` stands for the match, unless a backslash in an expanded value protects it. */
function replacementFor(stretches: readonly Stretch[], match: Bytes): Text | undefined {
  const pieces: Piece[] = [];
  for (const { kind, text } of stretches) {
    for (const piece of text) {
      if (kind === "quoted" || piece.kind === "gap" || !/[&\\]/.test(piece.bytes)) pieces.push(piece);
      else if (piece.bytes.endsWith("\\") || piece.bytes.length * match.length > MAX_BYTES) return undefined;
      else pieces.push(...known(piece.bytes.replace(/\\([&\\])|&/g, (_, escaped?: string) => escaped ?? match)));
    }
  }
  return pieces;
}

/** `undefined` where a match may be empty in the middle, on which shells differ. */
function matchesOf(pattern: Pattern, operator: Replace["operator"], bytes: Bytes): Match[] | undefined {
  if (operator === "/#" || operator === "/%") {
    // bash first tries a pattern of its own making, which goes wrong with groups.
    if (pattern.hasGroups && (bytes === "" || operator === "/%")) return undefined;
    const length = operator === "/#" ? pattern.prefix(bytes, true) : pattern.suffix(bytes, true);
    if (length === undefined) return undefined;
    if (length === null) return [];
    return [operator === "/#" ? { start: 0, end: length } : { start: bytes.length - length, end: bytes.length }];
  }
  if (pattern.literal === "") return [];
  if (pattern.matchesAnything) return [{ start: 0, end: bytes.length }];
  const matches: Match[] = [];
  for (let from = 0; from < bytes.length || from === 0;) {
    const match = pattern.find(bytes, from);
    if (match === null) break;
    if (match === undefined || match.end === match.start) return undefined;
    matches.push(match);
    if (operator === "/") break;
    from = match.end;
  }
  return matches;
}

/** Beyond plain text and `\\`, shells differ on the quoting of both operands. */
function isPortable({ pattern, word }: Replace, stretches: readonly Stretch[]): boolean {
  const expandsBackslash = stretches.some(({ text }) =>
    text.some((piece) => piece.via && (piece.kind === "gap" || piece.bytes.includes("\\"))),
  );
  return (
    !expandsBackslash &&
    !/['"\\~]|^[/#%]|^$/.test(pattern.text) &&
    !/['"\\~/]/.test(word.text.replace(/\\\\(?=[a-z])/g, ""))
  );
}

export function replacer(m: Machine, operation: Replace): Change {
  let { operator } = operation;
  const patternStretches = expandOperand(m, operation.pattern, "replace");
  const replacement = expandPattern(m, operation.word);
  const first = patternStretches.find(({ text }) => text.length > 0);
  if (operator.length === 2 && operator !== "//" && !has(m, "anchored-replace")) {
    patternStretches.unshift({ kind: "quoted", text: known(operator.slice(1)), at: operation.pattern });
    operator = "/";
  }
  // An anchor also counts where it comes out of an expansion.
  const expandsAnchor =
    operation.operator === "/" &&
    first?.kind !== "quoted" &&
    first?.text[0]?.kind === "known" &&
    /^[#%]/.test(first.text[0].bytes);
  const mayNotEnd = operator === "//" && hasQuirk(m, "endless-replace");
  if (mayNotEnd && /^\*+$/.test(bytesOf(textOfStretches(patternStretches)) ?? "")) notModelled(m, operation.pattern);
  const ampersands = optionOf(m.state, "patsub_replacement");
  if (expandsAnchor || ampersands === undefined || (!isBash5(m) && !isPortable(operation, replacement)))
    return () => undefined;
  // bash works out how long a match must be, and after a `[` that is never closed it overlooks a `*`.
  if (
    /\[[^\]]*\*[^\]]*$/.test(
      patternStretches.map(({ kind, text }) => (kind === "quoted" ? "_" : bytesOf(text))).join(""),
    )
  )
    return () => undefined;
  const fixed = textOfStretches(replacement);
  // bash marks quoted characters with these two bytes, and may leave its marks in the result.
  if (fixed.some((piece) => piece.kind === "known" && /[\x01\x7f]/.test(piece.bytes))) return () => undefined;
  return (bytes, text) => {
    const pattern = patternOf(m, patternStretches, "replace");
    const matches = pattern && matchesOf(pattern, operator, bytes);
    if (!matches || (!isBash5(m) && (bytes === "" || pattern.literal === "" || pattern.matchesAnything)))
      return undefined;
    charge(m, matches.length * 4);
    const whole = matches.length > 16 ? compact(text) : text;
    const pieces: Piece[] = [];
    let at = 0;
    let added = 0;
    for (const { start, end } of matches) {
      const put = ampersands ? replacementFor(replacement, bytes.slice(start, end)) : fixed;
      added += knownLength(put ?? EMPTY);
      if (!put || added > MAX_BYTES) return undefined;
      pieces.push(...slice(whole, at, start), ...put);
      at = end;
    }
    pieces.push(...slice(whole, at));
    return bounded(matches.length > 16 ? compact(pieces) : pieces);
  };
}
