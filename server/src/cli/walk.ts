import {
  closeSync,
  type Dirent,
  existsSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { type HostId, hostOf, isShellScript, mayBeHost } from "../analysis";
import { type Ignores, isIgnored, NEVER_ENTERED, patternsOf } from "../files/exclude";
import { pathBelow } from "../files/project";
import { readSourced, sourcePath } from "../files/script";
import { fileInput, type Input, STANDARD_INPUT } from "./input";
import { clearProgress, showSearch } from "./progress";
import { projectOf, whyLeftOut } from "./settings";
import { note } from "./terminal";

/** As much of a shebang as Linux reads. */
const FIRST_LINE_BYTES = 256;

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

/** Only a YAML file is told by more than its name and first line. */
function hostAt(path: string, firstLine: string): HostId | undefined {
  const start = { text: firstLine, path: sourcePath(path) };
  return hostOf(start) ?? (mayBeHost(start.path) ? hostOf(readSourced(path) ?? start) : undefined);
}

/** Whether a search takes this file: a script, or a host that is not turned off. */
function holdsShell(path: string): boolean {
  const firstLine = firstLineOf(path);
  const host = hostAt(path, firstLine);
  return host ? projectOf(dirname(path))?.hosts[host] !== false : isShellScript(basename(path), firstLine);
}

/** Links are not followed, so `fix` stays inside the folder that it was given. `passedOver` gets the reasons for what is left out. */
function* scriptsIn(folder: string, outer: Ignores, passedOver: Set<string>): Generator<Input> {
  showSearch(folder);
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
    if (isIgnored(path, isFolder, ignores)) passedOver.add("git ignores");
    else if (project?.excludes(path, isFolder)) passedOver.add(`${relative(".", project.path)} excludes`);
    else if (isFolder) yield* scriptsIn(path, ignores, passedOver);
    else if (holdsShell(path)) yield fileInput(path === STANDARD_INPUT ? "./-" : path);
  }
}

/** `undefined` for a path that cannot be looked at. Reading it as a file will name the cause. */
function statsOf(path: string): Stats | undefined {
  try {
    return path === STANDARD_INPUT ? undefined : statSync(path);
  } catch {
    return undefined;
  }
}

function scriptsBelow(folder: string): Input[] {
  // A folder that is asked for by name is walked even if git ignores it.
  const above = ignoresAbove(resolve(folder)) ?? [];
  const passedOver = new Set<string>();
  const inputs = [...scriptsIn(folder, isIgnored(folder, true, above) ? [] : above, passedOver)];
  clearProgress();
  const outside = passedOver.size > 0 ? ` outside what ${[...passedOver].join(" or ")}` : "";
  if (inputs.length === 0) note(`${folder}: no shell script found${outside}`);
  return inputs;
}

/** A file that the project file keeps out of the run stays in the list, with the reason, so that it can be reported. */
export interface Listed extends Input {
  readonly leftOut?: string | undefined;
}

async function namedInput(name: string, isFile: boolean, stdinFilename?: string): Promise<Listed> {
  const input = fileInput(name, stdinFilename);
  const piped = input.isPiped ? await input.read().catch(() => undefined) : undefined;
  const host = isFile ? hostAt(name, firstLineOf(name)) : piped && hostOf(piped);
  return { ...input, leftOut: whyLeftOut(input, host) };
}

/** The same for each way to a file, but not for its hard links, which may have other names and project files. */
function identityOf({ name, isPiped }: Input): string {
  try {
    return isPiped ? STANDARD_INPUT : realpathSync.native(name);
  } catch {
    return resolve(name);
  }
}

export interface PathOptions {
  readonly stdinFilename?: string;
  readonly ignoreUnknown?: boolean;
}

/** Each file as it is named, and the scripts below each folder, sorted by name. One that is reached twice is there once. */
export async function inputsOf(paths: readonly string[], options: PathOptions): Promise<Listed[]> {
  const inputs = new Map<string, Listed>();
  for (const path of paths) {
    const stats = statsOf(path);
    const isFile = stats?.isFile() === true;
    if (isFile && options.ignoreUnknown && !holdsShell(path)) continue;
    for (const input of stats?.isDirectory()
      ? scriptsBelow(path)
      : [await namedInput(path, isFile, options.stdinFilename)]) {
      const identity = identityOf(input);
      if (!inputs.has(identity)) inputs.set(identity, input);
    }
  }
  return [...inputs.values()];
}
