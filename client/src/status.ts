import {
  commands,
  type Disposable,
  type QuickPickItem,
  QuickPickItemKind,
  StatusBarAlignment,
  type StatusBarItem,
  ThemeColor,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { Analysed, Status } from "../../server/src/lsp/protocol";
import type { Choices } from "./choices";
import { activeScript, OUTPUT_SCHEME } from "./output-uri";
import type { Server } from "./server";
import { SHELL_ITEMS } from "./shells";

const AUTOMATIC: QuickPickItem = {
  label: "Automatic",
  description: "by a directive, the shebang, the file's name or the setting",
};
const ANY_SH: QuickPickItem = { label: "sh", description: "any of dash, busybox, bash-posix and macos-sh" };

function createItem(id: string, name: string, priority: number, command: string): StatusBarItem {
  const item = window.createStatusBarItem(id, StatusBarAlignment.Right, priority);
  return Object.assign(item, { name, command });
}

function describe(status: Status): Pick<StatusBarItem, "text" | "tooltip"> {
  if (status.kind === "refused") {
    return { text: "$(circle-slash) not analysed", tooltip: `shellbytes cannot read this file: ${status.message}.` };
  }
  const { name, shells, shown, reason } = status;
  const scope = shells.length > 1 ? `shows ${shown}, and checks ${shells.join(", ")}` : `shows and checks ${shown}`;
  return { text: `$(terminal) ${name} · ${reason}`, tooltip: `shellbytes ${scope}. Click to change it for this file.` };
}

async function selectShell(uri: Uri | undefined, choices: Choices): Promise<void> {
  if (!uri) return;
  const items = [AUTOMATIC, { label: "", kind: QuickPickItemKind.Separator }, ANY_SH, ...SHELL_ITEMS];
  const picked = await window.showQuickPick(items, {
    placeHolder: `The shell for this file, in this editor only (now: ${choices.shellOf(uri) ?? "automatic"})`,
  });
  if (picked) await choices.chooseShell(uri, picked === AUTOMATIC ? undefined : picked.label);
}

/** The shell of the active script and why it was chosen, and a reminder of tried values. */
export function showStatus(server: Server, choices: Choices): Disposable[] {
  const statuses = new Map<string, Analysed["status"]>();
  const shell = createItem("shell", "shellbytes: Shell", 100.02, "shellbytes.selectShell");
  const tried = createItem("tried", "shellbytes: Tried Values", 100.03, "shellbytes.clearValues");
  tried.backgroundColor = new ThemeColor("statusBarItem.warningBackground");
  tried.tooltip = "Previews use values that you are trying; findings and fixes do not. Click to clear them.";

  /** Each script in a Dockerfile or a workflow may have a shell of its own. */
  async function showAtCursor(): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor || editor.document.uri.scheme === OUTPUT_SCHEME) return;
    const params = {
      uri: editor.document.uri.toString(),
      position: server.client.code2ProtocolConverter.asPosition(editor.selection.active),
    };
    const status = await server.request("shellbytes/statusAt", params).catch(() => null);
    if (status && window.activeTextEditor === editor) Object.assign(shell, describe(status));
  }

  function update(): void {
    const uri = activeScript();
    const status = uri && statuses.get(uri.toString());
    const hasShell = status !== undefined && status.kind !== "no-shell";
    void commands.executeCommand("setContext", "shellbytes.hasShell", hasShell);
    if (hasShell) Object.assign(shell, describe(status)).show();
    else shell.hide();
    if (status?.kind === "analysed" && status.host) void showAtCursor();
    const count = uri ? choices.valuesOf(uri).size + Number(choices.terminalOf(uri) !== undefined) : 0;
    tried.text = `$(beaker) ${count} tried ${count === 1 ? "value" : "values"}`;
    if (count > 0) tried.show();
    else tried.hide();
  }

  return [
    shell,
    tried,
    server.onAnalysed(({ uri, status }) => {
      statuses.set(uri, status);
      update();
    }),
    workspace.onDidCloseTextDocument(({ uri }) => {
      statuses.delete(uri.toString());
      update();
    }),
    window.onDidChangeActiveTextEditor(update),
    window.onDidChangeTextEditorSelection(({ textEditor: { document }, kind }) => {
      const status = statuses.get(document.uri.toString());
      // While one types, the next analysis brings the status.
      if (kind !== undefined && status?.kind === "analysed" && status.host) void showAtCursor();
    }),
    choices.onDidChange(update),
    commands.registerCommand("shellbytes.selectShell", () => selectShell(activeScript(), choices)),
  ];
}
