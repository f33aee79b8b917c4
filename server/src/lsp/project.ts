import { parseProjectFile, PROJECT_FILE_NAME, type ProjectFile, type Source, unreadableProjectFile } from "../analysis";
import { excludedBy } from "../files/exclude";
import { foldersAbove, pathOf, uriOfPath } from "./uris";
import type { Workspace } from "./workspace";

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

export function findProject(
  script: string,
  { read, whyUnreadable }: Pick<Workspace, "read" | "whyUnreadable">,
): Project | undefined {
  for (const uri of projectCandidates(script)) {
    const source = read(uri);
    const cause = source ? undefined : whyUnreadable(uri);
    if (cause) return { ...unreadableProjectFile(cause), uri, source: { text: "" }, excludesScript: false };
    if (!source) continue;
    const file = parseProjectFile(source.text);
    const folder = pathOf(uri)?.slice(0, -PROJECT_FILE_NAME.length) ?? "";
    const excludesScript = excludedBy(file.exclude)(pathOf(script)?.slice(folder.length) ?? "");
    return { ...file, uri, source, excludesScript };
  }
  return undefined;
}
