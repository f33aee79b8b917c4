import { firstOfEach } from "../bytes/lists";
import { lineOf as lineOfSpan, type Span } from "../bytes/source";
import type { Finding } from "../rules/finding";
import type { Script } from "../syntax/tree";
import { convert, echoesIn } from "./conversion";
import type { Conversion, Fix, MenuOptions, RefusedFix, Selection } from "./fix";
import { isFix, type Offer, type Offers } from "./offers";
import { type Harm, reasonOf, type Warnings } from "./proof/warnings";
import { reveals } from "./repair";
import { sitesIn, touches } from "./selection";
import { excerpt, toldApart, withChange } from "./titles";

/** A menu has no use for the fixes of more sites, or findings, than this. */
const MAX_SUBJECTS = 10;
/** The menu is asked for at every move of the cursor, so a longer script is not checked again for each fix. */
const MAX_CHECKED_LENGTH = 10_000;

export interface Menu {
  readonly at: (selection: Selection, options?: MenuOptions) => Fix[];
  readonly refusedAt: (selection: Selection, options?: MenuOptions) => RefusedFix[];
}

/** An offer, and what it is for. */
interface Entry {
  readonly offer: Offer;
  readonly subject: Span;
}

export function conversionFix({ kept, changed, edits }: Conversion): Fix {
  const bytes = changed > 0 ? `${changed} may print other bytes` : "same bytes";
  const title = `Convert ${kept + changed} selected echo commands to printf (${bytes})`;
  return { id: "convert-echoes", title, keepsBytes: changed === 0, answers: [], preferred: false, edits };
}

export function menuOf(script: Script, findings: () => readonly Finding[], offers: Offers, warnings: Warnings): Menu {
  const { source } = script;
  const harms = new Map<Fix["edits"], Harm | undefined>();

  /** A fix that changes the bytes is the author's choice, and only says what it brings. */
  function checked(offer: Offer): Offer {
    if (!isFix(offer) || offer.id === "disable-rule" || reveals(offer) || source.text.length > MAX_CHECKED_LENGTH)
      return offer;
    if (!harms.has(offer.edits)) harms.set(offer.edits, warnings.harmsOf([offer])[0]);
    const harm = harms.get(offer.edits);
    if (!harm) return offer;
    const { id, title, keepsBytes, answers } = offer;
    if (keepsBytes || harm.kind === "hidden")
      return { id, title: title.replace(/ \(.*\)$/, ""), reason: reasonOf(harm), answers };
    return { ...offer, title: withChange(title, `it then gets ${harm.rule}`), preferred: false };
  }

  function entriesAt(selection: Selection): Entry[] {
    const touched = sitesIn(script, selection);
    const sites = selection.start < selection.end ? touched.sort((a, b) => a.start - b.start) : touched;
    sites.length = Math.min(sites.length, MAX_SUBJECTS);
    const near = findings().filter(({ span }) => touches(span, selection));
    const found = [...new Set([...sites.flatMap(offers.findingsOn), ...near])].slice(0, MAX_SUBJECTS);
    const about = (subject: Span, list: readonly Offer[]): Entry[] => list.map((offer) => ({ offer, subject }));
    const subjectOf = ({ site, span }: Finding): Span => site ?? span;
    const isPreferred = ({ offer }: Entry): number => Number(isFix(offer) && offer.preferred);

    const quick = found.flatMap((finding) => about(subjectOf(finding), offers.answering(finding)));
    const onSites = sites.map((site) => about(site, offers.onSite(site)));
    // Where one site lies in another, a fix that both have comes first for the inner one.
    const inner = sites.length > 1 && selection.start === selection.end ? (onSites[0] ?? []) : [];
    const entries = [
      ...inner.filter(({ offer }) => offer.answers.length === 0 && quick.some((each) => each.offer.id === offer.id)),
      ...quick.toSorted((a, b) => isPreferred(b) - isPreferred(a)),
      ...onSites.flat(),
      ...found.flatMap((finding) => about(subjectOf(finding), [offers.disabling(finding) ?? []].flat())),
    ];
    const keyOf = ({ offer, subject }: Entry): string =>
      isFix(offer) ? `${offer.id} ${offer.edits[0]?.start} ${offer.edits[0]?.text}` : `${offer.id} ${subject.start}`;
    return firstOfEach(entries, keyOf).map(({ offer, subject }) => ({ offer: checked(offer), subject }));
  }

  /** With the same bytes where two or more allow it, and then all of them. */
  function conversionsOf(selection: Selection): Fix[] {
    const echoes = echoesIn(script, selection);
    if (echoes.length < 2) return [];
    const all = convert(script, echoes, false, offers, warnings);
    const safe = all.changed > 0 && all.kept > 1 ? [convert(script, echoes, true, offers, warnings)] : [];
    return [...safe, all].filter(({ fixes }) => fixes.length > 1).map(conversionFix);
  }

  function titledApart(entries: readonly Entry[], { lineOf }: MenuOptions): Offer[] {
    const lineAt = ({ subject }: Entry): number => lineOf?.(subject.start) ?? lineOfSpan(subject);
    const titled = entries.map((entry) => ({ ...entry, title: entry.offer.title }));
    return toldApart(titled, lineAt, ({ subject }) => excerpt(subject)).map(({ offer, title }) => ({
      ...offer,
      title,
    }));
  }

  return {
    at(selection: Selection, options: MenuOptions = {}): Fix[] {
      const entries = entriesAt(selection).filter(({ offer }) => isFix(offer));
      const fixes = titledApart(entries, options).filter(isFix);
      if (selection.start === selection.end) return fixes;
      const isWhole = ({ id }: Fix): boolean => id === "echoes-to-heredoc" && echoesIn(script, selection).length > 1;
      const conversions = options.quick ? [] : conversionsOf(selection);
      return [...conversions, ...fixes.filter(isWhole), ...fixes.filter((fix) => !isWhole(fix))];
    },
    refusedAt(selection: Selection, options: MenuOptions = {}): RefusedFix[] {
      const entries = entriesAt(selection).filter(({ offer }) => !isFix(offer));
      return titledApart(entries, options).flatMap((offer) => (isFix(offer) ? [] : offer));
    },
  };
}
