import { relative } from "node:path";
import type { Settings } from "../analysis";
import { findProject, type Project } from "../files/project";
import type { Input } from "./input";
import { complain, note } from "./terminal";

const projectsByFolder = new Map<string, Project | undefined>();
const reported = new Set<Project>();

/** Each project file's mistakes are reported once in a run. */
export function projectOf(folder: string): Project | undefined {
  const project = findProject(folder, projectsByFolder);
  if (!project || reported.has(project)) return project;
  reported.add(project);
  for (const { message } of project.problems) complain(`${relative(".", project.path)}: ${message}`);
  return project;
}

export function isExcluded({ path, folder }: Input): boolean {
  return path !== undefined && projectOf(folder)?.excludes(path) === true;
}

/** Also for a file that is named, since a pre-commit hook names every one. It says so. */
export function skipsExcluded(input: Input): boolean {
  const project = projectOf(input.folder);
  if (!project || !isExcluded(input)) return false;
  note(`${input.name}: skipped, since ${relative(".", project.path)} excludes it`);
  return true;
}

/** The flags win over the project file. */
export function settingsFor({ folder }: Input, flags: Settings): Settings {
  const project = projectOf(folder);
  return { ...flags, preset: flags.preset ?? project?.preset, rules: project?.rules, defaultShell: project?.shell };
}
