import { lineOf, type Span } from "../bytes/source";
import type { Evaluation } from "../evaluate/interpreter";
import type { Finding } from "../rules/finding";
import type { Site } from "../syntax/tree";
import { FIXERS } from "./catalogue";
import { inOrder } from "./edits";
import type { Fix, RefusedFix } from "./fix";
import type { Fixer, Proposal } from "./fixer";
import { doubtAt } from "./proof/doubts";
import { editsPayload } from "./proof/payload";
import { shiftOf } from "./proof/shifts";
import { refuse, Refused } from "./refusal";
import { disableRule } from "./rewrites/disable-rule";
import { echoToPrintf } from "./rewrites/echo-to-printf";
import { withChange } from "./titles";

export type Offer = Fix | RefusedFix;

export function isFix(offer: Offer): offer is Fix {
  return "edits" in offer;
}

/** Asks the fixers, each at most once about each subject. */
export interface Offers {
  readonly findingsOn: (site: Site) => readonly Finding[];
  /** `echo-to-printf` alone. */
  readonly conversionOf: (site: Site) => Offer | undefined;
  readonly onSite: (site: Site) => Offer[];
  /** Those that answer a finding, the first choice first. */
  readonly answering: (finding: Finding) => Offer[];
  readonly disabling: (finding: Finding) => Fix | undefined;
}

type Verdict = Proposal | Refused | undefined;

/** Holds a proposal to what its proof, which sees one command, leaves out. */
function inScript(evaluation: Evaluation, proposal: Proposal | undefined, site?: Site): Proposal | undefined {
  if (!proposal) return undefined;
  const { title, keepsBytes, edits } = proposal;
  if (editsPayload(evaluation.script, edits)) refuse("the script reads the text after its exit as data");
  const change = (keepsBytes && site ? doubtAt(evaluation, site) : undefined) ?? shiftOf(evaluation, edits);
  const changed = change !== undefined && { title: withChange(title, change), keepsBytes: false };
  return { ...proposal, ...changed, edits: inOrder(edits) };
}

function fixOf(id: string, proposal: Proposal, answers: readonly Finding[]): Fix {
  const { title, keepsBytes, edits, unclear, defines, answersNothing } = proposal;
  return { id, title, keepsBytes, answers: answersNothing ? [] : answers, preferred: false, unclear, defines, edits };
}

export function offersOf(
  evaluation: Evaluation,
  findings: () => readonly Finding[],
  log?: (message: string) => void,
): Offers {
  const guarded = (id: string, at: Span, propose: () => Proposal | undefined): Verdict => {
    try {
      return propose();
    } catch (error) {
      if (error instanceof Refused) return error;
      log?.(`the fix ${id} failed on line ${lineOf(at)}: ${error instanceof Error ? error.stack : String(error)}`);
      return undefined;
    }
  };

  let bySite: Map<Site, Finding[]> | undefined;
  const findingsOn = (site: Site): readonly Finding[] => {
    if (!bySite) {
      bySite = new Map();
      for (const each of findings()) if (each.site) bySite.set(each.site, [...(bySite.get(each.site) ?? []), each]);
    }
    return bySite.get(site) ?? [];
  };

  const verdicts = new Map<Site | Finding, Map<Fixer, Verdict>>();
  const ask = (fixer: Fixer, subject: Site | Finding, propose: () => Proposal | undefined): Verdict => {
    const known = verdicts.get(subject) ?? new Map<Fixer, Verdict>();
    const [at, site] = "rule" in subject ? [subject.span, subject.site] : [subject, subject];
    if (!known.has(fixer)) {
      const verdict = guarded(fixer.id, at, () => inScript(evaluation, propose(), site));
      verdicts.set(subject, known.set(fixer, verdict));
    }
    return known.get(fixer);
  };

  const offer = (fixer: Fixer, site: Site | undefined, finding?: Finding): { offer: Offer; isLate: boolean }[] => {
    let answers = finding ? [finding] : [];
    let verdict: Verdict;
    if (fixer.kind === "site" && site) {
      answers = findingsOn(site).filter(({ rule }) => fixer.answers.includes(rule));
      verdict = ask(fixer, site, () => fixer.propose(evaluation, site, answers, findingsOn(site)));
    } else if (fixer.kind === "finding" && finding) {
      verdict = ask(fixer, finding, () => fixer.propose(evaluation, finding));
    }
    if (verdict instanceof Refused)
      return [{ offer: { id: fixer.id, title: fixer.action, reason: verdict.message, answers }, isLate: true }];
    if (!verdict || (verdict.answersNothing && finding)) return [];
    return [{ offer: fixOf(fixer.id, verdict, answers), isLate: verdict.isLastResort === true }];
  };

  function answering(finding: Finding): Offer[] {
    const offers = FIXERS.filter(({ answers }) => answers.includes(finding.rule))
      .flatMap((fixer) => offer(fixer, finding.site, finding))
      .sort((a, b) => Number(a.isLate) - Number(b.isLate))
      .map((each) => each.offer);
    const first = offers.find(isFix);
    return offers.map((each) => (each === first ? { ...first, preferred: first.unclear === undefined } : each));
  }

  return {
    findingsOn,
    answering,
    conversionOf: (site: Site): Offer | undefined => offer(echoToPrintf, site)[0]?.offer,
    onSite: (site: Site): Offer[] => FIXERS.flatMap((fixer) => offer(fixer, site)).map((each) => each.offer),
    disabling(finding: Finding): Fix | undefined {
      const propose = (): Proposal | undefined => inScript(evaluation, disableRule(evaluation.script, finding));
      const verdict = guarded("disable-rule", finding.span, propose);
      return verdict && !(verdict instanceof Refused) ? fixOf("disable-rule", verdict, [finding]) : undefined;
    },
  };
}
