import {
  CodeActionTriggerKind,
  type Connection,
  DidChangeConfigurationNotification,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { ACTION_KINDS, actionsFor } from "./actions";
import { trackBuffers } from "./buffers";
import { type Client, meetClient } from "./client";
import { inlayHintsIn, semanticTokensOf, TOKEN_LEGEND } from "./decorations";
import { hoverAt, refusalHover } from "./hover";
import { createIdle } from "./idle";
import type { Platform } from "./platform";
import { createPublisher } from "./publisher";
import { answerOwnRequests } from "./requests";
import { createScripts, type Scripts } from "./scripts";
import { createSettingsStore, SECTION } from "./settings";
import { tidy } from "./uris";
import { createWatcher } from "./watching";
import { createWorkspace } from "./workspace";

/** Diagnostics, hints and colours wait until typing has paused for this long. */
const PAUSE_AFTER_EDIT_MS = 120;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  codeActionProvider: { codeActionKinds: ACTION_KINDS },
  inlayHintProvider: true,
  semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

function answerRequests(connection: Connection, scripts: Scripts, client: Client, platform: Platform): void {
  connection.onHover(({ textDocument: { uri }, position }, token) =>
    scripts.ask({ uri, token, answer: (script) => hoverAt(script, position, client), refused: refusalHover }),
  );
  connection.onCodeAction((params, token) => {
    // Editors ask at every move of the cursor, for the light bulb. Actions on save are automatic too, but name their kind.
    const isUrgent = params.context.triggerKind !== CodeActionTriggerKind.Automatic || params.context.only;
    const ask = isUrgent ? scripts.ask : scripts.askWhenIdle;
    return ask({
      uri: params.textDocument.uri,
      token,
      answer: (script, pause) => actionsFor(script, params, client, platform, pause),
    });
  });
  connection.languages.inlayHint.on(({ textDocument: { uri }, range }, token) =>
    scripts.askWhenIdle({ uri, token, answer: (script) => inlayHintsIn(script, range) }),
  );
  connection.languages.semanticTokens.on(
    async ({ textDocument: { uri } }, token) =>
      (await scripts.askWhenIdle({ uri, token, answer: semanticTokensOf })) ?? { data: [] },
  );
  answerOwnRequests(connection, scripts);
}

function begin(connection: Connection, params: InitializeParams, platform: Platform): void {
  const idle = createIdle();
  const client = meetClient(connection, params, () => publisher.review());
  const settings = createSettingsStore(connection, client);
  const buffers = trackBuffers(connection, platform.disk, {
    changed(cause): void {
      if (cause === "edited") idle.postpone(PAUSE_AFTER_EDIT_MS);
      publisher.review();
    },
    closed({ uri, realUri }): void {
      settings.forget(uri);
      scripts.forget(uri);
      publisher.withdraw(uri);
      // The file may have been saved while it was open, and no script may need the rest any longer.
      const used = new Set(
        buffers
          .all()
          .flatMap((other) => [...(scripts.basisOf(other.uri)?.stamps.keys() ?? [])])
          .map(tidy),
      );
      workspace.forget((file) => file === realUri || !used.has(file));
      publisher.review();
    },
  });
  const workspace = createWorkspace(client, buffers, platform.disk);
  const scripts = createScripts({ client, buffers, workspace, settings, idle, loadGrammar: platform.loadGrammar });
  const onFilesUsed = createWatcher(connection, client, workspace);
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
  answerRequests(connection, scripts, client, platform);
}

export function serve(connection: Connection, platform: Platform): void {
  connection.onInitialize((params) => {
    begin(connection, params, platform);
    return { capabilities: CAPABILITIES, serverInfo: { name: "shellbytes" } };
  });
  connection.listen();
}
