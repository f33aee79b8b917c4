import ignore from "ignore";

// Paths here are relative to the patterns' folder, with forward slashes. The browser's server uses this file too.

/** `true`: ignored. `false`: brought back by a `!` pattern. `undefined`: no pattern speaks of it. */
export type Patterns = (path: string, isFolder?: boolean) => boolean | undefined;

/** Patterns in the form of .gitignore. */
export function patternsOf(lines: string | readonly string[]): Patterns {
  const patterns = ignore({ ignorecase: false }).add(lines);
  return (path, isFolder = false) => {
    if (!ignore.isPathValid(path)) return undefined;
    const { ignored, unignored } = patterns.test(isFolder ? `${path}/` : path);
    return ignored || (unignored ? false : undefined);
  };
}

/** A project file's `exclude`. It reads as .gitignore does, and also takes a leading `./`. */
export function excludedBy(globs: readonly string[]): (path: string, isFolder?: boolean) => boolean {
  const patterns = patternsOf(globs.map((glob) => glob.replace(/^(!?)\.\//, "$1/")));
  return (path, isFolder) => patterns(path, isFolder) === true;
}
