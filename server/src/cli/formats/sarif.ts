import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../../package.json";
import { type Finding, RULES, type Source, type Span } from "../../analysis";
import { toJson } from "../json";
import { fileOf, regionOf } from "../location";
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
  const { line, column, endLine, endColumn } = regionOf(span);
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return { physicalLocation: { artifactLocation, region } };
}

function resultOf(name: string, source: Source, { rule, severity, message, span, related }: Finding): object {
  return {
    ruleId: rule,
    ruleIndex: RULES.findIndex(({ id }) => id === rule),
    level: THREE_LEVELS[severity],
    message: messageOf(message),
    locations: [locationOf(name, span)],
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
  return {
    describe: (name, { source, findings }) => findings().map((finding) => resultOf(name, source, finding)),
    add(entry): void {
      for (const result of entry) results.push(result);
    },
    failed(name, cause): void {
      failures.push({ level: "error", message: messageOf(cause), locations: [locationOf(name)] });
    },
    end: () => write(`${toJson(logOf(results, failures))}\n`),
  };
}
