import { lineOf, type Span } from "../../bytes/source";
import { gap, type Piece, type Text } from "../../bytes/text";
import type { Machine } from "../machine/machine";
import { variableOf } from "../state/variables";

// A gap stands for one value, so two values that are in sight at once need two names.

/** The name of the unknown value that a piece is, or that it was given for. */
function nameOf(piece: Piece): string | undefined {
  if (piece.kind === "gap") return piece.name;
  return piece.origin?.made === "given" ? `$${piece.origin.source.text}` : undefined;
}

/** For a text that is put in a variable. */
export function noteHeld({ learned }: Machine, text: Text): void {
  for (const piece of text) {
    const name = nameOf(piece);
    if (name !== undefined && /^\$\w+$/.test(name)) learned.held.add(/^\$[1-9]/.test(name) ? "$1" : name);
  }
}

/** The gap for a variable's new value: `$line`, or `$line at line 7` while another variable holds the old one. */
export function newValueOf(m: Machine, name: string, at: Span): Text {
  const plain = `$${name}`;
  const holds = (other: string): boolean => {
    const { value } = variableOf(m.state, other);
    return other !== name && value.kind === "scalar" && value.text.some((piece) => nameOf(piece) === plain);
  };
  const isHeld = m.learned.held.has(plain) && m.state.names.names.some(holds);
  return gap(isHeld ? `${plain} at line ${lineOf(at)}` : plain);
}
