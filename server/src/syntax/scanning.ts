// Steps through text by offset.

const BLANKS = /(?:[ \t]+|\\\n)*/y;
const BLANK_LINES = /(?:[ \t\n]+|\\\n|#[^\n]*)*/y;

function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

export function skipBlanks(text: string, from: number): number {
  return skip(BLANKS, text, from);
}

/** Skips comments and newlines too. */
export function skipBlankLines(text: string, from: number): number {
  return skip(BLANK_LINES, text, from);
}

export function matchesAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

export function lineStartOf(text: string, at: number): number {
  return at <= 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;
}

export function lineEndOf(text: string, at: number): number {
  const end = text.indexOf("\n", at);
  return end < 0 ? text.length : end;
}
