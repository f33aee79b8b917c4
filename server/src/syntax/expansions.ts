import type * as Bash from "unbash";
import { parse } from "unbash";
import { type TextFrame, shiftedFrame } from "./frame";

export type Expansion =
  Bash.ParameterExpansionPart | Bash.CommandExpansionPart | Bash.ArithmeticExpansionPart | Bash.ProcessSubstitutionPart;

/** A word or here-doc of unbash. It works its parts out on first use, which most words never need. */
export interface Parted {
  readonly parts?: readonly Bash.WordPart[] | undefined;
}

/** The expansions that unbash found in some text, by the offset at which they start. */
export interface Expansions {
  /** The frame that their own offsets belong to. */
  readonly frame: TextFrame;
  /** What to add to their own offsets, to get those of the text. */
  readonly shift: number;
  readonly byStart: ReadonlyMap<number, Expansion>;
}

function gather(parts: Parted["parts"], shift: number, found: Map<number, Expansion>): Map<number, Expansion> {
  for (const part of parts ?? []) {
    switch (part.type) {
      case "ParameterExpansion":
      case "CommandExpansion":
      case "ArithmeticExpansion":
      case "ProcessSubstitution":
        found.set(part.pos + shift, part);
        break;
      case "DoubleQuoted":
      case "LocaleString":
      case "Glob":
      case "ExtendedGlob":
      case "BraceExpansion":
        gather(part.parts, shift, found);
        break;
      case "Literal":
      case "SingleQuoted":
      case "AnsiCQuoted":
      case "SimpleExpansion":
        break;
    }
  }
  return found;
}

export function expansionsIn(frame: TextFrame, word: Parted | undefined): Expansions {
  return { frame, shift: 0, byStart: gather(word?.parts, 0, new Map()) };
}

const ENDLESS_DOCUMENT = "<<\u0001\u0002\u0001\n";

/**
 * For text that unbash gave no parts for, or took to be in single quotes. As the body of a here-doc, where no quote
 * hides them, all its expansions are found.
 */
export function rereadExpansions(frame: TextFrame, from: number, to: number): Expansions {
  const text = ENDLESS_DOCUMENT + frame.text.slice(from, to);
  const shift = from - ENDLESS_DOCUMENT.length;
  const command = parse(text).commands[0]?.command;
  const redirect = command?.type === "Command" ? command.prefix[0] : undefined;
  const parts = redirect?.type === "HereDoc" ? redirect.body.parts : undefined;
  return { frame: shiftedFrame(text, shift, frame), shift, byStart: gather(parts, shift, new Map()) };
}
