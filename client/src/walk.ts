import { type CancellationToken, FileType, Uri, workspace } from "vscode";
import { type Ignores, isIgnored, NEVER_ENTERED, patternsOf } from "../../server/src/files/exclude";

// The search of a folder takes the files that the command line's does: it honours .gitignore and follows no link.

const entriesOf = (folder: Uri): Thenable<[string, FileType][]> =>
  workspace.fs.readDirectory(folder).then(undefined, () => []);

async function withIgnoresOf(folder: Uri, entries: readonly [string, FileType][], outer: Ignores): Promise<Ignores> {
  const has = (wanted: string): boolean => entries.some(([name]) => name === wanted);
  const inherited = has(".git") ? [] : outer;
  const file = Uri.joinPath(folder, ".gitignore");
  const bytes = has(".gitignore") && (await workspace.fs.readFile(file).then(undefined, () => undefined));
  if (!bytes) return inherited;
  const patterns = patternsOf(new TextDecoder().decode(bytes));
  const start = file.path.length - ".gitignore".length;
  return [...inherited, (path, isFolder) => patterns(path.slice(start), isFolder)];
}

/** Those between a folder and the top of the workspace. */
async function ignoresAbove(folder: Uri): Promise<Ignores> {
  const top = workspace.getWorkspaceFolder(folder)?.uri;
  const parent = Uri.joinPath(folder, "..");
  if (!top || parent.path === folder.path || parent.path.length < top.path.length) return [];
  return withIgnoresOf(parent, await entriesOf(parent), await ignoresAbove(parent));
}

async function filesIn(folder: Uri, outer: Ignores, token: CancellationToken): Promise<Uri[]> {
  const entries = token.isCancellationRequested ? [] : await entriesOf(folder);
  const ignores = await withIgnoresOf(folder, entries, outer);
  const files: Uri[][] = [];
  for (const [name, type] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) {
    const uri = Uri.joinPath(folder, name);
    const isFolder = type === FileType.Directory;
    if ((isFolder ? NEVER_ENTERED.has(name) : type !== FileType.File) || isIgnored(uri.path, isFolder, ignores))
      continue;
    files.push(isFolder ? await filesIn(uri, ignores, token) : [uri]);
  }
  return files.flat();
}

/** Sorted by name. A folder that is asked for is searched even if git ignores it. */
export async function filesBelow(folder: Uri, token: CancellationToken): Promise<Uri[]> {
  const above = await ignoresAbove(folder);
  return filesIn(folder, isIgnored(folder.path, true, above) ? [] : above, token);
}
