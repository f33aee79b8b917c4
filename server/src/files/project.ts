import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import ignore from "ignore";
import { parseProjectFile, PROJECT_FILE_NAME, type ProjectFile } from "../analysis";
import { causeOf } from "./cause";
import { readScript } from "./script";

export interface Project extends ProjectFile {
  /** Of the project file; absolute. */
  readonly path: string;
  /** Whether `exclude` covers a file or folder. Its patterns read as those of .gitignore do. */
  readonly excludes: (path: string, isFolder?: boolean) => boolean;
}

/** `true`: ignored. `false`: brought back by a `!` pattern. `undefined`: no pattern speaks of it. */
export type Patterns = (path: string, isFolder?: boolean) => boolean | undefined;

/** Patterns in the form of .gitignore, for the paths below `folder`. */
export function patternsIn(folder: string, lines: string | readonly string[]): Patterns {
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true }).add(lines);
  return (path, isFolder = false) => {
    const below = relative(folder, path).replaceAll(sep, "/");
    if (below === "" || `${below}/`.startsWith("../") || isAbsolute(below)) return undefined;
    const { ignored, unignored } = patterns.test(isFolder ? `${below}/` : below);
    return ignored || (unignored ? false : undefined);
  };
}

function readProjectFile(path: string): ProjectFile {
  try {
    return parseProjectFile(readScript(path).text);
  } catch (error) {
    return { ...parseProjectFile(""), problems: [{ message: causeOf(error), start: 0, end: 0 }] };
  }
}

function readProject(path: string): Project {
  const file = readProjectFile(path);
  const patterns = patternsIn(
    dirname(path),
    file.exclude.map((glob) => glob.replace(/^(!?)\.\//, "$1/")),
  );
  return { ...file, path, excludes: (other, isFolder) => patterns(other, isFolder) === true };
}

/** The nearest project file in `folder` or above it. Never throws. `known` keeps the answers for a run. */
export function findProject(folder: string, known = new Map<string, Project | undefined>()): Project | undefined {
  const here = resolve(folder);
  if (known.has(here)) return known.get(here);
  const path = join(here, PROJECT_FILE_NAME);
  const parent = dirname(here);
  let project: Project | undefined;
  if (existsSync(path)) project = readProject(path);
  else if (parent !== here) project = findProject(parent, known);
  known.set(here, project);
  return project;
}
