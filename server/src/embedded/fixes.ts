import { lineOf } from "../bytes/source";
import { batchOf } from "../fixes/batch";
import type { BatchOptions, Conversion, Fix, Fixes, Left, RefusedFix, Repair, Selection } from "../fixes/fixes";
import { toldApart } from "../fixes/fixes";
import type { Finding } from "../rules/findings";
import { distinctBy, once } from "./answers";
import { type Container, type Part, partsIn } from "./container";
import { keyOf, overlap } from "./findings";
import { extentOf, isMade, type Offer, offerOf } from "./outer-fix";
import { innerRange, outerEnd, outerStart, outward } from "./positions";

type Ask = (part: Part) => readonly Fix[];

function isSameFix(a: Offer, b: Offer): boolean {
  return a.inner.id === b.inner.id && overlap(a.extent, b.extent);
}

function collide(a: Offer, b: Offer): boolean {
  const [one, other] = [a.answers[0], b.answers[0]];
  return overlap(a.extent, b.extent) || (one?.command !== undefined && one.command === other?.command);
}

/** A fix of the command that runs a part may change how the part must be written, so the part's fixes wait for it. */
function isDisturbed({ fragment, script }: Part, fixes: readonly Fix[]): boolean {
  const start = outerStart(script, 0);
  const range = { start: Math.min(fragment.anchor ?? start, start), end: outerEnd(script, script.text.length) };
  return fixes.some((fix) => overlap(extentOf(fix), range));
}

function inOrder<Item extends Left>(items: readonly Item[]): Item[] {
  return distinctBy(items, ({ start }) => start).sort((a, b) => a.start - b.start);
}

