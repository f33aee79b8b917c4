import type { Evaluation } from "../evaluate/interpreter";
import type { Finding } from "../rules/finding";
import { batchOf } from "./batch";
import type { Batch, BatchOptions, Conversion, Fix, Fixes, Selection } from "./fix";
import { offersOf } from "./offers";
import { sitesIn, touches } from "./selection";

export { applyEdits } from "./edits";
export type { Batch, BatchOptions, Conversion, Edit, Fix, Fixes, Selection } from "./fix";

/** A bound on the rounds of `Fixes.all`, which in practice end after two or three. */
export const MAX_FIX_PASSES = 20;

/** A menu has no use for the fixes of more sites, or findings, than this. */
const MAX_SUBJECTS = 10;

/** Of the fixes that share a key, keeps the first. */
function distinct(fixes: readonly Fix[], keyOf: (fix: Fix) => unknown): Fix[] {
  const seen = new Set<unknown>();
  return fixes.filter((fix) => !seen.has(keyOf(fix)) && seen.add(keyOf(fix)));
}

/** `log` hears of a fault in a fix, which is then left out. */
export function fixesOf(
  evaluation: Evaluation,
  findings: () => readonly Finding[],
  log?: (message: string) => void,
): Fixes {
  const { script } = evaluation;
  const { length } = script.source.text;
  const offers = offersOf(evaluation, findings, log);

  function at(selection: Selection): Fix[] {
    const sites = sitesIn(script, selection).slice(0, MAX_SUBJECTS);
    const touched = findings().filter(({ span }) => touches(span, selection));
    const found = [...new Set([...sites.flatMap(offers.findingsOn), ...touched])].slice(0, MAX_SUBJECTS);
    const quick = found.flatMap(offers.answering);
    // Where one site lies in another, a fix that both have comes first for the inner one.
    const inner = sites.length > 1 && sites[0] ? offers.onSite(sites[0]) : [];
    const first = inner.filter((fix) => fix.answers.length === 0 && quick.some(({ id }) => id === fix.id));
    const offered = [
      ...first,
      ...quick.toSorted((a, b) => Number(b.preferred) - Number(a.preferred)),
      ...sites.flatMap(offers.onSite),
      ...found.flatMap((finding) => offers.disabling(finding) ?? []),
    ];
    return distinct(offered, ({ id, edits: [edit] }) => `${id} ${edit?.start} ${edit?.text}`);
  }

  function all({ unsafe = false, rules = [] }: BatchOptions = {}): Batch {
    const chosen = findings().filter(({ rule }) => rules.length === 0 || rules.includes(rule));
    // Converting an echo as it stands would hide what else is wrong with it, so that comes last.
    const ordered = chosen.toSorted((a, b) => Number(a.rule === "prefer-printf") - Number(b.rule === "prefer-printf"));
    const fixes = ordered.flatMap((finding) => offers.answering(finding).find((fix) => unsafe || fix.keepsBytes) ?? []);
    // Stray line ends distort every other fix, so they go in a round of their own.
    const lineEnds = fixes.filter(({ answers }) => answers[0]?.rule === "carriage-return");
    // Two fixes of one command were each proven without the other.
    const onePerCommand = distinct(fixes, (fix) => fix.answers[0]?.command ?? fix);
    return batchOf(lineEnds.length > 0 ? lineEnds : onePerCommand, length);
  }

  function* conversionsIn(selection?: Selection): Generator<Fix | undefined> {
    const sites = selection ? sitesIn(script, selection).sort((a, b) => a.start - b.start) : script.sites;
    for (const site of sites) if (site.kind === "echo") yield offers.conversionOf(site);
  }

  function convertEchoes(selection?: Selection, { safe = false }: { readonly safe?: boolean } = {}): Conversion {
    const echoes = [...conversionsIn(selection)];
    const fixes = echoes.filter((fix) => fix !== undefined);
    const batch = batchOf(safe ? fixes.filter(({ keepsBytes }) => keepsBytes) : fixes, length);
    const kept = batch.fixes.filter(({ keepsBytes }) => keepsBytes).length;
    return { ...batch, kept, changed: batch.fixes.length - kept, skipped: echoes.length - batch.fixes.length };
  }

  return { at, answering: offers.answering, all, convertEchoes, prepareEchoes: conversionsIn };
}
