import { commands, type Diagnostic, type Disposable, Uri, ViewColumn, window, workspace } from "vscode";
import { SHELL_LANGUAGE } from "./server";

// The pages and the example that ship in the extension.

const OPEN_RULE = "shellbytes.openRulePage";

/** Makes a diagnostic's code a link to its rule's page, rendered. The server's own link would open it as source. */
export function linkToRulePage(diagnostic: Diagnostic): void {
  const value = typeof diagnostic.code === "object" ? diagnostic.code.value : diagnostic.code;
  if (value === undefined) return;
  diagnostic.code = { value, target: Uri.from({ scheme: "command", path: OPEN_RULE, query: JSON.stringify([value]) }) };
}

async function openRulePage(extension: Uri, rule: string): Promise<void> {
  if (!/^[a-z-]+$/.test(rule)) return;
  const page = Uri.joinPath(extension, "docs", "rules", `${rule}.md`);
  // The built-in Markdown extension can be turned off.
  await commands
    .executeCommand("markdown.showPreviewToSide", page)
    .then(undefined, () => window.showTextDocument(page, { viewColumn: ViewColumn.Beside }));
}

/** As a new file, so that its fixes can be tried. */
async function openExample(extension: Uri): Promise<void> {
  const content = new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(extension, "examples", "tour.sh")));
  await window.showTextDocument(await workspace.openTextDocument({ language: SHELL_LANGUAGE, content }));
}

export function registerPages(extension: Uri): Disposable[] {
  return [
    commands.registerCommand(OPEN_RULE, (rule: string) => openRulePage(extension, rule)),
    commands.registerCommand("shellbytes.openExample", () => openExample(extension)),
  ];
}
