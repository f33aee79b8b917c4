import { commands, type ExtensionContext, workspace } from "vscode";
import { createChoices } from "./choices";
import { shareCompanions } from "./companions";
import { registerConversion } from "./convert";
import { followFacts, sendFacts } from "./facts";
import { createFocuses } from "./focus";
import { registerHoverLinks } from "./hover-links";
import { changeLineEndsInEditor } from "./line-ends";
import { onDidMove } from "./moves";
import { registerOutputCommands } from "./output-commands";
import { keepViews, moveViews, viewedScripts } from "./output-tabs";
import { createOutputViews } from "./output-views";
import { linkToRulePage, openExample } from "./pages";
import { connect, type MakeClient, type Server } from "./server";
import { showStatus } from "./status";

let running: Server | undefined;

/** All that the desktop and the browser share: they differ only in how the server starts. */
export async function activateWith(context: ExtensionContext, makeClient: MakeClient): Promise<void> {
  const choices = createChoices(context);
  const server: Server = connect(context, makeClient, {
    async didOpen(document, next): Promise<void> {
      await Promise.all([sendFacts(server, choices, document), next(document)]);
    },
    handleDiagnostics(uri, diagnostics, next): void {
      for (const diagnostic of diagnostics) linkToRulePage(context.extensionUri, diagnostic);
      next(uri, diagnostics);
    },
    async provideCodeActions(document, range, actionContext, token, next) {
      const actions = await next(document, range, actionContext, token);
      for (const action of actions ?? []) changeLineEndsInEditor(document.uri, action);
      return actions;
    },
  });
  const focuses = createFocuses(context.workspaceState);
  const views = createOutputViews(server, focuses);
  running = server;

  context.subscriptions.push(
    views,
    ...followFacts(server, choices),
    ...shareCompanions(server, choices),
    ...showStatus(server, choices),
    ...registerOutputCommands(server, views),
    ...registerHoverLinks(server, choices, views),
    commands.registerCommand("shellbytes.openExample", () => openExample(context.extensionUri)),
    ...registerConversion(server),
    keepViews(focuses, context.workspaceState),
    ...onDidMove(
      (from, to) => {
        choices.move(from, to);
        void moveViews(focuses, from, to);
      },
      () => new Map([...choices.files(), ...viewedScripts()].map((uri) => [uri.toString(), uri])).values(),
    ),
    commands.registerCommand("shellbytes.showLog", () => server.client.outputChannel.show()),
    commands.registerCommand("shellbytes.restart", server.restart),
    workspace.onDidGrantWorkspaceTrust(server.restart),
  );
  await server.client.start();
}

export async function deactivate(): Promise<void> {
  await running?.client.dispose();
}
