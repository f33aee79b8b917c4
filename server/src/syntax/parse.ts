import type { Source } from "../bytes/source";
import { readWithTests } from "./bats";
import { endsScript } from "./ending";
import { type Allowance, type MendedText, type Failure, isOpen, readOn, readPassage, type Passage } from "./lines";
import { mend, restartAfter } from "./mending";
import { TOO_DEEP } from "./reading";
import type { Recovery } from "./recovery";
import { lineEndOf, lineStartOf, skipBlankLines } from "./scanning";
import { inSourceOrder } from "./sites";
import type { Line, Script, Site, SyntaxProblem } from "./tree";

interface Gathered {
  readonly source: Source;
  readonly lines: Line[];
  readonly sites: Site[];
  readonly problems: SyntaxProblem[];
}

/** Mending may parse so many characters and so many passes of the file; `afterwards`, lines at fault are just skipped. */
const BUDGET = { characters: 3_000_000, passes: 2, afterwards: 1_000_000 };
/** So many NULs in the kilobyte that starts with the first one mark binary data. */
const BINARY = /^(?:\0[^\0]*){3}/;

function brokenLine(source: Source, start: number, end: number, reason: string): Line {
  return {
    source,
    start,
    end,
    commands: [{ kind: "broken", source, start, end, reason }],
    features: [],
    recovered: true,
  };
}

function gather(gathered: Gathered, { lines, sites, problems }: Pick<Passage, "lines" | "sites" | "problems">): void {
  for (const line of lines) gathered.lines.push(line);
  for (const site of sites) gathered.sites.push(site);
  for (const problem of problems) gathered.problems.push(problem);
}

function dropFrom({ lines, sites, problems }: Gathered, offset: number): void {
  for (const spans of [lines, sites, problems]) spans.length = spans.findLastIndex(({ start }) => start < offset) + 1;
}

/** The failure is only that the input ends inside a here-doc, which took the `fi` or `)` with it. */
function isSwallowed({ faults, sites }: Failure, end: number): boolean {
  const swallows = sites.some(
    (site) => site.kind === "heredoc" && !site.redirect.terminator && site.redirect.body.end >= end,
  );
  return swallows && faults.every((fault) => isOpen(fault) || fault.at >= end);
}

/** The failure is only that the input ends before the compound commands on its last line are closed. */
function endsEarly(text: string, { start, faults }: Failure): boolean {
  return faults.every(({ at }) => at >= text.length) && skipBlankLines(text, lineEndOf(text, start)) >= text.length;
}

/** Takes a line as unbash made it, behind a `broken` command since no shell would run it. */
function keep(gathered: Gathered, draft: MendedText, failure: Failure): void {
  const { source, text } = draft;
  const { start, faults } = failure;
  const { message } = faults[0];
  const { line, sites } = readPassage(draft, start, text.length, true).failure ?? failure;
  const opener =
    failure.suspects.findLast(({ kind }) => kind === "unclosed")?.at ?? Math.min(faults[0].at, text.length);
  const commands = [...brokenLine(source, start, start, message).commands, ...line.commands];
  const problem = { source, start: opener, end: lineEndOf(text, opener), message };
  gather(gathered, { lines: [{ ...line, commands, recovered: true }], sites, problems: [problem] });
}

/** Gives up on a line, up to `end`. */
function skip(gathered: Gathered, { source, text }: MendedText, { start, faults }: Failure, end: number): void {
  const { at, message } = faults.find((fault) => fault.message === TOO_DEEP) ?? faults[0];
  const from = Math.max(start, lineStartOf(text, Math.min(at, end - 1)));
  gathered.lines.push(brokenLine(source, start, end, message));
  gathered.problems.push({ source, start: from, end: lineEndOf(text, from), message });
}

function readAll(gathered: Gathered, text: string, recovery: Recovery | undefined): void {
  let draft: MendedText = { source: gathered.source, text, blanks: [] };
  const budget: Allowance = { left: BUDGET.characters + BUDGET.passes * text.length };
  let passage = readPassage(draft, 0, text.length, false);
  for (;;) {
    gather(gathered, passage);
    const { failure } = passage;
    if (!failure) return;
    const deep = failure.faults.some(({ message }) => message === TOO_DEEP);
    if (!deep && (isSwallowed(failure, text.length) || (endsEarly(text, failure) && failure.sites.length > 0))) {
      return keep(gathered, draft, failure);
    }
    const mended = mend(draft, passage, failure, { recovery, budget });
    if (mended) {
      if (mended.from < failure.start) dropFrom(gathered, mended.from);
      gathered.problems.push(mended.problem);
      ({ draft, passage } = mended);
    } else if (!deep && failure.faults.every(({ at }) => at >= text.length)) return keep(gathered, draft, failure);
    else {
      const spent = budget.left < -BUDGET.afterwards;
      const next = spent ? text.length : restartAfter(draft.text, failure, { recovery, budget });
      skip(gathered, draft, failure, next);
      passage = readOn(draft, next, budget);
    }
  }
}

/** Where binary data starts: after the last `exit` at the top level before it, or else on its own line. */
function payloadOf(source: Source): { start: number; unreachable: boolean } | undefined {
  const { text } = source;
  const nul = text.indexOf("\0");
  if (nul < 0) return undefined;
  const start = lineStartOf(text, nul);
  const { lines } = readPassage({ source, text, blanks: [] }, 0, start, false);
  const last = lines.findLast(({ commands }) => commands.some(endsScript));
  if (last) return { start: Math.min(start, lineEndOf(text, last.end) + 1), unreachable: true };
  return BINARY.test(text.slice(nul, nul + 1024)) ? { start, unreachable: false } : undefined;
}

/** Flags each line that holds a NUL or follows one in a comment. */
function flagNuls(lines: Line[], text: string): void {
  let nul = text.indexOf("\0");
  for (const [index, line] of lines.entries()) {
    if (nul < 0) return;
    const end = lineEndOf(text, line.end);
    if (nul >= end) continue;
    lines[index] = { ...line, features: [...line.features, "nul"] };
    nul = text.indexOf("\0", end);
  }
}

function readScript(source: Source, whole: string, recovery: Recovery | undefined): Script {
  const gathered: Gathered = { source, lines: [], sites: [], problems: [] };
  const { lines, sites, problems } = gathered;
  const payload = payloadOf(source);
  const text = payload ? whole.slice(0, payload.start) : whole;
  readAll(gathered, text, recovery);
  flagNuls(lines, text);
  if (payload) {
    const { start } = payload;
    const message = "binary data";
    lines.push(brokenLine(source, start, source.text.length, message));
    if (!payload.unreachable) problems.push({ source, start, end: lineEndOf(source.text, start), message });
  }
  return { source, lines, sites: inSourceOrder(sites), problems: problems.sort((a, b) => a.start - b.start) };
}

/** Never throws. Without `recovery` it gets past most errors all the same, but finds less on the lines at fault. */
export function parseScript(source: Source, recovery?: Recovery): Script {
  return readWithTests(source.text, (text) => readScript(source, text, recovery));
}
