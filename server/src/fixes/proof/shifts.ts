import type { Evaluation } from "../../evaluate/interpreter";
import type { Edit } from "../fix";
import { payloadOf } from "./payload";
import { mentions } from "./surroundings";

function newlinesIn(text: string): number {
  return text.split("\n").length - 1;
}

/** What the script can notice of the way that edits move the text after them. */
export function shiftOf(evaluation: Evaluation, edits: readonly Edit[]): string | undefined {
  const { script } = evaluation;
  const { isRead, isFoundByOffset } = payloadOf(script);
  if (!isRead && !mentions(evaluation, /LINENO/)) return undefined;
  const movesLines = edits.some(
    ({ start, end, text }) => newlinesIn(text) !== newlinesIn(script.source.text.slice(start, end)),
  );
  if (isFoundByOffset || (isRead && movesLines)) return "moves the data at the end of the script";
  return movesLines ? "$LINENO changes" : undefined;
}
