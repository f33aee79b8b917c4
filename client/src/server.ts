import { languages, type TextDocument, type Uri } from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient";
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
  type Status,
} from "../../server/src/lsp/protocol";
import { readFile, readGrammar } from "./files";

const ID = "shellbytes";
/** Shell, and the languages that may hold it, also under the ids that other extensions give them. */
const LANGUAGES = [
  "shellscript",
  "bats",
  "dockerfile",
  "containerfile",
  "makefile",
  "just",
  "justfile",
  "markdown",
  "yaml",
  "dockercompose",
  "github-actions-workflow",
];
/** A justfile has a language only with another extension. */
const PATTERNS = [
  "**/package.json",
  "**/cloudbuild*.json",
  "**/{justfile,Justfile,.justfile,*.just}",
  "**/.shellbytes.json",
];
const SELECTOR = [...LANGUAGES.map((language) => ({ language })), ...PATTERNS.map((pattern) => ({ pattern }))];

/** Whether the server is sent this document. */
export function isServed(document: TextDocument): boolean {
  return languages.match(SELECTOR, document) > 0;
}

/** An edit has come before the answer. */
export function isOvertaken(error: unknown): boolean {
  return error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
}

/** For a file about which the server has no answer. */
export function whyNothing(status: Status | null | undefined): string {
  return status?.kind === "refused"
    ? `shellbytes cannot read this file: ${status.message}.`
    : "shellbytes finds no shell in this file.";
}

export type MakeClient = (id: string, options: LanguageClientOptions) => BaseLanguageClient;

export interface Server {
  readonly client: BaseLanguageClient;
  readonly request: <Method extends keyof ServerRequests>(
    method: Method,
    params: ServerRequests[Method]["params"],
    token?: CancellationToken,
  ) => Promise<ServerRequests[Method]["result"]>;
  /** Waits until the server has been sent a document that has just been opened. */
  readonly hasSeen: (document: TextDocument) => Promise<void>;
  /** `null` for a file with no shell in it. */
  readonly statusOf: (uri: Uri) => Promise<Status | null>;
  readonly onAnalysed: Event<Analysed>;
  readonly restart: () => Promise<void>;
}

function initializationOptions(): InitializationOptions {
  return {
    untrusted: !workspace.isTrusted,
    readsFiles: true,
    richHovers: true,
    showsStatus: true,
    validatesProjectFile: true,
  };
}

export function connect(context: ExtensionContext, makeClient: MakeClient, middleware: Middleware): Server {
  const outputChannel = window.createOutputChannel(ID, { log: true });
  const opening = new WeakMap<TextDocument, Promise<void>>();
  const client = makeClient(ID, {
    documentSelector: SELECTOR,
    markdown: { supportHtml: true, isTrusted: { enabledCommands: [HOVER_COMMAND] } },
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    outputChannel,
    initializationOptions,
    middleware: {
      ...middleware,
      didOpen(document, next): Promise<void> {
        const sent = middleware.didOpen?.(document, next) ?? next(document);
        opening.set(document, sent);
        return sent;
      },
    },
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
    async hasSeen(document): Promise<void> {
      await client.start();
      await opening.get(document);
    },
    statusOf: (uri) =>
      client
        .sendRequest<Status | null>("shellbytes/statusAt", { uri: uri.toString(), position: { line: 0, character: 0 } })
        .catch(() => null),
    onAnalysed: analysed.event,
    async restart(): Promise<void> {
      outputChannel.info("Restarting the server.");
      // A server that hangs does not answer the request to stop, and is ended all the same.
      await client.stop().catch(() => undefined);
      await client.start();
    },
  };
}
