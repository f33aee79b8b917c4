import { firstOfEach } from "../bytes/lists";
import type { Span } from "../bytes/source";
import type { Finding } from "../rules/findings";
import { type Container, type Section, unseenCodeIn } from "./container";
import { outward, type Range } from "./positions";

export function overlap(a: Range, b: Range): boolean {
  return a.start === b.start || (a.start < b.end && b.start < a.end);
}

/** Tells the findings of a container apart. */
export function keyOf({ rule, span }: Pick<Finding, "rule"> & { readonly span: Range }): string {
  return `${rule} ${span.start}`;
}

function holdsIn(part: Section, { rule, command, span }: Finding): boolean {
  const { script, answers } = part;
  const [problem] = answers().problems;
  // A hole may stand for the very syntax that seems to be missing.
  if (problem && span.end >= problem.start && script.stretches.some(({ way }) => way === "hole")) return false;
  // Examples with a `<placeholder>` abound, and most have no output to miss.
  if (rule === "not-analysed" && problem && !/echo|print|<</.test(script.text)) return false;
  return !unseenCodeIn(part, command ?? span);
}

function findingsIn({ source }: Container, part: Section): Finding[] {
  const { script, answers, fragment } = part;
  if (fragment.isOnlyShown) return [];
  const inner = answers();
  const spanOf = (span: Span): Span => (span.source === inner.source ? { ...outward(script, span), source } : span);
  const spell = (text: string): string => inner.source.within?.spell(text) ?? text;
  const seen = inner.findings().filter((finding) => holdsIn(part, finding));
  return seen.map((finding) => ({
    ...finding,
    message: spell(finding.message).replace(/\p{Cc}+/gu, " "),
    span: spanOf(finding.span),
    related: finding.related.map(({ span, message }) => ({ span: spanOf(span), message: spell(message) })),
  }));
}

/** A container's own findings and those of its parts, in its offsets. */
export function mergedFindings(container: Container): readonly Finding[] {
  const own = container.own.findings();
  const inOrder = (findings: Finding[]): Finding[] => findings.sort((a, b) => a.span.start - b.span.start);
  const all = container.parts().flatMap((part) => findingsIn(container, part));
  if (all.length === 0) return own;
  const inner = container.withoutDisabled(inOrder(firstOfEach(all, keyOf)));
  // The outer script runs the code of an eval too, and may have seen the same fault there.
  const isRepeated = ({ rule, span }: Finding): boolean =>
    inner.some((other) => other.rule === rule && overlap(other.span, span));
  return inOrder([...own.filter((finding) => !isRepeated(finding)), ...inner]);
}
