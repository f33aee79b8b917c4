import { commands, type Disposable, Range, Uri, ViewColumn, window, workspace } from "vscode";
import type { Place } from "../../server/src/analysis";
import { activeScript, fileNameOf, OUTPUT_SCHEME, outputUri, scriptOfView } from "./output-uri";
import type { OutputViews } from "./output-views";
import type { Server } from "./server";
import { SHELL_ITEMS } from "./shells";

function columnShowing(uri: Uri): ViewColumn | undefined {
  return window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString())?.viewColumn;
}

/** Menus and lenses pass the URI of a script or of its view; the palette passes nothing. */
function scriptOf(argument: unknown): Uri | undefined {
  if (!(argument instanceof Uri)) return activeScript();
  return argument.scheme === OUTPUT_SCHEME ? scriptOfView(argument) : argument;
}

/** With no place, the whole script's. */
export async function showOutput(views: OutputViews, script: Uri, place?: Place): Promise<void> {
  const view = outputUri(script);
  views.refocus(script, { place });
  const viewColumn = columnShowing(view) ?? ViewColumn.Beside;
  await window.showTextDocument(view, { viewColumn, preserveFocus: true, preview: false });
}

async function showOutputAtCursor(server: Server, views: OutputViews, script: Uri): Promise<void> {
  const cursor = window.activeTextEditor?.selection.active;
  const position = cursor && server.client.code2ProtocolConverter.asPosition(cursor);
  const place = position && (await server.request("shellbytes/placeAt", { uri: script.toString(), position }));
  if (place) await showOutput(views, script, place);
  else void window.showInformationMessage("Put the cursor on an echo, a printf, a here-doc, a variable or a call.");
}

async function compareShells(views: OutputViews, script: Uri): Promise<void> {
  const isFromView = window.activeTextEditor?.document.uri.scheme === OUTPUT_SCHEME;
  const left = await window.showQuickPick(SHELL_ITEMS, { placeHolder: "Compare the output in…" });
  if (!left) return;
  const others = SHELL_ITEMS.filter((item) => item !== left);
  const right = await window.showQuickPick(others, { placeHolder: `Compare the output in ${left.label} with…` });
  if (!right) return;
  if (!isFromView) views.refocus(script, { place: undefined });
  const title = `${fileNameOf(script)}: ${left.label} ↔ ${right.label}`;
  const options = { viewColumn: isFromView ? ViewColumn.Active : ViewColumn.Beside };
  await commands.executeCommand(
    "vscode.diff",
    outputUri(script, left.label),
    outputUri(script, right.label),
    title,
    options,
  );
}

async function goToSource(views: OutputViews): Promise<void> {
  const editor = window.activeTextEditor;
  const source = editor && views.sourceOf(editor.document.uri, editor.selection.active.line);
  if (!source) return void window.setStatusBarMessage("No line of the script made this line.", 4000);
  const document = await workspace.openTextDocument(source.uri);
  const { lineNumber, firstNonWhitespaceCharacterIndex } = document.lineAt(document.validateRange(source.range).start);
  const selection = new Range(
    lineNumber,
    firstNonWhitespaceCharacterIndex,
    lineNumber,
    firstNonWhitespaceCharacterIndex,
  );
  await window.showTextDocument(document, { selection, viewColumn: columnShowing(source.uri) ?? ViewColumn.One });
}

export function registerOutputCommands(server: Server, views: OutputViews): Disposable[] {
  const register = (name: string, run: (script: Uri) => unknown): Disposable =>
    commands.registerCommand(`shellbytes.${name}`, (argument: unknown) => {
      const script = scriptOf(argument);
      return script ? run(script) : void window.showInformationMessage("Open a shell script first.");
    });
  return [
    register("showOutput", (script) => showOutput(views, script)),
    register("showOutputAtCursor", (script) => showOutputAtCursor(server, views, script)),
    register("compareShells", (script) => compareShells(views, script)),
    register("toggleHex", (script) =>
      views.refocus(script, { form: views.focusOf(script).form === "hex" ? "text" : "hex" }),
    ),
    register("goToSource", () => goToSource(views)),
  ];
}
