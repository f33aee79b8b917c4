import { type CancellationToken, type Event, EventEmitter, type ExtensionContext, window, workspace } from "vscode";
import {
  type BaseLanguageClient,
  type LanguageClientOptions,
  type Middleware,
  RevealOutputChannelOn,
} from "vscode-languageclient";
import {
  type Analysed,
  HOVER_COMMAND,
  type InitializationOptions,
  type ServerRequests,
} from "../../server/src/lsp/protocol";
import { readFile, readGrammar } from "./files";

const ID = "shellbytes";
export const SHELL_LANGUAGE = "shellscript";

export type MakeClient = (id: string, options: LanguageClientOptions) => BaseLanguageClient;

export interface Server {
  readonly client: BaseLanguageClient;
  readonly request: <Method extends keyof ServerRequests>(
    method: Method,
    params: ServerRequests[Method]["params"],
    token?: CancellationToken,
  ) => Promise<ServerRequests[Method]["result"]>;
  readonly onAnalysed: Event<Analysed>;
  readonly restart: () => Promise<void>;
}

function initializationOptions(): InitializationOptions {
  return { untrusted: !workspace.isTrusted, readsFiles: true, richHovers: true, showsStatus: true };
}

export function connect(context: ExtensionContext, makeClient: MakeClient, middleware: Middleware): Server {
  const outputChannel = window.createOutputChannel(ID, { log: true });
  const client = makeClient(ID, {
    documentSelector: [{ language: SHELL_LANGUAGE }],
    markdown: { supportHtml: true, isTrusted: { enabledCommands: [HOVER_COMMAND] } },
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    outputChannel,
    initializationOptions,
    middleware,
  });
  const analysed = new EventEmitter<Analysed>();
  client.onNotification("shellbytes/analysed", (params: Analysed) => analysed.fire(params));
  client.onRequest("shellbytes/readFile", readFile);
  client.onRequest("shellbytes/readGrammar", () => readGrammar(context.extensionUri));
  context.subscriptions.push(outputChannel, analysed);

  return {
    client,
    request: (method, params, token) =>
      token ? client.sendRequest(method, params, token) : client.sendRequest(method, params),
    onAnalysed: analysed.event,
    async restart(): Promise<void> {
      outputChannel.info("Restarting the server.");
      // A server that hangs does not answer the request to stop, and is ended all the same.
      await client.stop().catch(() => undefined);
      await client.start();
    },
  };
}
