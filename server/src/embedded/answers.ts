import type { Source } from "../bytes/source";
import type { ShellName } from "../dialects/dialect";
import type { Evaluation } from "../evaluate/interpreter";
import { type Fixes, fixesOf } from "../fixes/fixes";
import { type Previews, previewsOf } from "../preview/previews";
import { type Finding, findingsOf, type RuleSettings } from "../rules/findings";
import type { Targets } from "../syntax/targets";
import type { SyntaxProblem } from "../syntax/tree";

/** All that is said of one text. Each answer is worked out on first need, and kept. */
export interface Answers {
  readonly source: Source;
  /** In a file of several scripts, those of the first. */
  readonly targets: Targets;
  /** Those of the innermost script at an offset. */
  readonly targetsAt: (offset: number) => Targets;
  readonly problems: readonly SyntaxProblem[];
  readonly previews: Previews;
  readonly findings: () => readonly Finding[];
  readonly fixes: Fixes;
  /** Evaluates a little of one shell ahead of need, so that a caller can yield. Returns whether it is all done. */
  readonly prepare: (shell: ShellName) => boolean;
}

export function once<Value>(compute: () => Value): () => Value {
  let kept: { readonly value: Value } | undefined;
  return () => (kept ??= { value: compute() }).value;
}

/** For a script's own commands, without those in its strings. */
export function answersOf(evaluation: Evaluation, settings: RuleSettings, log?: (message: string) => void): Answers {
  const { script, targets } = evaluation;
  const findings = once(() => findingsOf(evaluation, settings, log));
  return {
    source: script.source,
    targets,
    targetsAt: () => targets,
    problems: script.problems,
    previews: previewsOf(evaluation),
    findings,
    fixes: fixesOf(evaluation, findings, log, settings),
    prepare: evaluation.advance,
  };
}
