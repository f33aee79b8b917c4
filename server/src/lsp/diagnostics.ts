import {
  type Diagnostic,
  type DiagnosticRelatedInformation,
  DiagnosticSeverity,
  type Position,
  type Range,
} from "vscode-languageserver";
import { type Finding, positionAt, type Related, type Selection, type Severity, type Source } from "../analysis";
import { BOM } from "./encoding";
import type { Platform } from "./platform";
import type { Project } from "./project";
import type { OpenScript } from "./open-script";
import { tidy, uriOfPath } from "./uris";

const DIAGNOSTIC_SOURCE = "shellbytes";

const SEVERITIES: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

/** In a file other than the script. Editors hide its byte-order mark. */
function rangeIn(source: Source, { start, end }: Selection): Range {
  function shown(offset: number): Position {
    const { line, character } = positionAt(source, offset);
    return { line, character: line === 0 && source.text.startsWith(BOM) ? Math.max(0, character - 1) : character };
  }
  return { start: shown(start), end: shown(end) };
}

function relatedOf(script: OpenScript, { span, message }: Related): DiagnosticRelatedInformation[] {
  const { uri } = script.buffer;
  if (span.source === script.analysis.source) return [{ message, location: { uri, range: script.rangeOf(span) } }];
  const file = uriOfPath(uri, span.source.path ?? "");
  return file ? [{ message, location: { uri: tidy(file), range: rangeIn(span.source, span) } }] : [];
}

export function diagnosticOf(script: OpenScript, finding: Finding, { rulePage }: Platform): Diagnostic {
  const related = finding.related.flatMap((each) => relatedOf(script, each));
  return {
    range: script.rangeOf(finding.span),
    severity: SEVERITIES[finding.severity],
    code: finding.rule,
    source: DIAGNOSTIC_SOURCE,
    message: finding.message,
    ...(rulePage && { codeDescription: { href: rulePage(finding.rule) } }),
    ...(related.length > 0 && { relatedInformation: related }),
  };
}

/** Whether the script's findings are shown, and answered. */
export function isChecked({ buffer, project }: OpenScript): boolean {
  return !buffer.facts.passive && !project?.excludesScript;
}

export function refusalDiagnostic(message: string): Diagnostic {
  const start = { line: 0, character: 0 };
  return {
    range: { start, end: start },
    severity: DiagnosticSeverity.Information,
    source: DIAGNOSTIC_SOURCE,
    message: `This file is not analysed: ${message}.`,
  };
}

export function projectDiagnostics({ source, problems }: Project): Diagnostic[] {
  return problems.map((problem) => ({
    range: rangeIn(source, problem),
    severity: DiagnosticSeverity.Warning,
    source: DIAGNOSTIC_SOURCE,
    message: problem.message,
  }));
}
