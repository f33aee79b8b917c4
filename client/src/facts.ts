import { type Disposable, type TextDocument, type Uri, workspace } from "vscode";
import type { BufferFacts } from "../../server/src/lsp/protocol";
import type { Choices } from "./choices";
import { isServed, type Server } from "./server";

const EDITABLE_SCHEMES = ["untitled", "vscode-notebook-cell"];

/** Git's and a pull request's versions of a file are on read-only file systems, or on none. */
function isWorkingCopy(uri: Uri): boolean {
  if (EDITABLE_SCHEMES.includes(uri.scheme) || workspace.fs.isWritableFileSystem(uri.scheme)) return true;
  return workspace.workspaceFolders?.some((folder) => folder.uri.scheme === uri.scheme) ?? false;
}

/** VS Code tells it from version 1.100. */
function encodingOf(document: TextDocument): string | undefined {
  return "encoding" in document && typeof document.encoding === "string" ? document.encoding : undefined;
}

export function sendFacts({ client }: Server, choices: Choices, document: TextDocument): Promise<void> {
  const { uri } = document;
  return client.sendNotification("shellbytes/bufferFacts", {
    uri: uri.toString(),
    encoding: encodingOf(document),
    passive: !isServed(document) || !isWorkingCopy(uri),
    shell: choices.shellOf(uri),
    terminal: choices.terminalOf(uri),
    values: [...choices.valuesOf(uri)],
  } satisfies BufferFacts);
}

/** Sends the facts of a script again when they change. */
export function followFacts(server: Server, choices: Choices): Disposable[] {
  const sentEncodings = new WeakMap<TextDocument, string | undefined>();
  function send(document: TextDocument | undefined): void {
    if (!document || !isServed(document) || !server.client.isRunning()) return;
    sentEncodings.set(document, encodingOf(document));
    void sendFacts(server, choices, document);
  }
  function checkEncoding(document: TextDocument): void {
    if (sentEncodings.get(document) !== encodingOf(document)) send(document);
  }
  return [
    choices.onDidChange((uri) => send(workspace.textDocuments.find((open) => open.uri.toString() === uri.toString()))),
    workspace.onDidChangeTextDocument(({ document }) => checkEncoding(document)),
    workspace.onDidSaveTextDocument(checkEncoding),
  ];
}
