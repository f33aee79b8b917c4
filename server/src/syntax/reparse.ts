import type { Source } from "../bytes/source";
import { readStretch } from "./lines";
import { inSourceOrder } from "./sites";
import type { Line, Script, Site } from "./tree";

// After an edit, the top-level lines before it keep their nodes.

export interface Kept {
  readonly lines: readonly Line[];
  readonly sites: readonly Site[];
  /** Where the next line starts. */
  readonly end: number;
}

const BLOCK = 1024;

function sharedLength(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  while (length + BLOCK <= most && a.slice(length, length + BLOCK) === b.slice(length, length + BLOCK)) length += BLOCK;
  while (length < most && a[length] === b[length]) length++;
  return length;
}

/** The start of a script that reads the same in a new text. */
export function keptIn(text: string, { source, lines, sites, problems }: Script): Kept | undefined {
  // A NUL changes how the lines around it are read.
  if (text.includes("\0") || source.text.includes("\0")) return undefined;
  const unchanged = Math.min(sharedLength(text, source.text), problems[0]?.start ?? Infinity);
  const sound = lines.findIndex(({ recovered }) => recovered);
  const count = lines.findLastIndex(({ start }, index) => start <= unchanged && (sound < 0 || index <= sound));
  const end = lines[count]?.start;
  if (end === undefined || count === 0) return undefined;
  return { lines: lines.slice(0, count), sites: sites.filter(({ start }) => start < end), end };
}

/** Parses only what follows the kept lines. `undefined` if that has a fault, since mending may reach further back. */
export function parseRest(source: Source, kept: Kept): Script | undefined {
  const { text } = source;
  const { lines, sites, problems, failure } = readStretch({ source, text, holes: [] }, kept.end, text.length, false);
  if (failure ?? problems.length > 0) return undefined;
  return { source, lines: kept.lines.concat(lines), sites: kept.sites.concat(inSourceOrder([...sites])), problems };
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
