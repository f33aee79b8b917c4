import { textOf } from "../../bytes/source";
import type { Run } from "../../evaluate/interpreter";
import type { EventOf } from "../review";
import { flat } from "./flat";

const MAX_FORMAT = 1000;

export type Conversion = EventOf<"conversion">;

/** One reading of a printf format. A run has one for each of its alternatives. */
export interface Formatting {
  readonly format: EventOf<"format">;
  readonly conversions: readonly Conversion[];
  readonly fault: EventOf<"bad-format"> | undefined;
}

export function formattingsOf({ events }: Run): Formatting[] {
  const formattings: Formatting[] = [];
  let conversions: Conversion[] = [];
  let fault: Formatting["fault"];
  for (const event of events) {
    if (event.kind === "conversion") conversions.push(event);
    else if (event.kind === "bad-format") fault = event;
    else if (event.kind === "format") {
      formattings.push({ format: event, conversions, fault });
      conversions = [];
      fault = undefined;
    }
  }
  return formattings;
}

/** The conversions that were meant to get an argument, and got none. */
export function unfilledIn({ format: { field: format, operands }, conversions }: Formatting): Conversion[] {
  if (operands.some(({ spread }) => spread)) return [];
  const takesNone = conversions.every(({ field }) => !field);
  const isTable = (): boolean =>
    operands.every(({ word }) => textOf(word).includes("@")) &&
    new Set(conversions.map(({ typed }) => flat(typed))).size === 1;
  const isLastRowShort = conversions.some(({ pass }) => pass > 0) && isTable();
  const text = flat(format.text);
  // As in `my%20document`.
  const isInWord = (spelled: string): boolean =>
    text.length < MAX_FORMAT &&
    text
      .split(spelled)
      .slice(1)
      .some((rest) => /^[a-z]/.test(rest));
  return conversions.filter(({ field, letter, typed, stars }) => {
    // `%(…)T` takes the present time.
    if (field || letter === "T" || letter === "%") return false;
    // A width with nothing in it is how printf draws blanks or zeros.
    const spelled = flat(typed);
    const hasWidth = /^%-?[\d.\u0100]+[sd]$/.test(spelled) && !isInWord(spelled);
    const isPadding = stars.length > 0 || ((takesNone || isLastRowShort) && hasWidth);
    // `%.0s` prints nothing in any case, and `%s---` keeps a format from starting with a dash.
    const isEmpty = /^%-?\.?0s$/.test(spelled) || (takesNone && text.startsWith("%s-"));
    return !isPadding && !isEmpty;
  });
}
