import { closeSync, type Dirent, existsSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isShellScript } from "../analysis";
import { type Patterns, patternsOf } from "../files/exclude";
import { pathBelow } from "../files/project";
import { readSourced } from "../files/script";
import { fileInput, type Input, STANDARD_INPUT } from "./input";
import { projectOf } from "./settings";
import { note } from "./terminal";

const NEVER_ENTERED: ReadonlySet<string> = new Set([".git", ".hg", ".svn", "node_modules"]);
/** As much of a shebang as Linux reads. */
const FIRST_LINE_BYTES = 256;

/** The .gitignore files that speak of a folder, outermost first. */
type Ignores = readonly Patterns[];

const isRepository = (folder: string): boolean => existsSync(join(folder, ".git"));

function withIgnoresOf(folder: string, outer: Ignores): Ignores {
  const file = readSourced(join(folder, ".gitignore"));
  const inherited = isRepository(folder) ? [] : outer;
  if (!file) return inherited;
  const patterns = patternsOf(file.text);
  return [...inherited, (path, isFolder) => patterns(pathBelow(folder, path), isFolder)];
}

/** Those between a folder and the top of its repository; `undefined` outside a repository. */
function ignoresAbove(folder: string): Ignores | undefined {
  if (isRepository(folder)) return [];
  const parent = dirname(folder);
  const outer = parent === folder ? undefined : ignoresAbove(parent);
  return outer && withIgnoresOf(parent, outer);
}

function isIgnored(path: string, isFolder: boolean, ignores: Ignores): boolean {
  return ignores.map((patterns) => patterns(path, isFolder)).findLast((verdict) => verdict !== undefined) ?? false;
}

/** Empty for a file that cannot be read, which its name alone then decides. */
export function firstLineOf(path: string): string {
  const start = Buffer.alloc(FIRST_LINE_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return start.toString("utf8", 0, readSync(descriptor, start)).split("\n", 1).join("");
  } catch {
    return "";
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Links are not followed, so `fix` stays inside the folder that it was given. */
function* scriptsIn(folder: string, outer: Ignores): Generator<Input> {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    return yield { ...fileInput(folder), read: () => Promise.reject(error) };
  }
  const ignores = withIgnoresOf(folder, outer);
  const project = projectOf(folder);
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = join(folder, entry.name);
    const isFolder = entry.isDirectory();
    if (isFolder ? NEVER_ENTERED.has(entry.name) : !entry.isFile()) continue;
    if (isIgnored(path, isFolder, ignores) || project?.excludes(path, isFolder)) continue;
    if (isFolder) yield* scriptsIn(path, ignores);
    else if (isShellScript(entry.name, firstLineOf(path))) yield fileInput(path === STANDARD_INPUT ? "./-" : path);
  }
}

function isFolder(path: string): boolean {
  try {
    return path !== STANDARD_INPUT && statSync(path).isDirectory();
  } catch {
    // Reading it as a file will name the cause.
    return false;
  }
}

/** Each file as it is named, and the scripts below each folder, sorted by name. */
export function inputsOf(paths: readonly string[]): Input[] {
  return paths.flatMap((path) => {
    if (!isFolder(path)) return [fileInput(path)];
    // A folder that is asked for by name is walked even if git ignores it.
    const above = ignoresAbove(resolve(path)) ?? [];
    const inputs = [...scriptsIn(path, isIgnored(path, true, above) ? [] : above)];
    if (inputs.length === 0) note(`${path}: no shell script found`);
    return inputs;
  });
}
