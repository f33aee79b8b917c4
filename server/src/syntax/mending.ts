import type { Span } from "../bytes/source";
import { type Allowance, type MendedText, type Failure, isOpen, readOn, readPassage, type Passage } from "./lines";
import { type Blanked, type Suspect, TOO_DEEP } from "./reading";
import type { Outline, Recovery } from "./recovery";
import { lineEndOf, lineStartOf, skipBlanks } from "./scanning";
import type { Command, SyntaxProblem } from "./tree";

// To get past an error, the line at fault is blanked and the text is parsed again, so that the function or loop
// around it stays whole. A NUL marks its place: as a command it becomes `broken`, and inside a word it is unread.

/** A draft with one more line blanked, and how it then reads. */
export interface Mend {
  readonly draft: MendedText;
  /** Where the passage starts. */
  readonly from: number;
  readonly passage: Passage;
  readonly problem: SyntaxProblem;
}

export interface Means {
  readonly recovery: Recovery | undefined;
  readonly budget: Allowance;
}

/** What keeps the structure that a line of each shape opens or goes on with. */
const STAND_INS: readonly (readonly [RegExp, string])[] = [
  [/^if\b.*\bthen\b(?!.*\bfi\b)/, "if \0;then"],
  [/^if\b/, "if \0"],
  [/^elif\b.*\bthen\b/, "elif \0;then"],
  [/^elif\b/, "elif \0"],
  [/\bdo\s*$/, "while \0;do"],
  [/^(?:for|while|until)\b/, "while \0"],
  [/^case\b/, "case \0 in"],
  [/\{\s*$/, "{ \0"],
  [/^\(?[^()]*\).*;;\s*$/, "_)\0;;"],
  [/^\(?[^()]*\)/, "_)\0"],
  [/;;\s*$/, "\0;;"],
  [/^done\b/, "\0;done"],
  [/^fi\b/, "\0;fi"],
  [/^\}/, "\0;}"],
];

const SUSPECTS_OF_A_KIND = 3;
const OUTLINE_REACH = 2048;
const LONGEST_SHAPE = 500;
const FAR = 4096;
const COMMAND_FOLLOWS = /(?:^|[;&|{)]|\b(?:then|do|else))$/;
const COMMAND_ENDS = /^\s*(?:$|;|&&|\|)/;

// In characters parsed by unbash.
const COST_OF_A_TRIAL = 500;
const COST_OF_COPYING = 0.01;
const COST_OF_OUTLINING = 30;

function outline(text: string, { recovery, budget }: Means): Outline | undefined {
  if (!recovery || budget.left <= 0) return undefined;
  budget.left -= text.length * COST_OF_OUTLINING;
  return recovery.outline(text);
}

function errorsAround(text: string, failure: Failure, means: Means): number[] {
  const { at } = failure.faults[0];
  const from = Math.max(failure.start, lineStartOf(text, at - OUTLINE_REACH));
  const errors = outline(text.slice(from, lineEndOf(text, at) + 1).slice(0, 2 * OUTLINE_REACH), means)?.errors ?? [];
  return errors.map((error) => from + error).filter((error) => error <= at);
}

/** Offsets on the lines that may be at fault, the likeliest first. */
function* suspectsOf(text: string, failure: Failure, means: Means): Generator<number> {
  const { at } = failure.faults[0];
  const ofKind = (kind: Suspect["kind"]): number[] =>
    failure.suspects
      .filter((suspect) => suspect.kind === kind && suspect.at <= at)
      .map((suspect) => suspect.at)
      .sort((a, b) => a - b);
  const latest = (offsets: number[]): number[] => offsets.slice(-SUSPECTS_OF_A_KIND).reverse();
  yield* ofKind("runaway").slice(0, SUSPECTS_OF_A_KIND);
  yield* latest(ofKind("mispaired"));
  // unbash reports some faults after the newline that it met.
  const here = [at, at - 1];
  const closerMissing = failure.faults[0].message.startsWith("expected");
  yield* closerMissing ? [...latest(ofKind("unclosed")), ...here] : [...here, ...latest(ofKind("unclosed"))];
  yield* latest(ofKind("long"));
  yield* latest(errorsAround(text, failure, means));
  yield lineStartOf(text, at) - 1;
}

/** The whole commands with sites on a blanked line, such as the `echo` of `if true; then echo a`. */
function salvage({ source, start, end }: Span, means: Means): Passage[] {
  const line = source.text.slice(start, end);
  if (line.length > OUTLINE_REACH || line.includes("<<") || !/echo|print/.test(line)) return [];
  const original: MendedText = { source, text: source.text, blanks: [] };
  return (outline(`${line}\n`, means)?.commands ?? []).flatMap(([from, to]) => {
    const before = line.slice(0, from).trimEnd();
    const standsAlone = COMMAND_FOLLOWS.test(before) && COMMAND_ENDS.test(line.slice(to));
    if (!standsAlone || /['"`]/.test(before.replace(/"[^"]*"|'[^']*'/g, ""))) return [];
    const passage = readPassage(original, start + from, Math.min(end, start + to), true);
    return passage.failure || passage.sites.length === 0 ? [] : [passage];
  });
}

