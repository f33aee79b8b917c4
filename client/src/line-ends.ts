import { workspace } from "vscode";
import { CodeAction, type Command, EndOfLine, TextEdit, type Uri, WorkspaceEdit } from "vscode";

/** VS Code gives inserted text the document's own line ends, so the server's edits would leave every CR in place. */
export function changeLineEndsInEditor(uri: Uri, action: CodeAction | Command): void {
  const { data } = action as { readonly data?: { readonly fix?: string } };
  if (!(action instanceof CodeAction) || data?.fix !== "remove-carriage-returns") return;
  action.edit = new WorkspaceEdit();
  action.edit.set(uri, [TextEdit.setEndOfLine(EndOfLine.LF)]);
  // The buffer has no CR, as the editor has dropped the few that the saved file has. Saving is then the whole fix.
  const document = workspace.textDocuments.find((each) => each.uri.toString() === uri.toString());
  if (document?.eol === EndOfLine.LF) action.command = { title: "Save", command: "workbench.action.files.save" };
}
