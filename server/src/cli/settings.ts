import { relative } from "node:path";
import type { HostId, Settings } from "../analysis";
import { findProject, type Project } from "../files/project";
import type { Input } from "./input";
import { complain } from "./terminal";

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

/** The project files that this run has met. */
export function projectsMet(): readonly Project[] {
  return [...reported];
}

/** Why the project file keeps a file out of the run. Also for one that is named, since a pre-commit hook names all. */
export function whyLeftOut({ path, folder }: Input, host: HostId | undefined): string | undefined {
  const project = projectOf(folder);
  if (!project) return undefined;
  const file = relative(".", project.path);
  if (path !== undefined && project.excludes(path)) return `${file} excludes it`;
  return host && project.hosts[host] === false ? `${file} turns the host "${host}" off` : undefined;
}

/** The flags win over the project file. */
export function settingsFor({ folder }: Input, flags: Settings): Settings {
  const { preset, rules, shell, hosts } = projectOf(folder) ?? {};
  return { ...flags, preset: flags.preset ?? preset, rules, hosts, defaultShell: shell, defaultShellFrom: "project" };
}
