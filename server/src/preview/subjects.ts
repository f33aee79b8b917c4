import { shownText } from "../bytes/source";
import type { Evaluation, Probe, Trace } from "../evaluate/interpreter";
import type { Site } from "../syntax/tree";
import { fileOutcome } from "./file";
import { callsAt } from "./followed-calls";
import { type Outcome, probeOutcome, siteOutcome } from "./outcome";
import { recordOf, type Subject } from "./places";
import { excerpt } from "./visible";

const NAME_LENGTH = 28;

export const SITE_NAMES: Readonly<Record<Site["kind"], string>> = {
  echo: "echo",
  printf: "printf",
  print: "print",
  heredoc: "here-doc",
  herestring: "here-string",
};

export function probeName({ kind, at }: Probe): string {
  const text = shownText(at).slice(0, 4 * NAME_LENGTH);
  return excerpt((kind === "assignment" ? /^[^=]*?(?=\+?=)/.exec(text)?.[0] : undefined) ?? text, NAME_LENGTH);
}

export function nameOf(subject: Subject): string {
  if (subject.kind === "file") return excerpt(shownText(subject.at), NAME_LENGTH);
  return subject.kind === "site" ? SITE_NAMES[subject.site.kind] : probeName(subject.probe);
}

export function outcomeOf(evaluation: Evaluation, trace: Trace, subject: Subject): Outcome {
  if (subject.kind === "site") return siteOutcome(recordOf(trace, subject.site));
  if (subject.kind === "file") return fileOutcome(subject);
  return callsAt(evaluation, trace, subject.probe)?.outcome ?? probeOutcome(subject.probe);
}
