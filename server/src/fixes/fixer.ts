import type { Evaluation } from "../evaluate/interpreter";
import type { Finding } from "../rules/finding";
import type { Site } from "../syntax/tree";
import type { Edit, Fix } from "./fix";

/** A rewrite that has been evaluated. */
export interface Proposal {
  readonly title: string;
  readonly keepsBytes: boolean;
  readonly edits: readonly Edit[];
  /** It answers its findings, but changes more than they ask for, and so comes after their other fixes. */
  readonly isLastResort?: boolean;
  /** It would trade its findings for another, whose fix undoes it, and so is only a rewrite. */
  readonly answersNothing?: boolean;
  /** Why the author must choose it: the script does not show that this is what is meant. */
  readonly unclear?: string | undefined;
  readonly defines?: Fix["defines"];
}

/** `propose` gives `undefined` where the fix does not apply, and calls `refuse` where it cannot be made. */
interface Named {
  readonly id: string;
  /** Its title where it is refused. */
  readonly action: string;
  readonly answers: readonly string[];
  /** It changes how the shell reads the rest of the script, whose findings may only then come to light. */
  readonly reveals?: boolean;
}

/** Offered on a site, with or without a finding. Of `all` the site's findings, it `answers` some. */
export interface SiteFixer extends Named {
  readonly kind: "site";
  readonly propose: (
    evaluation: Evaluation,
    site: Site,
    answers: readonly Finding[],
    all: readonly Finding[],
  ) => Proposal | undefined;
}

/** Offered only where one of its rules fires. */
export interface FindingFixer extends Named {
  readonly kind: "finding";
  readonly propose: (evaluation: Evaluation, finding: Finding) => Proposal | undefined;
}

export type Fixer = SiteFixer | FindingFixer;
