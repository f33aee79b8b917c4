import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Finding, lineOf, Refusal } from "../analysis";
import { whyNotText } from "../files/binary";
import { pathBelow } from "../files/project";
import { lineSpan } from "./frame";
import { type Input, STANDARD_INPUT } from "./input";

const VERSION = 1;
const MAX_CONTEXT = 400;

/** For each file, by its path from the baseline's folder, the fingerprint of each finding. */
export type Baseline = Map<string, readonly string[]>;

/** A finding's rule, and a hash of the line that it is on. It outlives moves and new indentation. */
export function fingerprintOf({ rule, span }: Finding): string {
  const { start, end } = lineSpan(span.source, lineOf(span));
  const line = span.source.text.slice(
    Math.max(start, span.start - MAX_CONTEXT),
    Math.min(end, span.start + MAX_CONTEXT),
  );
  return `${rule}:${createHash("sha256").update(line.trim().replace(/\s+/g, " ")).digest("hex").slice(0, 16)}`;
}

/** Each known fingerprint excuses one finding, so a further copy of an old line is new. */
export function newFindings(findings: readonly Finding[], known: readonly string[]): Finding[] {
  const left = new Map<string, number>();
  for (const each of known) left.set(each, (left.get(each) ?? 0) + 1);
  return findings.filter((finding) => {
    const fingerprint = fingerprintOf(finding);
    const count = left.get(fingerprint) ?? 0;
    left.set(fingerprint, count - 1);
    return count <= 0;
  });
}

export function keyIn(baseline: string, { name }: Input): string {
  return pathBelow(dirname(baseline), name);
}

function isList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === "string");
}

/** Throws a `Refusal`, or the system's error. */
export function readBaseline(path: string): Baseline {
  const bytes = readFileSync(path);
  const cause = whyNotText(bytes.toString("latin1"));
  if (cause) throw new Refusal(cause.replace(/, not a script$/, ""));
  const text = bytes.toString().replace(/^\ufeff/, "");
  if (/^<{7} /m.test(text))
    throw new Refusal("it has the marks of a merge conflict; take one side, and write it again");
  let parsed: { readonly version?: unknown; readonly findings?: unknown } | null;
  try {
    parsed = JSON.parse(text) as typeof parsed;
  } catch {
    throw new Refusal("it is not a baseline, as it is not JSON");
  }
  const entries = typeof parsed?.findings === "object" && parsed.findings ? Object.entries(parsed.findings) : undefined;
  if (!entries?.every(([, list]) => isList(list)))
    throw new Refusal('it is not a baseline: "findings" must list each file\'s fingerprints');
  if (parsed?.version !== VERSION)
    throw new Refusal(`its format is not version ${VERSION}, the only one that this release reads`);
  return new Map(entries as [string, string[]][]);
}

/** Sorted, and one finding on each line, so that it merges well. Files that are gone or clean are left out. */
export function writeBaseline(path: string, baseline: Baseline): void {
  const kept = [...baseline].filter(
    ([file, list]) => list.length > 0 && (file === STANDARD_INPUT || existsSync(resolve(dirname(path), file))),
  );
  const findings = Object.fromEntries(
    kept.sort(([a], [b]) => (a < b ? -1 : 1)).map(([file, list]) => [file, list.toSorted()]),
  );
  writeFileSync(path, `${JSON.stringify({ version: VERSION, findings }, null, 2)}\n`);
}
