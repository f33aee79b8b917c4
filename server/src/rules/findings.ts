import type { Span } from "../bytes/source";
import type { Evaluation } from "../evaluate/interpreter";
import { runsAlike } from "./alike";
import { type RuleId, RULES } from "./catalogue";
import { mistakesIn, unknownDirective } from "./checks/unknown-directive";
import { withoutDisabled } from "./disabling";
import type { Finding } from "./finding";
import { levelOf, type RuleSettings } from "./levels";
import { mergeReports } from "./merging";
import { reviewOf } from "./review";
import { namer, type Rule } from "./rule";

export { isRuleId, type RuleId, RULES } from "./catalogue";
export type { Finding } from "./finding";
export * from "./levels";
export { nearest } from "./nearest";
export {
  parseProjectFile,
  PROJECT_FILE_NAME,
  type ProjectFile,
  type ProjectProblem,
  unreadableProjectFile,
  whyNotFixed,
} from "./project-file";
export type { Related } from "./rule";

/** One cause gives one finding: on each site, a rule gives way to those that it yields to. */
function withoutConsequences(found: ReadonlyMap<string, readonly Finding[]>, rule: Rule): readonly Finding[] {
  if (rule.yieldsInFileTo?.some((id) => found.get(id)?.length)) return [];
  const explained = new Set(rule.yieldsTo?.flatMap((id) => found.get(id) ?? []).map(({ site }) => site));
  return (found.get(rule.id) ?? []).filter(({ site }) => !site || !explained.has(site));
}

/** As `findingsOf`, with every target walked. */
export function findingsInEach(
  evaluation: Evaluation,
  settings: RuleSettings,
  log?: (message: string) => void,
): Finding[] {
  const review = reviewOf(evaluation, RULES, settings.preset ?? "default");
  const found = new Map<RuleId, Finding[]>();
  for (const rule of RULES) {
    const level = levelOf(rule, settings);
    if (level === "off") continue;
    try {
      found.set(rule.id, mergeReports(rule.check(review), rule.id, level, evaluation));
    } catch (error) {
      log?.(`the rule ${rule.id} failed, and is left out: ${String(error)}`);
    }
  }
  const findings = RULES.flatMap((rule) => withoutConsequences(found, rule));
  return withoutDisabled(
    findings.sort((a, b) => a.span.start - b.span.start),
    evaluation.script,
  );
}

/** The findings in the script's targets, in source order. `log` hears of a fault in a rule, which is then left out. */
export function findingsOf(evaluation: Evaluation, settings: RuleSettings, log?: (message: string) => void): Finding[] {
  const { targets } = evaluation;
  const first = { ...evaluation, targets: { ...targets, shells: [targets.shown] } };
  const isClean = runsAlike(evaluation) && findingsInEach(first, settings, log).length === 0;
  return isClean ? [] : findingsInEach(evaluation, settings, log);
}

/** The `unknown-directive` findings for a host file's own comments. Each span is what follows `shellbytes` in one. */
export function directiveFindings(comments: readonly Span[], settings: RuleSettings): Finding[] {
  const severity = levelOf(unknownDirective, settings);
  if (severity === "off") return [];
  return comments
    .flatMap((words) => mistakesIn(words, RULES))
    .map(({ span, message, suggestion }) => ({
      rule: unknownDirective.id,
      severity,
      message: message(namer([])),
      span,
      suggestion,
      related: [],
      site: undefined,
      command: undefined,
      shells: [],
    }));
}
