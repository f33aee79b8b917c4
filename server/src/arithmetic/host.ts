import type { Bytes } from "../bytes/encoding";
import type { Gap, Text } from "../bytes/text";
import { INTEGER_GAP, OTHER_GAP } from "./parse";

export type Subscript = { readonly key: Bytes } | { readonly number: bigint } | "unknown";

/** The variables that an expression works on. */
export interface ArithmeticHost {
  /** Empty if unset. */
  read(name: string, index: Subscript | undefined): Text;
  /** `undefined` is an unknown value. */
  write(name: string, index: Subscript | undefined, value: bigint | undefined): void;
  isAssociative(name: string): boolean;
}

function isInteger({ integer, choice }: Gap): boolean {
  return integer === true || (choice?.sides.every((side) => /^(?:-?[1-9]\d*|0|\u0100)$/.test(flatten(side))) ?? false);
}

/** A text as the parser reads it, with one character for each gap. */
export function flatten(text: Text): string {
  let flat = "";
  for (const piece of text) {
    if (piece.kind === "known") flat += piece.bytes;
    else flat += isInteger(piece) ? INTEGER_GAP : OTHER_GAP;
  }
  return flat;
}
