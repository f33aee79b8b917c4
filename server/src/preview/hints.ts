import type { Text } from "../bytes/text";
import type { Evaluation } from "../evaluate/interpreter";
import type { Site } from "../syntax/tree";
import { compareShells, conflictingTargets } from "./compare";
import type { Place } from "./explanation";
import { keyOf } from "./outcome";
import { anchorOf, placeOf, recordOf, siteSubject } from "./places";
import { type Range, sitesIn } from "./site-index";
import { siteNotes } from "./site-notes";
import { visibleLine } from "./visible";

export type HintMode = "off" | "surprising" | "all";

export interface Hint {
  /** The end of the site's line. */
  readonly offset: number;
  readonly label: string;
  readonly place: Place;
}

const LABEL_LENGTH = 40;
const BACKSLASHES_ARE_DATA =
  /(?:\b[A-Za-z]:|\\\\[\w.-]+|%\w+%)(?:\\[\w$. -]{2,}){1,}$|(?:\b[A-Za-z]:|\\\\[\w.-]+|%\w+%)(?:\\[\w$. -]{2,}){2}|[{,]\s*"[^"]*":\s*"[^"\n]*\\/m;

function labelOf(text: Text): string {
  return visibleLine(text, LABEL_LENGTH) || "(no bytes)";
}

/** The bytes that surprise: those of a run in the shown shell, or else another target's. */
function surpriseAt(evaluation: Evaluation, site: Site): string | undefined {
  const { shown, shells } = evaluation.targets;
  const record = recordOf(evaluation.trace(shown), site);
  const odd = record.runs.find((run) =>
    siteNotes(site, { ...record, runs: [run] }, shown).some((note) => note.surprising),
  );
  if (odd) return shells.length > 1 ? `${shown}: ${labelOf(odd.output)}` : labelOf(odd.output);
  const comparison =
    shells.length > 1 ? compareShells(evaluation, siteSubject({ site, range: site }), "targets") : undefined;
  const [other] = comparison ? conflictingTargets(comparison, shells) : [];
  if (!other?.text) return undefined;
  // In a Windows path or in JSON the backslashes are data, so it is their expansion that surprises.
  const [own] = comparison?.groups ?? [];
  const mangles = BACKSLASHES_ARE_DATA.test(keyOf(other.text)) && !BACKSLASHES_ARE_DATA.test(keyOf(own?.text ?? []));
  const losesText =
    /\\c\S/.test(keyOf(other.text)) && record.runs.some(({ events }) => events.some(({ kind }) => kind === "cut"));
  const group = own?.text && (mangles || losesText) ? own : other;
  const names = group.shells.filter((shell) => shells.includes(shell));
  return `${names.join(", ")}: ${labelOf(group.text ?? [])}`;
}

export function hintsIn(evaluation: Evaluation, mode: HintMode, range: Range): Hint[] {
  if (mode === "off") return [];
  const { script, targets, world } = evaluation;
  const { text } = script.source;
  let lineEnd = { from: 0, offset: -1 };
  return sitesIn(script, range).flatMap((site) => {
    const plain = (): string => labelOf(recordOf(evaluation.trace(targets.shown), site).output);
    const label = surpriseAt(evaluation, site) ?? (mode === "all" ? plain() : undefined);
    if (label === undefined) return [];
    const from = site.kind === "heredoc" ? anchorOf(site) : site.end;
    // Many sites on one long line share one search for its end.
    if (from < lineEnd.from || from > lineEnd.offset) {
      const newline = text.indexOf("\n", from);
      lineEnd = { from, offset: newline < 0 ? text.length : newline };
    }
    const offset = lineEnd.offset - (text[lineEnd.offset - 1] === "\r" ? 1 : 0);
    const place = placeOf(siteSubject({ site, range: site }));
    return [{ offset, label: world.values?.size ? `${label} (tried)` : label, place }];
  });
}