function blanked(draft: MendedText, problem: SyntaxProblem, standIn: string, salvaged: readonly Passage[]): MendedText {
  const { source, start, end, message: reason } = problem;
  const command: Command = { kind: "broken", source, start, end, reason };
  const lines = salvaged.flatMap((passage) => passage.lines);
  const body = [command, ...lines.flatMap(({ commands }) => commands)];
  const blank: Blanked = {
    command: body.length > 1 ? { kind: "group", source, start, end, body } : command,
    sites: salvaged.flatMap(({ sites }) => sites),
    features: lines.flatMap(({ features }) => features),
  };
  const text = draft.text.slice(0, start) + standIn.padEnd(end - start) + draft.text.slice(end);
  return { source, text, blanks: [...draft.blanks, blank] };
}

function countRunaways({ suspects }: Failure): number {
  return suspects.filter(({ kind }) => kind === "runaway").length;
}

/** Whether any next failure is too far on to have the same cause. */
function isPast({ failure }: Passage, before: Failure): boolean {
  return !failure || (failure.start > before.faults[0].at + FAR && !isOpen(failure.faults[0]));
}

/** How far the text reads after a mend. An open quote is reported where the last one is, which says nothing. */
function reach(text: string, { failure }: Passage, before: Failure): number {
  if (!failure) return Infinity;
  const [fault] = failure.faults;
  if (countRunaways(failure) < countRunaways(before) && !isOpen(fault)) return text.length + fault.at;
  return lineStartOf(text, fault.at);
}

/** What may take a line's place, the likeliest first. */
function standInsFor(text: string, { start, end }: Span, { faults: [fault], suspects }: Failure): string[] {
  const line = text.slice(start, Math.min(end, start + LONGEST_SHAPE));
  const shaped = STAND_INS.filter(([shape, { length }]) => length <= end - start && shape.test(line)).map(
    ([, standIn]) => standIn,
  );
  // Where no command may stand, as between the items of a `case`, the line goes without a trace.
  if (start <= fault.at && fault.at <= end) return [...shaped, "\0", ...(isOpen(fault) ? [] : [""])];
  // What a line opens and nothing closes is best not opened at all.
  const own = suspects.filter(({ at }) => start <= at && at < end);
  return own.every(({ kind }) => kind === "unclosed" || kind === "mispaired") ? ["\0", ...shaped] : [...shaped, "\0"];
}

function mendWithin(
  draft: MendedText,
  failure: Failure,
  means: Means,
  suspects: Iterable<number> = suspectsOf(draft.text, failure, means),
): Mend | undefined {
  const { budget } = means;
  const { source, text } = draft;
  if (budget.left <= 0) return undefined;
  const tooDeep = failure.faults.some(({ message }) => message === TOO_DEEP);
  const message = tooDeep ? TOO_DEEP : failure.faults[0].message;
  let best: Mend | undefined;
  let farthest = lineStartOf(text, failure.faults[0].at);
  const blanks = draft.blanks.filter(({ command }) => command.start >= failure.start);
  const alone = lineEndOf(text, failure.start) >= failure.faults[0].at && !isOpen(failure.faults[0]);
  const tried = new Set<number>();
  for (const suspect of suspects) {
    const start = skipBlanks(text, Math.max(lineStartOf(text, suspect), failure.start));
    if (suspect < failure.start || tried.has(start)) continue;
    tried.add(start);
    const end = lineEndOf(text, start);
    if (start === end || text.slice(start, end).includes("\0")) continue;
    const problem: SyntaxProblem = { source, start, end, message };
    const salvaged = salvage(problem, means);
    for (const standIn of standInsFor(text, problem, failure)) {
      if (budget.left <= 0) return best;
      const candidate = blanked({ ...draft, blanks }, problem, standIn, salvaged);
      const passage = readOn(candidate, failure.start, budget);
      budget.left -= COST_OF_A_TRIAL + text.length * COST_OF_COPYING;
      const reached = reach(text, passage, failure);
      if (reached <= farthest) continue;
      best = { draft: candidate, from: failure.start, passage, problem };
      farthest = reached;
      if (isPast(passage, failure) || (alone && (passage.failure?.start ?? end) > end)) return best;
    }
  }
  return best;
}

/** Blanks the one line whose loss lets the most be read, if any does. */
export function mend(draft: MendedText, { runaways }: Passage, failure: Failure, means: Means): Mend | undefined {
  // An open quote may have paired with a later one and left sound lines behind, so that the error shows only here.
  const hasOwnQuote = failure.faults.some(isOpen) || countRunaways(failure) > 0;
  const within = hasOwnQuote ? mendWithin(draft, failure, means) : undefined;
  if (within && isPast(within.passage, failure)) return within;
  for (const { suspect, start } of runaways.slice(-SUSPECTS_OF_A_KIND)) {
    const faults = [{ at: suspect.at, message: "unterminated quote" }] as const;
    const earlier = mendWithin(draft, { ...failure, start, faults, suspects: [] }, means, [suspect.at]);
    if (earlier && !earlier.passage.failure) return earlier;
  }
  return hasOwnQuote ? within : mendWithin(draft, failure, means);
}

/** Where to go on when no mend helps: at the next statement after the fault. */
export function restartAfter(text: string, failure: Failure, means: Means): number {
  const next = Math.min(text.length, lineEndOf(text, Math.max(failure.start, failure.faults[0].at - 1)) + 1);
  const found = outline(text.slice(next, next + OUTLINE_REACH), means)?.statements[0];
  return found === undefined ? next : Math.max(next, lineStartOf(text, next + found));
}
