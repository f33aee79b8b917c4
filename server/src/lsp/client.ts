import {
  type ClientCapabilities,
  type Connection,
  DidChangeWorkspaceFoldersNotification,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
} from "vscode-languageserver";
import { printable } from "../analysis";
import type { ClientRequests, InitializationOptions } from "./protocol";

/** The editor at the other end. */
export interface Client {
  readonly capabilities: ClientCapabilities;
  readonly options: InitializationOptions;
  readonly folders: () => readonly string[];
  readonly request: <Method extends keyof ClientRequests>(
    method: Method,
    params: ClientRequests[Method]["params"],
  ) => Promise<ClientRequests[Method]["result"]>;
  readonly log: (message: string) => void;
  /** Shows a message, unless one with this key, by default its text, has been shown. */
  readonly warnOnce: (message: string, key?: string) => void;
}

/** Call it while answering `initialize`. */
export function meetClient(connection: Connection, params: InitializeParams, onFolders: () => void): Client {
  const { capabilities, workspaceFolders, rootUri } = params;
  let folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
  connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event: { added, removed } }) => {
    const kept = folders.filter((folder) => !removed.some(({ uri }) => uri === folder));
    folders = [...kept, ...added.map(({ uri }) => uri)];
    onFolders();
  });
  const warned = new Set<string>();
  return {
    capabilities,
    options: (params.initializationOptions as InitializationOptions | null | undefined) ?? {},
    folders: () => folders,
    request: (method, params) => connection.sendRequest(method, params),
    log: (message) => connection.console.error(message),
    warnOnce(message: string, key = message): void {
      if (warned.has(key)) return;
      warned.add(key);
      // VS Code makes a link of `[label](command:…)` in a notification.
      const text = printable(message).replaceAll("](", "] (");
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message: text });
    },
  };
}
