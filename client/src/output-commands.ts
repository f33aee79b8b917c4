import { commands, type Disposable, Range, Uri, ViewColumn, window, workspace } from "vscode";
import type { OutputEntry, Place } from "../../server/src/analysis";
import { anchorOf } from "./anchor";
import { openView } from "./output-tabs";
import { OUTPUT_SCHEME, type View, viewOf } from "./output-uri";
import type { OutputViews } from "./output-views";
import { type Server, whyNothing } from "./server";
import { SHELL_ITEMS } from "./shells";

/** Menus and lenses pass the URI of a script or of a view; the palette passes nothing. */
function viewFor(argument: unknown): View | undefined {
  const uri = argument instanceof Uri ? argument : window.activeTextEditor?.document.uri;
  return uri?.scheme === OUTPUT_SCHEME ? viewOf(uri) : uri && { script: uri };
}

/** With no place, the whole script's. */
export async function showOutput(views: OutputViews, script: Uri, place?: Place): Promise<void> {
  const anchor = place && anchorOf(await workspace.openTextDocument(script), place);
  views.refocus({ script }, { anchor, stream: undefined });
  await openView({ script });
}

export async function showEntry(
  views: OutputViews,
  script: Uri,
  { stream, title }: Pick<OutputEntry, "stream" | "title">,
): Promise<void> {
  if (typeof stream !== "string") return openView({ script, file: { key: stream.file, title } });
  views.refocus({ script }, { anchor: undefined, stream });
  await openView({ script });
}

async function showWrittenFile(server: Server, views: OutputViews, script: Uri): Promise<void> {
  const output = await server.request("shellbytes/output", { uri: script.toString(), form: "text" });
  const items = (output?.outputs.slice(2) ?? []).map((entry) => ({
    label: entry.title.replaceAll("$(", "\\$("),
    description: entry.summary,
    entry,
  }));
  if (!output) return void window.showInformationMessage(whyNothing(await server.statusOf(script)));
  if (items.length === 0) return void window.showInformationMessage("This script is not seen to write any file.");
  const picked = await window.showQuickPick(items, { placeHolder: "A file that the script writes" });
  if (picked) await showEntry(views, script, picked.entry);
}

async function showOutputAtCursor(server: Server, views: OutputViews, script: Uri): Promise<void> {
  const cursor = window.activeTextEditor?.selection.active;
  const position = cursor && server.client.code2ProtocolConverter.asPosition(cursor);
  const place = position && (await server.request("shellbytes/placeAt", { uri: script.toString(), position }));
  if (place) await showOutput(views, script, place);
  else void window.showInformationMessage("Put the cursor on an echo, a printf, a here-doc, a variable or a call.");
}

async function compareShells(views: OutputViews, from: View): Promise<void> {
  const isFromView = window.activeTextEditor?.document.uri.scheme === OUTPUT_SCHEME;
  const left = await window.showQuickPick(SHELL_ITEMS, { placeHolder: "Compare the output in…" });
  if (!left) return;
  const others = SHELL_ITEMS.filter((item) => item !== left);
  const right = await window.showQuickPick(others, { placeHolder: `Compare the output in ${left.label} with…` });
  if (!right) return;
  const view: View = { script: from.script, shells: [left.label, right.label] };
  views.refocus(view, { form: "text", stream: undefined, anchor: undefined, ...(isFromView && views.focusOf(from)) });
  await openView(view, false);
  // The diff editor shows no header, and two equal sides say nothing by themselves.
  const { comparison } = await views.outputOf(view);
  if (comparison && comparison.verdict !== "differs")
    void window.showInformationMessage(comparison.message.replaceAll("](", "] ("));
}

async function goToSource(views: OutputViews): Promise<void> {
  const editor = window.activeTextEditor;
  const source = editor && views.sourceOf(editor.document.uri, editor.selection.active.line);
  if (!editor || !source) return void window.setStatusBarMessage("This line is a remark, not output.", 4000);
  const document = await workspace.openTextDocument(source.uri);
  const { lineNumber: line, firstNonWhitespaceCharacterIndex: column } = document.lineAt(
    document.validateRange(source.range).start,
  );
  const columnOf = (uri: Uri): ViewColumn | undefined =>
    window.visibleTextEditors.find((each) => each.document.uri.toString() === uri.toString())?.viewColumn;
  const viewColumn = columnOf(source.uri) ?? columnOf(viewOf(editor.document.uri).script) ?? ViewColumn.One;
  await window.showTextDocument(document, { selection: new Range(line, column, line, column), viewColumn });
}

export function registerOutputCommands(server: Server, views: OutputViews): Disposable[] {
  const register = (name: string, run: (view: View, entry: OutputEntry) => unknown): Disposable =>
    commands.registerCommand(`shellbytes.${name}`, (argument: unknown, entry: OutputEntry) => {
      const view = viewFor(argument);
      return view ? run(view, entry) : void window.showInformationMessage("Open a shell script first.");
    });
  return [
    register("showOutput", ({ script }) => showOutput(views, script)),
    register("showOutputAtCursor", ({ script }) => showOutputAtCursor(server, views, script)),
    register("showWrittenFile", ({ script }) => showWrittenFile(server, views, script)),
    register("openOutput", ({ script }, entry) => showEntry(views, script, entry)),
    register("compareShells", (view) => compareShells(views, view)),
    register("toggleHex", (view) => views.refocus(view, { form: views.focusOf(view).form === "hex" ? "text" : "hex" })),
    register("goToSource", () => goToSource(views)),
  ];
}
