import { firstOfEach } from "../bytes/lists";
import type { Finding } from "../rules/finding";
import { batchOf } from "./batch";
import { FIXERS } from "./catalogue";
import type { Fix, Repair, Undecided } from "./fix";
import { isFix, type Offers } from "./offers";
import type { Warnings } from "./proof/warnings";

export function reveals(fix: Fix): boolean {
  return FIXERS.some((fixer) => fixer.id === fix.id && fixer.reveals);
}

function undecidedOn({ rule, span: { start, end } }: Finding, reason: string): Undecided {
  return { start, end, rule, reason };
}

/** One round of fixes for some findings, in a text of this length. */
export function repair(
  findings: readonly Finding[],
  unsafe: boolean,
  length: number,
  offers: Offers,
  warnings: Warnings,
): Repair {
  // Converting an echo as it stands would leave what else is wrong with it, so that comes last.
  const ordered = findings.toSorted((a, b) => Number(a.rule === "prefer-printf") - Number(b.rule === "prefer-printf"));
  const undecided: Undecided[] = [];
  const asked = new Map<Fix, Finding>();
  const waiting = new Set<unknown>();
  for (const finding of ordered) {
    if (waiting.has(finding.site)) continue;
    const fixes = offers.answering(finding).filter(isFix);
    const unclear = fixes[0]?.unclear;
    const fix = fixes.find(({ keepsBytes }) => unsafe || keepsBytes);
    if (unclear !== undefined) {
      undecided.push(undecidedOn(finding, unclear));
      waiting.add(finding.site ?? finding);
    } else if (fix) asked.set(fix, finding);
  }
  const candidates = [...asked.keys()];
  // Stray line ends distort every other fix, as does a here-doc that swallows code, so they have a round of their own.
  const lineEnds = candidates.filter((fix) => asked.get(fix)?.rule === "carriage-return");
  const first = lineEnds.length > 0 ? lineEnds : candidates.filter(reveals);
  if (first.length > 0) return { ...batchOf(first, length), undecided };

  // Two fixes of one command were each proven without the other.
  const { fixes } = batchOf(
    firstOfEach(candidates, (fix) => asked.get(fix)?.command ?? fix),
    length,
  );
  const harmful = warnings.harmful(fixes);
  for (const [fix, finding] of asked) {
    const reason = harmful.get(fix);
    if (reason !== undefined) undecided.push(undecidedOn(finding, reason));
  }
  const harmless = fixes.filter((fix) => !harmful.has(fix));
  return { ...batchOf(harmless, length), undecided: undecided.sort((a, b) => a.start - b.start) };
}
