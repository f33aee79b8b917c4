import { type Disposable, type TextDocument, workspace } from "vscode";
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  State,
} from "vscode-languageclient";
import type { Choices } from "./choices";
import { sendFacts } from "./facts";
import { isServed, type Server } from "./server";

/** Shares the unsaved text of sourced files that the editor takes for another language, such as `.env` and `app.conf`. */
export function shareCompanions(server: Server, choices: Choices): Disposable[] {
  const { client } = server;
  const convert = client.code2ProtocolConverter;
  const sourcesByScript = new Map<string, readonly string[]>();
  const shared = new Set<string>();

  function share(document: TextDocument): void {
    const uri = document.uri.toString();
    if (isServed(document) || shared.has(uri) || !document.isDirty) return;
    if (![...sourcesByScript.values()].some((sources) => sources.includes(uri))) return;
    shared.add(uri);
    void sendFacts(server, choices, document);
    void client.sendNotification(DidOpenTextDocumentNotification.type, convert.asOpenTextDocumentParams(document));
  }

  return [
    server.onAnalysed(({ uri, sources }) => {
      sourcesByScript.set(uri, sources);
      workspace.textDocuments.forEach(share);
    }),
    workspace.onDidChangeTextDocument(({ document }) => {
      if (!shared.has(document.uri.toString())) return share(document);
      void client.sendNotification(
        DidChangeTextDocumentNotification.type,
        convert.asChangeTextDocumentParams(document),
      );
    }),
    workspace.onDidCloseTextDocument((document) => {
      sourcesByScript.delete(document.uri.toString());
      if (!shared.delete(document.uri.toString())) return;
      void client.sendNotification(DidCloseTextDocumentNotification.type, convert.asCloseTextDocumentParams(document));
    }),
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Stopped) return;
      shared.clear();
      sourcesByScript.clear();
    }),
  ];
}
