import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  CancellationToken,
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import type { CodeAction, Diagnostic, Hover, Position, Range, TextEdit } from "vscode-languageserver";
import { COMMAND } from "../../scripts/root.mjs";

export interface ClientOptions {
  readonly capabilities?: object;
  readonly initializationOptions?: object;
  readonly folders?: readonly string[];
  /** Answers to the server's requests, by method. Others get `null`. */
  readonly answers?: Readonly<Record<string, (params: never) => unknown>>;
  readonly nodeArguments?: readonly string[];
}

/** No test measures time; this only ends the wait for a message that never comes. */
const PATIENCE_MS = 100_000;

export const MARKDOWN = { textDocument: { hover: { contentFormat: ["markdown"] } } };

export type Client = Awaited<ReturnType<typeof startClient>>;

/** The built server in a process of its own, and an editor's side of the conversation. */
export async function startClient(options: ClientOptions = {}) {
  const { capabilities = {}, initializationOptions, folders = [], answers = {}, nodeArguments = [] } = options;
  const child = spawn(process.execPath, [...nodeArguments, COMMAND, "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const documents = new Map<string, TextDocument>();
  const published = new Map<string, { version?: number; diagnostics: Diagnostic[] }>();
  /** All that the server has sent unasked, but for diagnostics. */
  const heard: { method: string; params: never }[] = [];
  const news = new EventEmitter().setMaxListeners(0);

  function hear(method: string, params: never) {
    if (method === "textDocument/publishDiagnostics") published.set((params as { uri: string }).uri, params);
    else heard.push({ method, params });
    news.emit("message");
    return answers[method]?.(params) ?? null;
  }
  // The typings leave out the form that takes every method.
  connection.onNotification(hear as never, undefined as never);
  connection.onRequest(hear as never, undefined as never);
  connection.onClose(() => connection.dispose());
  connection.listen();

  async function until<Found>(find: () => Found | false | undefined): Promise<Found> {
    const patience = AbortSignal.timeout(PATIENCE_MS);
    for (;;) {
      const found = find();
      if (found) return found;
      await once(news, "message", { signal: patience });
    }
  }

  const notify = (method: string, params: object) => void connection.sendNotification(method, params);
  const request = <Result>(method: string, params: object, token = CancellationToken.None) =>
    connection.sendRequest<Result>(method, params, token);

  function documentOf(uri: string) {
    const document = documents.get(uri);
    if (!document) throw new Error(`${uri} is not open`);
    return document;
  }

  function rangeOf(uri: string, needle: string): Range {
    const document = documentOf(uri);
    const start = document.getText().indexOf(needle);
    if (start < 0) throw new Error(`no ${needle} in ${uri}`);
    return { start: document.positionAt(start), end: document.positionAt(start + needle.length) };
  }

  function change(uri: string, range: Range, text: string) {
    const { version } = TextDocument.update(documentOf(uri), [{ range, text }], documentOf(uri).version + 1);
    notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ range, text }] });
  }

  const hoverAt = (uri: string, position: Position, token?: CancellationToken) =>
    request<Hover | null>("textDocument/hover", { textDocument: { uri }, position }, token);

  const workspaceFolders = folders.map((uri) => ({ uri, name: "folder" }));
  const greeting = { processId: process.pid, rootUri: null, capabilities, initializationOptions, workspaceFolders };
  await request("initialize", greeting);
  notify("initialized", {});

  return {
    child,
    documents,
    notify,
    request,
    rangeOf,
    change,
    hoverAt,
    until,
    heard: <Params>(method: string) => heard.flatMap((each) => (each.method === method ? [each.params as Params] : [])),
    open(text: string, uri = `untitled:script-${documents.size}`, languageId = "shellscript", version = 1) {
      documents.set(uri, TextDocument.create(uri, languageId, version, text));
      published.delete(uri);
      notify("textDocument/didOpen", { textDocument: { uri, languageId, version, text } });
      return uri;
    },
    close(uri: string) {
      documents.delete(uri);
      notify("textDocument/didClose", { textDocument: { uri } });
    },
    replace: (uri: string, needle: string, text: string) => change(uri, rangeOf(uri, needle), text),
    async hover(uri: string, needle: string) {
      const hover = await hoverAt(uri, rangeOf(uri, needle).start);
      return (hover?.contents as { value: string } | undefined)?.value;
    },
    /** The first diagnostics for the latest text that pass the check. */
    diagnostics: (uri: string, check = (_diagnostics: Diagnostic[]) => true) =>
      until(() => {
        const last = published.get(uri);
        return last && last.version === documents.get(uri)?.version && check(last.diagnostics) && last.diagnostics;
      }),
    actions: (uri: string, needle: string, context = {}) =>
      request<CodeAction[]>("textDocument/codeAction", {
        textDocument: { uri },
        range: rangeOf(uri, needle),
        context: { diagnostics: [], ...context },
      }),
    applied(uri: string, { edit }: Pick<CodeAction, "edit"> = {}) {
      const edits = edit?.changes?.[uri] ?? (edit?.documentChanges?.[0] as { edits: TextEdit[] }).edits;
      return TextDocument.applyEdits(documentOf(uri), edits);
    },
    async stop() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      const [status] = await exited;
      return status as number;
    },
  };
}
