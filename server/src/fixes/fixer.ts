import type { Evaluation } from "../evaluate/interpreter";
import type { RuleId } from "../rules/catalogue";
import type { Finding } from "../rules/finding";
import type { Site } from "../syntax/tree";
import type { Edit } from "./fix";

/** A rewrite that has been evaluated. */
export interface Proposal {
  readonly title: string;
  readonly keepsBytes: boolean;
  readonly edits: readonly Edit[];
  /** It answers its findings, but changes more than they ask for, and so comes after their other fixes. */
  readonly isLastResort?: boolean;
  /** It would trade its findings for another, whose fix undoes it, and so is only a rewrite. */
  readonly answersNothing?: boolean;
}

interface Named {
  readonly id: string;
  readonly answers: readonly RuleId[];
}

/** Offered on a site, with or without a finding. `findings` are the site's, of the rules that it answers. */
export interface SiteFixer extends Named {
  readonly kind: "site";
  readonly propose: (evaluation: Evaluation, site: Site, findings: readonly Finding[]) => Proposal | undefined;
}

/** Offered only where one of its rules fires. */
export interface FindingFixer extends Named {
  readonly kind: "finding";
  readonly propose: (evaluation: Evaluation, finding: Finding) => Proposal | undefined;
}

export type Fixer = SiteFixer | FindingFixer;
