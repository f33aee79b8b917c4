import type * as Bash from "unbash";
import { parse } from "unbash";
import type { Source } from "../bytes/source";
import { lowerScript, lowerStatement } from "./commands";
import { type TextFrame, shiftedFrame } from "./frame";
import { type Fault, faultsOf, type Blanked, type Reading, type Suspect, TOO_DEEP, trimmed } from "./reading";
import { lineEndOf, lineStartOf, matchesAt, skipBlankLines } from "./scanning";
import type { Command, Line, Site, SyntaxProblem } from "./tree";

/** A script's text as it is being read: the file, less the lines that were blanked to get past errors. */
export interface MendedText {
  readonly source: Source;
  readonly text: string;
  readonly blanks: readonly Blanked[];
}

/** A line that holds a syntax error. */
export interface Failure {
  readonly start: number;
  /** By position; at least one. */
  readonly faults: readonly [Fault, ...Fault[]];
  readonly suspects: readonly Suspect[];
  /** What unbash made of it regardless. */
  readonly line: Line;
  readonly sites: readonly Site[];
}

/** The sound lines from some offset on, up to the first that is not. */
export interface Passage {
  readonly lines: readonly Line[];
  readonly sites: readonly Site[];
  /** Statements that nest too deeply. */
  readonly problems: readonly SyntaxProblem[];
  /** Quotes in those lines that seem to have run on, each with the start of its line. */
  readonly runaways: readonly { readonly suspect: Suspect; readonly start: number }[];
  readonly failure: Failure | undefined;
}

const SAME_LINE = /(?:[ \t;]|\\\n)*[^ \t;\\\n#]|(?:[ \t;]|\\\n)*\\[^\n]/y;

function newReading({ source, blanks }: MendedText, recovered: boolean): Reading {
  return {
    source,
    features: new Set(),
    sites: [],
    faults: [],
    suspects: [],
    recovered,
    nested: lowerScript,
    blanks,
    depth: 0,
    backticks: 0,
    substitutions: 0,
    documentsEnd: 0,
  };
}

function reasonFor(error: unknown): string {
  return error instanceof RangeError ? TOO_DEEP : `the parser failed: ${String(error)}`;
}

/** unbash keeps a stack of its own for the worst nesting, but nothing that it throws may reach our callers. */
function parseSafely(text: string): Bash.ParsedScript {
  try {
    return parse(text);
  } catch (error) {
    return {
      type: "Script",
      pos: 0,
      end: text.length,
      shebang: undefined,
      commands: [],
      errors: [{ message: reasonFor(error), pos: 0 }],
    };
  }
}

function lowerSafely(reading: Reading, frame: TextFrame, statement: Bash.Statement): Command {
  const { source, faults, sites } = reading;
  const start = statement.pos + frame.shift;
  const known = sites.length;
  try {
    return lowerStatement(reading, frame, statement);
  } catch (error) {
    const reason = reasonFor(error);
    faults.push({ at: start, message: reason });
    sites.length = known;
    return { kind: "broken", source, start, end: Math.max(start, statement.end + frame.shift), reason };
  }
}

function lineOf(reading: Reading, start: number, commands: readonly Command[]): Line {
  const { source, features, recovered, documentsEnd } = reading;
  const end = Math.max(commands.at(-1)?.end ?? start, documentsEnd);
  return { source, start, end, commands, features: trimmed([...features]), recovered };
}

function failureOf(reading: Reading, line: Line, faults: Fault[]): Failure | undefined {
  const [first, ...others] = faults.sort((a, b) => a.at - b.at);
  return (
    first && { start: line.start, faults: [first, ...others], suspects: reading.suspects, line, sites: reading.sites }
  );
}

/** The statements from `index` on that the shell parses in one go. */
function statementsOfLine(text: string, statements: readonly Bash.Statement[], index: number): Bash.Statement[] {
  const line: Bash.Statement[] = [];
  for (let next = statements[index]; next; next = statements[index + line.length]) {
    const last = line.at(-1);
    if (last && !matchesAt(SAME_LINE, text, last.end)) break;
    line.push(next);
  }
  return line;
}

/** Whether a fault that unbash reported after a line's last statement, and before any next one, is that line's. */
function owns(text: string, line: Line, { at, message }: Fault): boolean {
  return at <= line.end || message.startsWith("expected") || !/(?<!\\)\n/.test(text.slice(line.end, at));
}

export function readPassage(draft: MendedText, from: number, to: number, afterError: boolean): Passage {
  const { source, text } = draft;
  const frame = shiftedFrame(text.slice(from, to), from);
  const script = parseSafely(frame.text);
  const outside = newReading(draft, true);
  faultsOf(outside, frame, script);
  const reported = outside.faults.reverse();
  const lines: Line[] = [];
  const sites: Site[] = [];
  const problems: SyntaxProblem[] = [];
  const runaways: Passage["runaways"][number][] = [];
  let recovered = afterError;
  for (let index = 0; index < script.commands.length;) {
    const statements = statementsOfLine(frame.text, script.commands, index);
    const start = from + (statements[0]?.pos ?? 0);
    if ((reported.at(-1)?.at ?? Infinity) < start) break;
    index += statements.length;
    const next = from + (script.commands[index]?.pos ?? Infinity);
    const reading = newReading(draft, recovered);
    const line = lineOf(
      reading,
      start,
      statements.map((statement) => lowerSafely(reading, frame, statement)),
    );
    for (let last = reported.at(-1); last && last.at < next && owns(text, line, last); last = reported.at(-1)) {
      reading.faults.push(last);
      reported.pop();
    }
    const { faults } = reading;
    if (faults.length === 0) {
      lines.push(line);
      for (const site of reading.sites) sites.push(site);
      for (const suspect of reading.suspects) if (suspect.kind === "runaway") runaways.push({ suspect, start });
    } else if (faults.some(({ message }) => message === TOO_DEEP) && line.end < to && !faults.some(isOpen)) {
      const { end } = line;
      lines.push({ ...line, commands: [{ kind: "broken", source, start, end, reason: TOO_DEEP }], recovered: true });
      problems.push({ source, start, end, message: TOO_DEEP });
      recovered = true;
    } else return { lines, sites, problems, runaways, failure: failureOf(reading, line, faults) };
  }
  const start = Math.max(from, lines.at(-1)?.end ?? 0, lineStartOf(text, reported.at(-1)?.at ?? 0));
  return { lines, sites, problems, runaways, failure: failureOf(outside, lineOf(outside, start, []), reported) };
}

/** What getting past errors may still spend, in characters parsed. */
export interface Allowance {
  left: number;
}

const FIRST_WINDOW = 64;

/** Reads on after an error, through growing windows, so that the cost is in step with the way to the next one. */
export function readOn(draft: MendedText, from: number, budget: Allowance): Passage {
  const { text } = draft;
  for (let window = FIRST_WINDOW; ; window *= 8) {
    const to =
      from + window * 4 > text.length ? text.length : Math.min(text.length, lineEndOf(text, from + window) + 1);
    const passage = readPassage(draft, from, to, true);
    budget.left -= to - from;
    const owesNothingToTheCut = passage.failure?.faults.every(
      (fault) => !isOpen(fault) && skipBlankLines(text, fault.at) < to,
    );
    if (to === text.length || owesNothingToTheCut) return passage;
  }
}

/** The fault is a quote or bracket that runs on to the end of the input. */
export function isOpen({ message }: Fault): boolean {
  return message.startsWith("unterminated");
}
