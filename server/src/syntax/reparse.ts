import type { Source } from "../bytes/source";
import { readPassage } from "./lines";
import { move } from "./moving";
import { inSourceOrder } from "./sites";
import type { Line, Script, Site } from "./tree";

// After an edit, the top-level lines before and after it keep their nodes.

interface Nodes {
  readonly lines: readonly Line[];
  readonly sites: readonly Site[];
}

export interface Kept extends Nodes {
  /** Where the next line starts. */
  readonly end: number;
  /** The lines after the edit, at their old offsets, and how far the edit has moved them. */
  readonly after: Nodes & { readonly by: number };
}

const BLOCK = 1024;

function sharedLength(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  while (length + BLOCK <= most && a.slice(length, length + BLOCK) === b.slice(length, length + BLOCK)) length += BLOCK;
  while (length < most && a[length] === b[length]) length++;
  return length;
}

function sharedEndLength(a: string, b: string, most: number): number {
  const block = (text: string, length: number): string =>
    text.slice(text.length - length - BLOCK, text.length - length);
  let length = 0;
  while (length + BLOCK <= most && block(a, length) === block(b, length)) length += BLOCK;
  while (length < most && a[a.length - 1 - length] === b[b.length - 1 - length]) length++;
  return length;
}

function linesAfter(text: string, { source, lines, sites, problems }: Script, end: number): Kept["after"] {
  const by = text.length - source.text.length;
  const from = source.text.length - sharedEndLength(text, source.text, Math.min(text.length, source.text.length) - end);
  // What follows a fault has been read with guesses.
  const isSound = problems.length === 0 && !lines.some(({ recovered }) => recovered);
  const after = isSound ? lines.filter(({ start }) => start > from) : [];
  const first = after[0]?.start ?? Infinity;
  return { lines: after, sites: sites.filter(({ start }) => start >= first), by };
}

/** The start and the end of a script, as far as they read the same in a new text. */
export function keptIn(text: string, script: Script): Kept | undefined {
  const { source, lines, sites, problems } = script;
  // A NUL changes how the lines around it are read.
  if (text.includes("\0") || source.text.includes("\0")) return undefined;
  const unchanged = Math.min(sharedLength(text, source.text), problems[0]?.start ?? Infinity);
  const sound = lines.findIndex(({ recovered }) => recovered);
  const last = lines.findLastIndex(({ start }, index) => start <= unchanged && (sound < 0 || index <= sound));
  const count = Math.max(last, 0);
  const end = count === 0 ? 0 : (lines[count]?.start ?? 0);
  const after = linesAfter(text, script, end);
  if (count === 0 && after.lines.length === 0) return undefined;
  return { lines: lines.slice(0, count), sites: sites.filter(({ start }) => start < end), end, after };
}

function parseSound(source: Source, text: string, from: number): Nodes | undefined {
  const { lines, sites, problems, failure } = readPassage({ source, text, blanks: [] }, from, text.length, false);
  return (failure ?? problems.length > 0) ? undefined : { lines, sites: inSourceOrder([...sites]) };
}

/** Parses up to the lines after the edit, and adds them. `undefined` if the edit has drawn them into another line. */
function parseBetween(source: Source, { end, after }: Kept): Nodes | undefined {
  const [first] = after.lines;
  if (!first) return undefined;
  const to = first.start + after.by;
  // A command in their place shows whether a line still starts there.
  const between = parseSound(source, `${source.text.slice(0, to)}:\n`, end);
  if (between?.lines.at(-1)?.start !== to) return undefined;
  move(after.lines, after.sites, after.by);
  return { lines: between.lines.slice(0, -1).concat(after.lines), sites: between.sites.concat(after.sites) };
}

/** Parses only what is not kept. `undefined` if that has a fault, since mending may reach further back. */
export function parseRest(source: Source, kept: Kept): Script | undefined {
  const rest = parseBetween(source, kept) ?? parseSound(source, source.text, kept.end);
  return rest && { source, lines: kept.lines.concat(rest.lines), sites: kept.sites.concat(rest.sites), problems: [] };
}

/** Puts the kept nodes in the place of their equals in a whole new parse. */
export function withKept(script: Script, { lines, sites, end }: Kept): Script {
  const isSame = (line: Line, index: number): boolean => {
    const other = script.lines[index];
    return other?.start === line.start && other.end === line.end && !other.recovered;
  };
  if (!lines.every(isSame) || (script.problems[0]?.start ?? end) < end) return script;
  return {
    ...script,
    lines: lines.concat(script.lines.slice(lines.length)),
    sites: sites.concat(script.sites.filter(({ start }) => start >= end)),
  };
}
