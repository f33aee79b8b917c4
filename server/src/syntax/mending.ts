import { type Draft, type Failure, isOpen, readStretch, type Stretch } from "./lines";
import { lineEndOf, lineStartOf, type Reading, skipBlanks, type Suspect, TOO_DEEP } from "./reading";
import type { Recovery } from "./recovery";
import type { Command, SyntaxProblem } from "./tree";

// To get past an error, the line at fault is blanked and the text is parsed again, so that the function or loop
// around it stays whole. A NUL marks its place: as a command it becomes `broken`, and inside a word it is unread.

/** A draft with one more line blanked, and how it then reads. */
export interface Mend {
  readonly draft: Draft;
  readonly stretch: Stretch;
  readonly problem: SyntaxProblem;
}

/** What the search may still spend, in characters parsed. */
export interface Budget {
  left: number;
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
  [/^/, "\0"],
];

const SUSPECTS_OF_A_KIND = 3;
const OUTLINE_REACH = 8192;
const LONGEST_SHAPE = 500;

function outlineAround(text: string, failure: Failure, recovery: Recovery): number[] {
  const { at } = failure.faults[0];
  const from = Math.max(failure.start, lineStartOf(text, at - OUTLINE_REACH));
  const { errors } = recovery.outline(text.slice(from, at + OUTLINE_REACH));
  return errors.map((error) => from + error).filter((error) => error <= at);
}

/** Where the lines that may be at fault start, the likeliest first. */
function suspectLines(text: string, failure: Failure, recovery: Recovery | undefined): number[] {
  const { at } = failure.faults[0];
  const ofKind = (kind: Suspect["kind"]): number[] =>
    failure.suspects
      .filter((suspect) => suspect.kind === kind && suspect.at <= at)
      .map((suspect) => suspect.at)
      .sort((a, b) => a - b);
  const latest = (offsets: number[]): number[] => offsets.slice(-SUSPECTS_OF_A_KIND).reverse();
  const offsets = [
    ...ofKind("runaway").slice(0, SUSPECTS_OF_A_KIND),
    ...latest(ofKind("misaligned")),
    ...latest(ofKind("unclosed")),
    at,
    // unbash reports some faults after the newline that it met.
    at - 1,
    ...latest(ofKind("long")),
    ...(recovery ? latest(outlineAround(text, failure, recovery)) : []),
    lineStartOf(text, at) - 1,
  ];
  const starts = offsets.filter((offset) => offset >= failure.start).map((offset) => lineStartOf(text, offset));
  return [...new Set(starts.map((start) => skipBlanks(text, Math.max(start, failure.start))))];
}

/** The whole commands on a blanked line, such as the `echo` of `if true; then echo a`. */
function salvage(reading: Reading, { source }: Draft, from: number, to: number, recovery?: Recovery): Command[] {
  const line = source.text.slice(from, to);
  if (!recovery || line.length > OUTLINE_REACH || line.includes("<<")) return [];
  const original: Draft = { source, text: source.text, mended: () => undefined };
  return recovery.outline(`${line}\n`).commands.flatMap(([start, end]) => {
    const before = line.slice(0, start).trimEnd();
    const standsAlone = /(?:^|[;&|{)]|\b(?:then|do|else))$/.test(before) && /^\s*(?:$|;|&&|\|)/.test(line.slice(end));
    if (!standsAlone || /['"`]/.test(before.replace(/"[^"]*"|'[^']*'/g, ""))) return [];
    const { lines, sites, failure } = readStretch(original, from + start, Math.min(to, from + end), true);
    if (failure || sites.length === 0) return [];
    reading.sites.push(...sites);
    for (const feature of lines.flatMap(({ features }) => features)) reading.features.add(feature);
    return lines.flatMap(({ commands }) => commands);
  });
}

function blanked(draft: Draft, problem: SyntaxProblem, standIn: string, recovery: Recovery | undefined): Draft {
  const { source, start, end, message: reason } = problem;
  const mended: Reading["mended"] = (reading, at) => {
    if (at < start || at >= end) return draft.mended(reading, at);
    const command: Command = { kind: "broken", source, start, end, reason };
    const saved = salvage(reading, draft, start, end, recovery);
    return saved.length === 0 ? command : { kind: "group", source, start, end, body: [command, ...saved] };
  };
  return { source, text: draft.text.slice(0, start) + standIn.padEnd(end - start) + draft.text.slice(end), mended };
}

function runaways({ suspects }: Failure): number {
  return suspects.filter(({ kind }) => kind === "runaway").length;
}

/** How far the text reads after a mend. An open quote is reported where the last one is, which says nothing. */
function reach(text: string, { failure }: Stretch, before: Failure): number {
  if (!failure) return Infinity;
  const [fault] = failure.faults;
  if (runaways(failure) < runaways(before) && !isOpen(fault)) return text.length + fault.at;
  return lineStartOf(text, fault.at);
}

/** Blanks the one line whose loss lets the most be read, if any does. */
export function mend(draft: Draft, failure: Failure, recovery: Recovery | undefined, budget: Budget): Mend | undefined {
  const { source, text } = draft;
  const tooDeep = failure.faults.some(({ message }) => message === TOO_DEEP);
  const message = tooDeep ? TOO_DEEP : failure.faults[0].message;
  let best: Mend | undefined;
  let farthest = lineStartOf(text, failure.faults[0].at);
  for (const start of suspectLines(text, failure, recovery)) {
    const end = lineEndOf(text, start);
    const line = text.slice(start, Math.min(end, start + LONGEST_SHAPE));
    if (line === "" || line.includes("\0")) continue;
    const problem: SyntaxProblem = { source, start, end, message };
    const shapes = STAND_INS.filter(([shape, standIn]) => standIn.length <= end - start && shape.test(line));
    // Where no command may stand, as between the items of a `case`, the line goes without a trace.
    const traceless = start === skipBlanks(text, lineStartOf(text, failure.faults[0].at)) && !isOpen(failure.faults[0]);
    for (const standIn of [...shapes.map(([, shaped]) => shaped), ...(traceless ? [""] : [])]) {
      if (budget.left <= 0) return best;
      const candidate = blanked(draft, problem, standIn, recovery);
      const stretch = readStretch(candidate, failure.start, text.length, true);
      budget.left -= (stretch.failure ? stretch.failure.line.end : text.length) - failure.start + OUTLINE_REACH / 8;
      const reached = reach(text, stretch, failure);
      if (reached <= farthest) continue;
      best = { draft: candidate, stretch, problem };
      farthest = reached;
      if (reached === Infinity) return best;
    }
  }
  return best;
}

/** Where to go on when no mend helps: at the next statement after the fault. */
export function restartAfter(text: string, failure: Failure, recovery: Recovery | undefined): number {
  const next = Math.min(text.length, lineEndOf(text, Math.max(failure.start, failure.faults[0].at - 1)) + 1);
  const found = recovery?.outline(text.slice(next, next + OUTLINE_REACH)).statements[0];
  return found === undefined ? next : Math.max(next, lineStartOf(text, next + found));
}
