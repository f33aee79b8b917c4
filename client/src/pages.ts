import { type Diagnostic, Uri, window, workspace } from "vscode";

// The pages and the example that ship in the extension.

/** The server in a worker does not know where the pages are. The manifest has VS Code open them rendered. */
export function linkToRulePage(extension: Uri, diagnostic: Diagnostic): void {
  const value = typeof diagnostic.code === "object" ? diagnostic.code.value : diagnostic.code;
  if (value !== undefined) diagnostic.code = { value, target: Uri.joinPath(extension, "docs", "rules", `${value}.md`) };
}

/** As a new file, so that its fixes can be tried. */
export async function openExample(extension: Uri): Promise<void> {
  const content = new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(extension, "examples", "tour.sh")));
  await window.showTextDocument(await workspace.openTextDocument({ language: "shellscript", content }));
}
