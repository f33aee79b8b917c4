import type { Evaluation } from "../evaluate/interpreter";
import type { Finding, RuleSettings } from "../rules/findings";
import { convert, echoesIn } from "./conversion";
import type { BatchOptions, Conversion, Fix, Fixes, Repair, Selection } from "./fix";
import { menuOf } from "./menu";
import { isFix, offersOf } from "./offers";
import { warningsOf } from "./proof/warnings";
import { repair } from "./repair";

export { applyEdits } from "./edits";
export type * from "./fix";
export { toldApart } from "./titles";

/** A bound on the rounds of `Fixes.all`, which in practice end after two or three. */
export const MAX_FIX_PASSES = 20;

/** `log` hears of a fault in a fix, which is then left out. `settings` say which findings a fix must not bring or hide. */
export function fixesOf(
  evaluation: Evaluation,
  findings: () => readonly Finding[],
  log?: (message: string) => void,
  settings: RuleSettings = {},
): Fixes {
  const { script } = evaluation;
  const offers = offersOf(evaluation, findings, log);
  const warnings = warningsOf(evaluation, settings);
  return {
    ...menuOf(script, findings, offers, warnings),
    answering: (finding: Finding): Fix[] => offers.answering(finding).filter(isFix),
    all({ unsafe = false, rules = [] }: BatchOptions = {}): Repair {
      const chosen = findings().filter(({ rule }) => rules.length === 0 || rules.includes(rule));
      return repair(chosen, unsafe, script.source.text.length, offers, warnings);
    },
    convertEchoes: (selection?: Selection, { safe = false }: { readonly safe?: boolean } = {}): Conversion =>
      convert(script, echoesIn(script, selection), safe, offers, warnings),
    *prepareEchoes(selection?: Selection): Generator {
      for (const site of echoesIn(script, selection)) yield offers.conversionOf(site);
    },
  };
}
