import type { Span } from "../bytes/source";
import type { ShellName } from "../dialects/dialect";
import type { Command, Site } from "../syntax/tree";
import type { RuleInfo } from "./levels";
import type { Review, SiteRun, View } from "./review";

export interface Related {
  readonly span: Span;
  readonly message: string;
}

/** Names the shells concerned, and makes a verb agree: `dash prints`, `dash and macos-sh print`. */
export type Who = (verb?: string) => string;

/** What a rule saw. Reports of one rule on one site, or else on one span, become one finding. */
export interface Report {
  readonly span: Span;
  readonly message: (who: Who) => string;
  readonly related?: readonly Related[] | undefined;
  /** Where the bytes at fault were typed. It takes the place of a `span` that lies in another file. */
  readonly cause?: Span | undefined;
  /** Reports with one `oncePer` become one finding, wherever they lie. */
  readonly oncePer?: Span | undefined;
  readonly site?: Site | undefined;
  readonly command?: Command | undefined;
  /** Absent if it holds in every target. */
  readonly shells?: readonly ShellName[] | undefined;
  /** What `span` was most likely meant to be. */
  readonly suggestion?: string | undefined;
  /** The fault may not happen, so it is `info` at most. */
  readonly doubtful?: boolean | undefined;
}

export interface Rule extends RuleInfo {
  /** Rules that name the cause better: their finding on a site leaves none for this one. */
  readonly yieldsTo?: readonly string[];
  /** Rules whose finding anywhere in the script leaves none for this one. */
  readonly yieldsInFileTo?: readonly string[];
  readonly check: (review: Review) => Iterable<Report>;
}

export function firstOf<Item>(items: Iterable<Item>, judge: (item: Item) => Report | undefined): Report | undefined {
  for (const item of items) {
    const report = judge(item);
    if (report) return report;
  }
  return undefined;
}

export function namer(shells: readonly string[]): Who {
  const names = shells.length > 1 ? `${shells.slice(0, -1).join(", ")} and ${shells.at(-1) ?? ""}` : shells.join("");
  return (verb) => (verb ? `${names} ${verb}${shells.length > 1 ? "" : "s"}` : names);
}

/** Makes a rule's check from one that looks at a single target. */
export function inEachShell(check: (view: View) => Iterable<Report>): Rule["check"] {
  return ({ views }) =>
    views.flatMap((view) => Array.from(check(view), (report) => ({ ...report, shells: [view.shell] })));
}

/** Makes a rule's check from one that looks at a single run of a site. */
export function inEachRun(
  kinds: readonly Site["kind"][],
  check: (siteRun: SiteRun, view: View) => Report | undefined,
): Rule["check"] {
  return inEachShell((view) => {
    const reports: Report[] = [];
    view.runs.forEach((siteRun) => {
      const report = kinds.includes(siteRun.site.kind) && check(siteRun, view);
      if (report) reports.push({ ...report, site: siteRun.site });
    });
    return reports;
  });
}
