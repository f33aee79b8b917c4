import { indexAt } from "../../bytes/source";
import { evaluate, type Evaluation } from "../../evaluate/interpreter";
import { type Finding, findingsOf, type RuleSettings } from "../../rules/findings";
import { batchOf } from "../batch";
import { applyEdits } from "../edits";
import type { Edit, Fix, Selection } from "../fix";
import { refuse } from "../refusal";
import { touches } from "../selection";

// A fix must not hide a warning while it keeps the fault, nor bring a new one. The fixed script is checked to see.

/** A finding that came, or went for no good reason. Its places are in the old text. */
export interface Harm {
  readonly kind: "new" | "hidden";
  readonly rule: string;
  readonly places: readonly Selection[];
}

export interface Warnings {
  readonly harmsOf: (fixes: readonly Fix[]) => Harm[];
  /** The fixes that must be left out of a batch, each with its reason. */
  readonly harmful: (fixes: readonly Fix[]) => Map<Fix, string>;
}

/** These only mean to change how a command is written. */
const CONVERSIONS: ReadonlySet<string> = new Set(["echo-to-printf", "echoes-to-heredoc", "heredoc-to-printf"]);
/** The faults that a conversion ends where it changes the bytes. */
const CURED = /^(?:echo-|unquoted-changes-output|unsafe-terminal-output|escape-not-expanded)/;
/** These say nothing of the bytes. */
const IGNORED: ReadonlySet<string> = new Set(["prefer-printf", "not-analysed"]);
/** Bounds the search for the fixes at fault in one batch. */
const MAX_CHECKS = 48;

export function reasonOf({ kind, rule }: Pick<Harm, "kind" | "rule">): string {
  return kind === "new"
    ? `the result would get the finding ${rule}`
    : `that would hide the finding ${rule} and keep its fault, so fix that first`;
}

/** These rules blame the newline that echo adds. Typed in a format, it looks intended. */
export function refuseToHideNewline(findings: readonly Finding[]): void {
  const finding = findings.find(({ rule }) => /^newline-(?:in-digest|counted)$/.test(rule));
  if (finding) refuse(reasonOf({ kind: "hidden", rule: finding.rule }));
}

function mayCure({ id, keepsBytes, answers }: Fix, rule: string): boolean {
  return keepsBytes ? answers.some((finding) => finding.rule === rule) : !CONVERSIONS.has(id) || CURED.test(rule);
}

function isAt({ places }: Pick<Harm, "places">, { edits }: Fix): boolean {
  return edits.some((edit) => places.some((place) => touches(place, edit)));
}

/** The numbers of the 256-character blocks that a place touches. */
function blocksOf({ start, end }: Selection): number[] {
  return Array.from({ length: (end >> 8) - (start >> 8) + 1 }, (_, index) => (start >> 8) + index);
}

/** Finds the fixes at a finding without trying each, since a batch may have thousands. */
function finderOf(fixes: readonly Fix[]): (finding: Pick<Harm, "places">) => Fix[] {
  const byBlock = new Map<number, Fix[]>();
  for (const fix of fixes)
    for (const block of fix.edits.flatMap(blocksOf)) byBlock.set(block, [...(byBlock.get(block) ?? []), fix]);
  return (finding) =>
    finding.places
      .flatMap(blocksOf)
      .flatMap((block) => byBlock.get(block) ?? [])
      .filter((fix) => isAt(finding, fix));
}

/** Takes an offset of the old text, or of the new, to the old. Within an edit, that is the edit's start. */
function mapping(edits: readonly Edit[], from: "old" | "new"): (offset: number) => number {
  let shift = 0;
  const starts = edits.map(({ start, end, text }) => {
    const moved = start + shift;
    if (from === "new") shift += text.length - (end - start);
    return moved;
  });
  return (offset) => {
    const index = indexAt(starts, offset);
    const edit = edits[index];
    const into = offset - (starts[index] ?? 0);
    if (!edit || into < 0) return offset;
    const length = from === "new" ? edit.text.length : edit.end - edit.start;
    return into < length ? edit.start : edit.end + into - length;
  };
}

function byPlace(findings: readonly Finding[], toOld: (offset: number) => number): Map<string, Omit<Harm, "kind">> {
  const entries = findings
    .filter(({ rule }) => !IGNORED.has(rule))
    .map(({ rule, span, command }): [string, Omit<Harm, "kind">] => {
      const whole = command?.source === span.source ? command : span;
      const places = [whole, span].map(({ start, end }) => ({ start: toOld(start), end: toOld(end) }));
      return [`${rule} ${toOld(whole.start)}`, { rule, places }];
    });
  return new Map(entries);
}

export function warningsOf(evaluation: Evaluation, settings: RuleSettings): Warnings {
  const { script, targets, world } = evaluation;
  const { source } = script;
  let before: readonly Finding[] | undefined;

  function harmsOf(fixes: readonly Fix[]): Harm[] {
    if (fixes.length === 0) return [];
    const { edits } = batchOf(fixes, source.text.length);
    const fixed = world.parse({ ...source, text: applyEdits(source.text, edits) });
    const after = findingsOf(evaluate(fixed, targets, { ...world, findingsOnly: true }), settings);
    const old = byPlace((before ??= findingsOf(evaluation, settings)), mapping(edits, "old"));
    const now = byPlace(after, mapping(edits, "new"));
    const fixesAt = finderOf(fixes);
    const isHidden = (gone: Omit<Harm, "kind">): boolean => {
      const near = fixesAt(gone);
      return near.length > 0 ? !near.some((fix) => mayCure(fix, gone.rule)) : fixes.every((fix) => fix.keepsBytes);
    };
    return [
      ...[...old].flatMap(([key, gone]): Harm[] =>
        now.has(key) || !isHidden(gone) ? [] : [{ ...gone, kind: "hidden" }],
      ),
      ...[...now].flatMap(([key, come]): Harm[] => (old.has(key) ? [] : [{ ...come, kind: "new" }])),
    ];
  }

  function harmful(all: readonly Fix[]): Map<Fix, string> {
    const reasons = new Map<Fix, string>();
    let checks = 0;
    const search = (fixes: readonly Fix[]): void => {
      const harms = harmsOf(fixes);
      const [first] = harms;
      if (!first) return;
      const isLast = ++checks > MAX_CHECKS || fixes.length === 1;
      for (const fix of fixes) {
        const harm = harms.find((each) => isAt(each, fix)) ?? (isLast ? first : undefined);
        if (harm) reasons.set(fix, reasonOf(harm));
      }
      const rest = fixes.filter((fix) => !reasons.has(fix));
      if (rest.length < fixes.length) return search(rest);
      // The finding is far from its cause, as at the call of a function.
      search(rest.slice(0, rest.length >> 1));
      search(rest.slice(rest.length >> 1));
    };
    search(all);
    return reasons;
  }

  return { harmsOf, harmful };
}
