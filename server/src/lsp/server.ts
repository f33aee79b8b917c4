import {
  CodeActionTriggerKind,
  type Connection,
  DidChangeConfigurationNotification,
  type Disposable,
  ErrorCodes,
  type InitializeParams,
  ResponseError,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { ACTION_KINDS, actionsFor, takesLiterals } from "./actions";
import { trackBuffers } from "./buffers";
import { type Client, meetClient } from "./client";
import { answerCommands, APPLY_COMMAND } from "./command";
import { inlayHintsIn, semanticTokensOf, TOKEN_LEGEND } from "./decorations";
import { hoverAt, refusalHover } from "./hover";
import { createIdle } from "./idle";
import type { Platform } from "./platform";
import { createPublisher } from "./publisher";
import { answerOwnRequests } from "./requests";
import { createScripts, type Scripts } from "./scripts";
import { createSettingsStore, SECTION } from "./settings";
import { createWatcher } from "./watching";
import { createWorkspace } from "./workspace";

/** Diagnostics, hints and colours wait until typing has paused for this long. */
const PAUSE_AFTER_EDIT_MS = 120;

/** Where the client watches no files, this often the server looks whether a sourced file or a project file has changed. */
const POLL_MS = 1500;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  codeActionProvider: { codeActionKinds: ACTION_KINDS },
  inlayHintProvider: true,
  semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

function answerRequests(connection: Connection, scripts: Scripts, client: Client, platform: Platform): Disposable[] {
  return [
    connection.onHover(({ textDocument: { uri }, position }, token) =>
      scripts.ask({ uri, token, answer: (script) => hoverAt(script, position, client), refused: refusalHover }),
    ),
    connection.onCodeAction((params, token) => {
      // Editors ask at every move of the cursor, for the light bulb. Actions on save are automatic too, but name their kind.
      const isUrgent = params.context.triggerKind !== CodeActionTriggerKind.Automatic || params.context.only;
      const ask = isUrgent ? scripts.ask : scripts.askWhenIdle;
      return ask({
        uri: params.textDocument.uri,
        token,
        answer: (script, pause) => actionsFor(script, params, client, platform, pause),
      });
    }),
    connection.languages.inlayHint.on(({ textDocument: { uri }, range }, token) =>
      scripts.askWhenIdle({ uri, token, answer: (script) => inlayHintsIn(script, range) }),
    ),
    connection.languages.semanticTokens.on(({ textDocument: { uri } }, token) =>
      scripts.askWhenIdle({ uri, token, answer: semanticTokensOf }).then((tokens) => tokens ?? { data: [] }),
    ),
    ...answerOwnRequests(connection, scripts),
  ];
}

function begin(
  connection: Connection,
  params: InitializeParams,
  platform: Platform,
): { client: Client; handlers: Disposable[] } {
  const idle = createIdle();
  const client = meetClient(connection, params, () => publisher.review());
  const settings = createSettingsStore(connection, client);
  const buffers = trackBuffers(connection, platform.disk, {
    changed(uri, cause): void {
      if (cause === "edited") idle.postpone(PAUSE_AFTER_EDIT_MS);
      publisher.review(uri);
    },
    closed({ uri, realUri }): void {
      settings.forget(uri);
      scripts.forget(uri);
      // The file may have been saved while it was open.
      workspace.forget(realUri);
      // Files are closed in bulk, and one look at the rest does for all.
      idle.postpone(PAUSE_AFTER_EDIT_MS);
      publisher.withdraw(uri);
    },
  });
  const workspace = createWorkspace(client, buffers, platform.disk);
  const scripts = createScripts({ client, buffers, workspace, settings, idle, loadGrammar: platform.loadGrammar });
  const watch = createWatcher(connection, client, workspace);
  function onFilesUsed(uris: ReadonlySet<string>): void {
    workspace.keepOnly(uris);
    watch(uris);
  }
  const publisher = createPublisher({ connection, client, platform, buffers, scripts, idle, onFilesUsed });

  connection.onInitialized(() => {
    if (!client.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) return;
    connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION }).catch(() => undefined);
  });
  connection.onDidChangeConfiguration((change) => {
    settings.renew(change.settings);
    scripts.forgetAll();
    publisher.review();
  });
  connection.onDidChangeWatchedFiles(async ({ changes }) => {
    await workspace.refetch(changes.map(({ uri }) => uri));
    publisher.review();
  });
  const handlers = [...answerRequests(connection, scripts, client, platform), answerCommands(connection, buffers)];
  if (platform.disk && !client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
    const timer = setInterval(() => publisher.review(), POLL_MS);
    handlers.push({ dispose: () => clearInterval(timer) });
  }
  return { client, handlers };
}

export function serve(connection: Connection, platform: Platform): void {
  let handlers: Disposable[] | undefined;
  let isShutDown = false;
  const outOfTurn = (): ResponseError =>
    handlers
      ? new ResponseError(ErrorCodes.InvalidRequest, `the server is ${isShutDown ? "shut down" : "initialized"}`)
      : new ResponseError(ErrorCodes.ServerNotInitialized, "the server is not initialized");

  connection.onRequest((method: string) =>
    handlers && !isShutDown ? new ResponseError(ErrorCodes.MethodNotFound, `no such method: ${method}`) : outOfTurn(),
  );
  connection.onInitialize((params) => {
    if (handlers) throw outOfTurn();
    const begun = begin(connection, params, platform);
    handlers = begun.handlers;
    const commands = takesLiterals(begun.client) ? {} : { executeCommandProvider: { commands: [APPLY_COMMAND] } };
    return { capabilities: { ...CAPABILITIES, ...commands }, serverInfo: { name: "shellbytes" } };
  });
  connection.onShutdown(() => {
    if (!handlers || isShutDown) throw outOfTurn();
    isShutDown = true;
    for (const handler of handlers) handler.dispose();
  });
  connection.listen();
}
