import { firstOfEach } from "../../bytes/lists";
import { lineOf } from "../../bytes/source";
import { type Fix, type Fixes, type MenuOptions, type RefusedFix, type Selection, toldApart } from "../../fixes/fixes";
import { conversionFix } from "../../fixes/menu";
import type { Finding } from "../../rules/findings";
import { type Container, partsIn } from "../container";
import { overlap } from "../findings";
import { innerRange } from "../positions";
import { conversionOf, repairOf } from "./batches";
import { type Ask, extentOf, isMade, type Offer, offersOf } from "./offers";

/** A menu has no use for the fixes of more scripts than this. */
const MAX_PARTS = 10;
const QUICK: MenuOptions = { quick: true };

function isSameFix(a: Offer, b: Offer): boolean {
  return (
    a.fix.id === b.fix.id && (overlap(a.extent, b.extent) || a.fix.answers.some((each) => b.fix.answers.includes(each)))
  );
}

/** A container's own fixes and those of its parts, in its offsets. `findings` are its merged ones. */
export function mergedFixes(container: Container, findings: () => readonly Finding[]): Fixes {
  const { source } = container;
  const own = container.own.fixes;
  const offers = offersOf(container, findings);

  function disabling({ part, fix }: Offer): Fix[] {
    const [finding] = fix.answers;
    const made = finding && container.disabling(finding, part, isMade(fix) ? fix : undefined);
    return made ? [made] : [];
  }

  function menuAt(selection: Selection): (Fix | RefusedFix)[] {
    const ask: Ask = ({ script, answers }) => answers().fixes.at(innerRange(script, selection) ?? selection, QUICK);
    const parts = partsIn(container, selection).slice(0, MAX_PARTS);
    const offered = offers.of(
      parts.map(({ part }) => part),
      ask,
      isSameFix,
    );
    const fixes = offered.map(({ fix }) => fix).filter(({ id }) => id !== "disable-rule");
    const menu = [
      ...fixes.filter(({ answers }) => answers.length > 0),
      ...fixes.filter(({ answers }) => answers.length === 0),
      ...offered.filter(({ fix }) => fix.id === "disable-rule").flatMap(disabling),
    ];
    return firstOfEach(menu, (fix) => JSON.stringify([fix.id, isMade(fix) ? fix.edits : fix.title]));
  }

  function at(selection: Selection, options: MenuOptions = {}): readonly Fix[] {
    const inner = menuAt(selection).filter(isMade);
    if (inner.length === 0) return own.at(selection, options);
    const fixes = toldApart([...inner, ...own.at(selection, QUICK)], (fix) => lineOf({ source, ...extentOf(fix) }));
    if (options.quick === true || selection.start === selection.end) return fixes;
    const conversions = [true, false].map((safe) => conversionOf(container, offers, selection, safe));
    const wide = firstOfEach(conversions, (each) => each.fixes.length).filter((each) => each.fixes.length > 1);
    return [...wide.map(conversionFix), ...fixes];
  }

  function refusedAt(selection: Selection, options?: MenuOptions): RefusedFix[] {
    const menu = menuAt(selection);
    const inside = partsIn(container, selection)
      .slice(0, MAX_PARTS)
      .flatMap(({ part, range = selection }) =>
        part
          .answers()
          .fixes.refusedAt(range, QUICK)
          .filter(({ id }) => !menu.some((fix) => fix.id === id))
          .map((refused) => ({ ...refused, answers: offers.findingsFor(part, refused.answers) })),
      );
    const refused = [...menu.flatMap((fix) => (isMade(fix) ? [] : [fix])), ...inside];
    return [...firstOfEach(refused, ({ title }) => title), ...own.refusedAt(selection, options)];
  }

  function answering(finding: Finding): readonly Fix[] {
    if (container.own.findings().includes(finding)) return own.answering(finding);
    const ask: Ask = (part) => {
      const { findings: all, fixes } = part.answers();
      const inner = all().find((each) => offers.findingsFor(part, [each]).includes(finding));
      return inner ? fixes.answering(inner) : [];
    };
    const parts = partsIn(container, finding.span).map(({ part }) => part);
    const offered = offers.of(parts, ask, isSameFix).map(({ fix }) => fix);
    const fixes = firstOfEach(offered.filter(isMade), ({ id }) => id);
    const best = fixes.find(({ preferred }) => preferred);
    return [...(best ? [best] : []), ...fixes.flatMap((fix) => (fix === best ? [] : [{ ...fix, preferred: false }]))];
  }

  return {
    ...own,
    at,
    refusedAt,
    answering,
    all: (options = {}) => repairOf(container, offers, findings(), options),
    convertEchoes: (selection, { safe = false } = {}) => conversionOf(container, offers, selection, safe),
    *prepareEchoes(selection?: Selection): Generator {
      yield* { [Symbol.iterator]: () => own.prepareEchoes(selection) };
      for (const { part, range } of partsIn(container, selection))
        yield* { [Symbol.iterator]: () => part.answers().fixes.prepareEchoes(range) };
    },
  };
}
