import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../../package.json";
import { type Finding, RULES, type Source, type Span } from "../../analysis";
import { rulePageOf } from "../../files/rule-page";
import { fingerprintOf } from "../baseline";
import { toJson } from "../json";
import { fileOf, regionWithoutMark } from "../location";
import { projectsMet } from "../settings";
import { write } from "../terminal";
import type { Format } from "./format";
import { THREE_LEVELS } from "./gcc";

function uriOf(name: string): string {
  if (isAbsolute(name)) return pathToFileURL(name).href;
  const segments = name.replaceAll(sep, "/").split("/");
  return segments
    .filter((segment) => segment !== ".")
    .map(encodeURIComponent)
    .join("/");
}

/** In a SARIF message, `[a](b)` is a link and `{0}` is a placeholder. */
function messageOf(text: string): object {
  const unlinked = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: unlinked.replace(/[{}]/g, "$&$&") };
}

function locationOf(name: string, span?: Span): object {
  const artifactLocation = { uri: uriOf(name) };
  if (!span) return { physicalLocation: { artifactLocation } };
  const { line, column, endLine, endColumn } = regionWithoutMark(span);
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return { physicalLocation: { artifactLocation, region } };
}

function resultOf(name: string, source: Source, finding: Finding, seen: Map<string, number>): object {
  const { rule, severity, message, span, related } = finding;
  const fingerprint = fingerprintOf(finding);
  seen.set(fingerprint, (seen.get(fingerprint) ?? 0) + 1);
  return {
    ruleId: rule,
    ruleIndex: RULES.findIndex(({ id }) => id === rule),
    level: THREE_LEVELS[severity],
    message: messageOf(message),
    locations: [locationOf(name, span)],
    partialFingerprints: { "shellbytes/v1": `${fingerprint}:${seen.get(fingerprint)}` },
    relatedLocations: related.map((cause, id) => ({
      id,
      message: messageOf(cause.message),
      ...locationOf(fileOf(cause.span, source, name), cause.span),
    })),
  };
}

function logOf(results: readonly object[], failures: readonly object[]): object {
  const rules = RULES.map(({ id, summary, level, preset }) => ({
    id,
    shortDescription: messageOf(summary),
    fullDescription: messageOf(summary),
    help: { text: rulePageOf(id), markdown: rulePageOf(id) },
    defaultConfiguration: { level: THREE_LEVELS[level], enabled: preset === "default" },
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "shellbytes", version, rules } },
        invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: failures }],
        columnKind: "utf16CodeUnits",
        results,
      },
    ],
  };
}

export function sarifFormat(): Format<readonly object[]> {
  const results: object[] = [];
  const failures: object[] = [];
  const failed = (name: string, cause: string): void =>
    void failures.push({ level: "error", message: messageOf(cause), locations: [locationOf(name)] });
  return {
    describe(name, { source, findings }): object[] {
      const seen = new Map<string, number>();
      return findings().map((finding) => resultOf(name, source, finding, seen));
    },
    add(entry): void {
      for (const result of entry) results.push(result);
    },
    failed,
    end(): Promise<void> {
      for (const { path, problems } of projectsMet())
        for (const { message } of problems) failed(relative(".", path), message);
      return write(`${toJson(logOf(results, failures))}\n`);
    },
  };
}
