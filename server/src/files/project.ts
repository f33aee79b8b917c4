import { lstatSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { decodeUtf8, parseProjectFile, PROJECT_FILE_NAME, type ProjectFile, unreadableProjectFile } from "../analysis";
import { causeOf } from "./cause";
import { excludedBy } from "./exclude";
import { readRegularFile } from "./script";

export interface Project extends ProjectFile {
  /** Of the project file; absolute. */
  readonly path: string;
  /** Whether `exclude` covers a file or folder. Its patterns read as those of .gitignore do. */
  readonly excludes: (path: string, isFolder?: boolean) => boolean;
}

/** A path as patterns in `folder` see it. */
export function pathBelow(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** A link that leads nowhere is there too: the settings behind it must not be lost in silence. */
function isThere(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** `undefined` if the file can be read, or is not there. */
export function whyUnreadable(path: string): string | undefined {
  try {
    return void (isThere(path) && readRegularFile(path));
  } catch (error) {
    return causeOf(error);
  }
}

function readProjectFile(path: string): ProjectFile {
  try {
    return parseProjectFile(decodeUtf8(readRegularFile(path)));
  } catch (error) {
    return unreadableProjectFile(causeOf(error));
  }
}

function readProject(path: string): Project {
  const file = readProjectFile(path);
  const excludes = excludedBy(file.exclude);
  return { ...file, path, excludes: (other, isFolder) => excludes(pathBelow(dirname(path), other), isFolder) };
}

/** The nearest project file in `folder` or above it. Never throws. `known` keeps the answers for a run. */
export function findProject(folder: string, known = new Map<string, Project | undefined>()): Project | undefined {
  const here = resolve(folder);
  if (known.has(here)) return known.get(here);
  const path = join(here, PROJECT_FILE_NAME);
  const parent = dirname(here);
  let project: Project | undefined;
  if (isThere(path)) project = readProject(path);
  else if (parent !== here) project = findProject(parent, known);
  known.set(here, project);
  return project;
}
