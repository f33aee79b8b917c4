import { shownText } from "../bytes/source";
import type { Evaluation, Probe, Trace } from "../evaluate/interpreter";
import type { Site } from "../syntax/tree";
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
  return subject.kind === "site" ? SITE_NAMES[subject.site.kind] : probeName(subject.probe);
}

export function outcomeOf(_: Evaluation, trace: Trace, subject: Subject): Outcome {
  return subject.kind === "site" ? siteOutcome(recordOf(trace, subject.site)) : probeOutcome(subject.probe);
}
