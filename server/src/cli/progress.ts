import { printable } from "../analysis";

const QUIET_MS = 1000;
const ERASE_LINE = "\r\x1b[K";

let isShown = false;

export function clearProgress(): void {
  if (isShown) process.stderr.write(ERASE_LINE);
  isShown = false;
}

/** One line that rewrites itself: only on a terminal, and only once the run has proved long. */
function show(counter: string, name: string): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb" || performance.now() < QUIET_MS) return;
  // A line that wraps cannot be erased, and a character may be two columns wide.
  const room = Math.max(((process.stderr.columns || 80) - counter.length) >> 1, 1);
  process.stderr.write(ERASE_LINE + counter + Array.from(printable(name)).slice(-room).join(""));
  isShown = true;
}

export function showProgress(index: number, count: number, name: string): void {
  show(`${index + 1}/${count} `, name);
}

export function showSearch(folder: string): void {
  show("searching ", folder);
}
