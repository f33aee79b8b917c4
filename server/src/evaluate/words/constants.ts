import type { Field } from "../../bytes/field";
import { knownPiece, type Piece } from "../../bytes/text";
import type { Part, Word } from "../../syntax/tree";
import type { Machine } from "../machine/machine";
import type { Expanded } from "../state/expansion";
import { hasHole } from "./holes";

// Most words are literals to which no expansion applies in any shell. Each is worked out once, for all runs and shells.

export interface Constant extends Expanded {
  readonly field: Field;
}

const MAY_EXPAND = /[*?[({~$]|^=/;
const NO_STRETCHES: readonly never[] = [];

function addPieces(pieces: Piece[], parts: readonly Part[]): void {
  for (const part of parts) {
    if (part.kind === "double") addPieces(pieces, part.parts);
    else if (part.kind === "literal" && part.bytes !== "") pieces.push(knownPiece(part.bytes, part));
  }
}

function isConstant({ plain, text, parts }: Word): boolean {
  if (plain === undefined || parts.length === 0) return false;
  if (!MAY_EXPAND.test(plain) || text === "[" || text === "=") return true;
  const [part] = parts;
  if (parts.length > 1) return false;
  return part?.kind === "literal" ? part.made === "single-quoted" : !/[{~$]/.test(plain);
}

function constantFrom(word: Word): Constant | null {
  if (!isConstant(word)) return null;
  const pieces: Piece[] = [];
  addPieces(pieces, word.parts);
  // An array that has grown keeps room for many more.
  return { word, stretches: NO_STRETCHES, field: { text: pieces.slice(), word, spread: false } };
}

export function constantOf(m: Machine, word: Word): Constant | null {
  if (hasHole(m, word.plain)) return null;
  if (word.constant === undefined) word.constant = constantFrom(word);
  return word.constant as Constant | null;
}
