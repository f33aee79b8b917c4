import type { Evaluation } from "../evaluate/evaluation";
import type { Finding } from "../rules/findings";
import type { Fixes } from "./fix";

export { applyEdits } from "./edits";
export type { Batch, BatchOptions, Conversion, Edit, Fix, Fixes, Selection } from "./fix";

/** A bound on the rounds of `Fixes.all`, which in practice end after two or three. */
export const MAX_FIX_PASSES = 20;

export function fixesOf(
  _evaluation: Evaluation,
  _findings: () => readonly Finding[],
  _log?: (message: string) => void,
): Fixes {
  const none = { fixes: [], edits: [] };
  return {
    at: () => [],
    answering: () => [],
    all: () => none,
    convertEchoes: () => ({ ...none, kept: 0, changed: 0, skipped: 0 }),
  };
}
