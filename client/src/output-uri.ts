import { Uri, window } from "vscode";
import type { ShellName } from "../../server/src/analysis";

export const OUTPUT_SCHEME = "shellbytes-output";

/** What one view is of. Its URI holds all of this. */
export interface View {
  readonly script: Uri;
  /** For one side of a comparison: its shell, and the other side's. */
  readonly shells?: readonly [ShellName, ShellName] | undefined;
  /** For a file that the script writes: its key and its path. */
  readonly file?: { readonly key: string; readonly title: string } | undefined;
}

export function fileNameOf({ path }: Pick<Uri, "path">): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** A written file has its own name, and so its own highlighting. The manifest knows the others by their ending. */
export function outputUri({ script, shells, file }: View): Uri {
  const name = file
    ? `${fileNameOf(script)} writes/${fileNameOf({ path: file.title }) || "a file"}`
    : `${fileNameOf(script)} · output`;
  const fragment = (shells ?? file) ? JSON.stringify({ shells, file }) : "";
  return Uri.from({
    scheme: OUTPUT_SCHEME,
    authority: shells?.[0],
    path: `/${name}`,
    query: script.toString(),
    fragment,
  });
}

export function viewOf({ query, fragment }: Uri): View {
  return { ...(JSON.parse(fragment || "{}") as Omit<View, "script">), script: Uri.parse(query) };
}

/** The file in the active editor, or the one whose output it shows. */
export function activeScript(): Uri | undefined {
  const uri = window.activeTextEditor?.document.uri;
  return uri?.scheme === OUTPUT_SCHEME ? viewOf(uri).script : uri;
}
