import { lineOf, type Span } from "../bytes/source";
import type { Evaluation } from "../evaluate/interpreter";
import type { Finding } from "../rules/finding";
import type { Site } from "../syntax/tree";
import { FIXERS } from "./catalogue";
import { inOrder } from "./edits";
import type { Fix } from "./fix";
import type { Fixer, Proposal } from "./fixer";
import { editsPayload } from "./proof/payload";
import { shiftOf } from "./proof/shifts";
import { disableRule } from "./rewrites/disable-rule";
import { echoToPrintf } from "./rewrites/echo-to-printf";
import { withChange } from "./titles";

/** Asks the fixers, each at most once about each subject. */
export interface Offers {
  readonly findingsOn: (site: Site) => readonly Finding[];
  /** `echo-to-printf`, which takes no account of findings, so that they need not be worked out. */
  readonly conversionOf: (site: Site) => Fix | undefined;
  /** Every fix that a site has. */
  readonly onSite: (site: Site) => Fix[];
  /** The fixes that answer a finding, the preferred one first. */
  readonly answering: (finding: Finding) => Fix[];
  readonly disabling: (finding: Finding) => Fix | undefined;
}

/** Holds a proposal to what its proof, which sees one command, leaves out. */
function fixOf(
  evaluation: Evaluation,
  id: string,
  { title, keepsBytes, edits }: Proposal,
  answers: readonly Finding[],
  site: Site | undefined,
): Fix | undefined {
  if (editsPayload(evaluation.script, edits)) return undefined;
  // After a syntax error, the parser has guessed where the command stands.
  const isGuessed = keepsBytes && site?.recovered === true;
  const change = isGuessed ? "unproven, as the script has a syntax error" : shiftOf(evaluation, edits);
  return {
    id,
    title: change === undefined ? title : withChange(title, change),
    keepsBytes: keepsBytes && change === undefined,
    answers,
    preferred: false,
    edits: inOrder(edits),
  };
}

export function offersOf(
  evaluation: Evaluation,
  findings: () => readonly Finding[],
  log?: (message: string) => void,
): Offers {
  const guarded = <Result>(id: string, at: Span, attempt: () => Result): Result | undefined => {
    try {
      return attempt();
    } catch (error) {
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

  const proposals = new Map<Site | Finding, Map<Fixer, Proposal | undefined>>();
  const ask = (
    fixer: Fixer,
    subject: Site | Finding,
    at: Span,
    propose: () => Proposal | undefined,
  ): Proposal | undefined => {
    const known = proposals.get(subject) ?? new Map<Fixer, Proposal | undefined>();
    if (!known.has(fixer)) proposals.set(subject, known.set(fixer, guarded(fixer.id, at, propose)));
    return known.get(fixer);
  };
  const offer = (fixer: Fixer, site: Site | undefined, finding?: Finding): { fix: Fix; isLate: boolean }[] => {
    let answers = finding ? [finding] : [];
    let proposal: Proposal | undefined;
    if (fixer.kind === "site" && site) {
      answers = findingsOn(site).filter(({ rule }) => fixer.answers.includes(rule));
      proposal = ask(fixer, site, site, () => fixer.propose(evaluation, site, answers));
    } else if (fixer.kind === "finding" && finding) {
      proposal = ask(fixer, finding, finding.span, () => fixer.propose(evaluation, finding));
    }
    if (!proposal || (proposal.answersNothing && finding)) return [];
    const fix = fixOf(evaluation, fixer.id, proposal, proposal.answersNothing ? [] : answers, site);
    return fix ? [{ fix, isLate: proposal.isLastResort === true }] : [];
  };

  return {
    findingsOn,
    conversionOf(site: Site): Fix | undefined {
      const proposal = ask(echoToPrintf, site, site, () => echoToPrintf.propose(evaluation, site, []));
      return proposal && fixOf(evaluation, echoToPrintf.id, proposal, [], site);
    },
    onSite: (site: Site): Fix[] => FIXERS.flatMap((fixer) => offer(fixer, site)).map(({ fix }) => fix),
    answering: (finding: Finding): Fix[] =>
      FIXERS.filter(({ answers }) => answers.includes(finding.rule))
        .flatMap((fixer) => offer(fixer, finding.site, finding))
        .sort((a, b) => Number(a.isLate) - Number(b.isLate))
        .map(({ fix }, index) => ({ ...fix, preferred: index === 0 })),
    disabling(finding: Finding): Fix | undefined {
      const proposal = guarded("disable-rule", finding.span, () => disableRule(evaluation.script, finding));
      return proposal && fixOf(evaluation, "disable-rule", proposal, [finding], undefined);
    },
  };
}