/** A container's own fixes and those of its parts, in its offsets. `findings` are its merged ones. */
export function mergedFixes(container: Container, findings: () => readonly Finding[]): Fixes {
  const { source } = container;
  const own = container.own.fixes;
  const byKey = once(() => new Map(findings().map((finding) => [keyOf(finding), finding])));
  const outerKey = ({ script }: Part, { rule, span }: Finding): string => keyOf({ rule, span: outward(script, span) });
  const outerFindings = (part: Part, inner: readonly Finding[]): Finding[] =>
    inner.flatMap((finding) => byKey().get(outerKey(part, finding)) ?? []);

  const known = new Map<Part, Map<string, Fix | RefusedFix>>();
  function written({ part, inner, answers, written: write }: Offer): Fix | RefusedFix {
    const ofPart = known.get(part) ?? new Map<string, Fix | RefusedFix>();
    const key = JSON.stringify([inner.id, inner.title, inner.edits]);
    const fix = ofPart.get(key) ?? write();
    known.set(part, ofPart.set(key, fix));
    return isMade(fix) ? { ...fix, answers, preferred: inner.preferred && answers.length > 0 } : { ...fix, answers };
  }

  /** Takes the fixes that treat the outer text's values as data, and then those that they leave room for. */
  function offersIn(part: Part, ask: Ask, excludes: (a: Offer, b: Offer) => boolean): Offer[] {
    const offers = (each: Part): Offer[] =>
      ask(each).map((fix) => offerOf(container, each, fix, outerFindings(each, fix.answers)));
    const general = part.general();
    const isWanted = ({ inner, answers }: Offer): boolean => inner.answers.length === 0 || answers.length > 0;
    const first = general ? offers(general).filter((offer) => isWanted(offer) && isMade(written(offer))) : [];
    return [...first, ...offers(part).filter((offer) => isWanted(offer) && !first.some((it) => excludes(it, offer)))];
  }

  function selecting(selection: Selection | undefined, ask: (fixes: Fixes, range?: Selection) => readonly Fix[]): Ask {
    return ({ script, answers }) => ask(answers().fixes, selection && innerRange(script, selection));
  }

  function disabling(offer: Offer): Fix[] {
    const [finding] = offer.answers;
    const inside = written(offer);
    const fix = finding && container.disabling(finding, offer.part, isMade(inside) ? inside : undefined);
    return fix ? [fix] : [];
  }

  function menuAt(selection: Selection): (Fix | RefusedFix)[] {
    const ask = selecting(selection, (fixes, range) => (range ? fixes.at(range) : []));
    const offers = partsIn(container, selection).flatMap(({ part }) => offersIn(part, ask, isSameFix));
    const isDisabling = ({ inner }: Offer): boolean => inner.id === "disable-rule";
    const rewrites = offers.filter((offer) => !isDisabling(offer));
    const menu = [
      ...rewrites.filter(({ answers }) => answers.length > 0).map(written),
      ...rewrites.filter(({ answers }) => answers.length === 0).map(written),
      ...offers.filter(isDisabling).flatMap(disabling),
    ];
    return distinctBy(menu, (fix) => JSON.stringify([fix.id, isMade(fix) ? fix.edits : fix.title]));
  }

  function at(selection: Selection): readonly Fix[] {
    const inner = menuAt(selection).filter(isMade);
    if (inner.length === 0) return own.at(selection);
    return toldApart([...inner, ...own.at(selection)], (fix) => lineOf({ source, ...extentOf(fix) }));
  }

  function refusedAt(selection: Selection): RefusedFix[] {
    const menu = menuAt(selection);
    const inside = partsIn(container, selection).flatMap(({ part, range }) =>
      (range ? part.answers().fixes.refusedAt(range) : [])
        .filter(({ id }) => !menu.some((fix) => fix.id === id))
        .map((refused) => ({ ...refused, answers: outerFindings(part, refused.answers) })),
    );
    const refused = [...menu.flatMap((fix) => (isMade(fix) ? [] : [fix])), ...inside, ...own.refusedAt(selection)];
    return distinctBy(refused, ({ id, reason }) => `${id} ${reason}`);
  }

  function answering(finding: Finding): readonly Fix[] {
    if (container.own.findings().includes(finding)) return own.answering(finding);
    const ask: Ask = (part) => {
      const { findings: all, fixes } = part.answers();
      const inner = all().find((each) => outerKey(part, each) === keyOf(finding));
      return inner ? fixes.answering(inner) : [];
    };
    const offers = partsIn(container, finding.span).flatMap(({ part }) => offersIn(part, ask, isSameFix));
    const fixes = distinctBy(offers.map(written).filter(isMade), ({ id }) => id);
    const best = fixes.find(({ preferred }) => preferred);
    return [...(best ? [best] : []), ...fixes.flatMap((fix) => (fix === best ? [] : [{ ...fix, preferred: false }]))];
  }

  function all(options: BatchOptions = {}): Repair {
    const first = own.all(options);
    const parts = container.parts().filter(({ answers }) => answers().findings().length > 0);
    if (parts.length === 0) return first;
    const fixes = parts
      .filter((part) => !isDisturbed(part, first.fixes))
      .flatMap((part) => offersIn(part, ({ answers }) => answers().fixes.all(options).fixes, collide))
      .map(written)
      .filter(isMade)
      .filter(({ keepsBytes }) => options.unsafe === true || keepsBytes);
    const undecided = parts
      .flatMap(({ script, answers }) =>
        answers()
          .fixes.all(options)
          .undecided.map((each) => outward(script, each)),
      )
      .filter((each) => findings().some(({ rule, span }) => rule === each.rule && overlap(span, each)));
    const batch = batchOf([...first.fixes, ...fixes], source.text.length);
    return { ...first, ...batch, undecided: inOrder([...first.undecided, ...undecided]) };
  }

  function convertEchoes(selection?: Selection, options: { readonly safe?: boolean } = {}): Conversion {
    const first = own.convertEchoes(selection, options);
    const parts = partsIn(container, selection);
    if (parts.length === 0) return first;
    const ask = selecting(selection, (fixes, range) => fixes.convertEchoes(range, options).fixes);
    const fixes = [...first.fixes];
    const left = [...first.left];
    for (const { part, range } of parts) {
      const offers = offersIn(part, ask, (a, b) => a.extent.start === b.extent.start);
      for (const offer of offers) {
        const fix = written(offer);
        if (!isMade(fix)) left.push({ ...offer.extent, reason: fix.reason });
        else if (isDisturbed(part, first.fixes))
          left.push({ ...offer.extent, reason: "it is in the text of another echo" });
        else if (options.safe && !fix.keepsBytes)
          left.push({ ...offer.extent, reason: "it holds a value that may change" });
        else fixes.push(fix);
      }
      for (const each of part.answers().fixes.convertEchoes(range, options).left) {
        const outer = outward(part.script, each);
        if (!offers.some(({ extent }) => extent.start === outer.start)) left.push(outer);
      }
    }
    const batch = batchOf(fixes, source.text.length);
    const kept = batch.fixes.filter(({ keepsBytes }) => keepsBytes).length;
    const ordered = inOrder(left);
    return { ...first, ...batch, kept, changed: batch.fixes.length - kept, skipped: ordered.length, left: ordered };
  }

  function* prepareEchoes(selection?: Selection): Generator {
    yield* { [Symbol.iterator]: () => own.prepareEchoes(selection) };
    for (const { part, range } of partsIn(container, selection))
      yield* { [Symbol.iterator]: () => part.answers().fixes.prepareEchoes(range) };
  }

  return { ...own, at, refusedAt, answering, all, convertEchoes, prepareEchoes };
}
