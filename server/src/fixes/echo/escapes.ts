import { type Bytes, decodeUtf8, encodeUtf8, isAscii } from "../../bytes/encoding";
import type { Source, Span } from "../../bytes/source";
import { bytesOf, known, originAt } from "../../bytes/text";
import type { Dialect } from "../../dialects/dialect";
import type { Field } from "../../bytes/field";
import { echo } from "../../printing/echo";
import type { PrintContext, Printed } from "../../printing/printed";
import { printf } from "../../printing/printf";
import { inFormat, octalEscapes } from "../writing/quoting";

// What an escape means is asked of the interpreter's own echo and printf.

const NOWHERE: Span = { source: { text: "" }, start: 0, end: 0 };
/** Put before a text, so that it is never taken for an option. */
const GUARD = "x";

function fieldOf(bytes: Bytes): Field {
  return { text: known(bytes, originAt(NOWHERE, "computed")), word: NOWHERE };
}

export function contextOf(dialect: Dialect): PrintContext {
  return { dialect, option: () => false, locale: "utf8", name: NOWHERE };
}

function echoWithEscapes(dialect: Dialect, bytes: Bytes): Printed {
  const operand = fieldOf(GUARD + bytes);
  const asked = echo([fieldOf("-e"), operand], contextOf(dialect));
  return asked.events.some((event) => event.kind === "option-printed") ? echo([operand], contextOf(dialect)) : asked;
}

/** A character that can stand in a script for all to see. */
export function isVisible(character: string): boolean {
  return /^[\p{L}\p{N}\p{P}\p{S}]$/u.test(character);
}

function formatOfEscape(bytes: Bytes, source: Source): string {
  if (isAscii(bytes)) return inFormat(bytes);
  const character = decodeUtf8(bytes);
  return isVisible(character) && !source.encode ? character : octalEscapes(bytes);
}

export interface Expanded {
  /** A portable printf format that prints what the text expands to. */
  readonly format: string;
  /** `\c` ended the output. */
  readonly cut: boolean;
}

/** `undefined` if the dialect's reading of the text is not known. */
export function expandEscapes(text: string, dialect: Dialect, source: Source): Expanded | undefined {
  if (!text.includes("\\")) return { format: inFormat(text), cut: false };
  const { output, events } = echoWithEscapes(dialect, encodeUtf8(text));
  let format = "";
  for (const piece of output) {
    if (piece.kind === "gap") return undefined;
    if (piece.origin?.made === "escape") format += formatOfEscape(piece.bytes, source);
    else if (piece.origin?.made !== "terminator") format += inFormat(decodeUtf8(piece.bytes));
  }
  return { format: format.slice(GUARD.length), cut: events.some((event) => event.kind === "cut") };
}

/** What a text becomes, if that is known and `\c` does not cut it short. */
export function expandedBytes(bytes: Bytes, dialect: Dialect): Bytes | undefined {
  const { output, events } = echoWithEscapes(dialect, bytes);
  return events.some((event) => event.kind === "cut") ? undefined : bytesOf(output)?.slice(GUARD.length, -1);
}

const UNFINISHED = /^(?:0?[0-7]{0,2}|x\p{AHex}?|u\p{AHex}{0,3}|U\p{AHex}{0,7})$/u;

/** Whether an escape at the end of this text could go on into whatever follows it. */
export function endsInEscape(text: string): boolean {
  const unpaired = text.replaceAll("\\\\", "..");
  const last = unpaired.lastIndexOf("\\");
  return last >= 0 && UNFINISHED.test(unpaired.slice(last + 1));
}

const ESCAPE_TAILS = ["", "1", "41", "101", "0101", "00000041", "z"];
const likeEcho = new Map<Dialect, boolean>();

/** Whether `%b` reads every escape as this shell's echo does. In bash it does not: only `%b` has `\101`. */
export function percentBIsEcho(dialect: Dialect): boolean {
  const readsAlike = (bytes: Bytes): boolean => {
    const echoed = bytesOf(echoWithEscapes(dialect, bytes).output);
    const printed = printf([fieldOf("%b\\n"), fieldOf(GUARD + bytes)], contextOf(dialect));
    return echoed !== undefined && echoed === bytesOf(printed.output) && printed.status === 0;
  };
  // Such an echo prints the space after a word that `\c` has cut short.
  if (dialect.printing.echo.cutKeepsSeparator) return false;
  let answer = likeEcho.get(dialect);
  if (answer === undefined) {
    const letters = ["", ...Array.from({ length: 127 }, (_, code) => String.fromCharCode(code + 1))];
    answer = letters.every((letter) => ESCAPE_TAILS.every((tail) => readsAlike(`\\${letter}${tail}`)));
    likeEcho.set(dialect, answer);
  }
  return answer;
}
