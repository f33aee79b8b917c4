import { parseProjectFile, PROJECT_FILE_NAME, type ProjectFile, type Source } from "../analysis";
import { excludedBy } from "../files/exclude";
import { foldersAbove, pathOf, uriOfPath } from "./uris";

export interface Project extends ProjectFile {
  readonly uri: string;
  readonly source: Source;
  /** `exclude` covers the script for which it was found. */
  readonly excludesScript: boolean;
}

/** Where a script's project file may be, nearest first. */
export function projectCandidates(script: string): string[] {
  return foldersAbove(pathOf(script) ?? "").flatMap((folder) => uriOfPath(script, folder + PROJECT_FILE_NAME) ?? []);
}

export function findProject(script: string, read: (uri: string) => Source | undefined): Project | undefined {
  for (const uri of projectCandidates(script)) {
    const source = read(uri);
    if (!source) continue;
    const file = parseProjectFile(source.text);
    const folder = pathOf(uri)?.slice(0, -PROJECT_FILE_NAME.length) ?? "";
    const excludesScript = excludedBy(file.exclude)(pathOf(script)?.slice(folder.length) ?? "");
    return { ...file, uri, source, excludesScript };
  }
  return undefined;
}
