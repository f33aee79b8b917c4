import ignore from "ignore";

// Paths here are relative to the patterns' folder, with forward slashes. The browser's server and the extension use this file too.

/** `true`: ignored. `false`: brought back by a `!` pattern. `undefined`: no pattern speaks of it. */
export type Patterns = (path: string, isFolder?: boolean) => boolean | undefined;

/** macOS may store é as e and an accent, where a keyboard types one character. */
const composed = (text: string): string => text.normalize("NFC");

/** Patterns in the form of .gitignore. */
export function patternsOf(lines: string | readonly string[]): Patterns {
  const patterns = ignore({ ignorecase: false }).add(typeof lines === "string" ? composed(lines) : lines.map(composed));
  return (path, isFolder = false) => {
    if (!ignore.isPathValid(path)) return undefined;
    const { ignored, unignored } = patterns.test(composed(isFolder ? `${path}/` : path));
    return ignored || (unignored ? false : undefined);
  };
}

/** A project file's `exclude`. It reads as .gitignore does, and also takes a leading `./`. */
export function excludedBy(globs: readonly string[]): (path: string, isFolder?: boolean) => boolean {
  const patterns = patternsOf(globs.map((glob) => glob.replace(/^(!?)\.\//, "$1/")));
  return (path, isFolder) => patterns(path, isFolder) === true;
}

export const NEVER_ENTERED: ReadonlySet<string> = new Set([".git", ".hg", ".svn", "node_modules"]);

/** The .gitignore files that speak of a folder, outermost first. Each has been made to take a whole path. */
export type Ignores = readonly Patterns[];

export function isIgnored(path: string, isFolder: boolean, ignores: Ignores): boolean {
  return ignores.map((patterns) => patterns(path, isFolder)).findLast((verdict) => verdict !== undefined) ?? false;
}
