import type { Source, Span } from "../bytes/source";
import type { ShellName } from "../dialects/dialect";
import type { Evaluation } from "../evaluate/interpreter";
import type { RuleId } from "./catalogue";
import type { Finding } from "./finding";
import type { Severity } from "./levels";
import { namer, type Report } from "./rule";

/** The reports that become one finding. */
interface Group {
  readonly report: Report;
  /** The report's message, whichever shells it names. */
  readonly wording: string;
  readonly shells: Set<ShellName>;
  /** The shells of which the message is true. */
  readonly named: Set<ShellName>;
}

/** A fault in a sourced file or an `eval` is the script's own only if the script gave the bytes. */
function placedIn(source: Source, report: Report): Report | undefined {
  if (report.span.source === source) return report;
  if (report.cause?.source !== source) return undefined;
  const { cause, span, message, shells, doubtful } = report;
  return { span: cause, related: [{ span, message: "It is used here" }], message, shells, doubtful };
}

function bare({ source, start, end }: Span): Span {
  return { source, start, end };
}

function groupsOf(reports: Iterable<Report>, { script, targets }: Evaluation): Iterable<Group> {
  const groups = new Map<string, Group>();
  for (const made of reports) {
    const report = placedIn(script.source, made);
    if (!report) continue;
    const { source, start, end } = report.oncePer ?? report.site ?? report.span;
    const key = `${start}:${end}:${source.path ?? ""}`;
    const wording = report.message(namer([]));
    let group = groups.get(key);
    if (!group || (group.report.doubtful && !report.doubtful)) {
      group = { report, wording, shells: new Set(), named: new Set() };
      groups.set(key, group);
    }
    for (const shell of report.shells ?? targets.shells) {
      group.shells.add(shell);
      if (wording === group.wording) group.named.add(shell);
    }
  }
  return groups.values();
}

/** Makes one finding of what a rule saw at one place, in all the runs and targets. */
export function mergeReports(
  reports: Iterable<Report>,
  rule: RuleId,
  level: Severity,
  evaluation: Evaluation,
): Finding[] {
  const { source } = evaluation.script;
  const { targets } = evaluation;
  return Array.from(groupsOf(reports, evaluation), ({ report, shells, named }) => {
    const site = report.site?.source === source ? report.site : undefined;
    const shellNames =
      named.size === targets.shells.length && !targets.name.includes(",") ? [targets.name] : [...named];
    return {
      rule,
      severity: report.doubtful && level !== "hint" ? "info" : level,
      message: report.message(namer(shellNames)),
      span: bare(report.span),
      related: (report.related ?? [])
        .filter(({ span }) => span.source === source || span.source.path !== undefined)
        .map(({ span, message }) => ({ span: bare(span), message })),
      site,
      command: site?.command ?? (report.command?.source === source ? report.command : undefined),
      suggestion: report.suggestion,
      shells: [...shells],
    };
  });
}
