import { type ExtensionContext, Uri, workspace } from "vscode";
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  LanguageClient,
  type MessageTransports,
} from "vscode-languageclient/browser";
import { activateWith } from "./extension";

export { deactivate } from "./extension";

/** An extension that is installed on a remote machine has no address that a worker can load. */
async function addressOf(script: Uri): Promise<string> {
  if (script.scheme !== "vscode-remote") return script.toString(true);
  const bytes = new Uint8Array(await workspace.fs.readFile(script));
  return URL.createObjectURL(new Blob([bytes], { type: "text/javascript" }));
}

export async function activate(context: ExtensionContext): Promise<void> {
  const address = await addressOf(Uri.joinPath(context.extensionUri, "dist/server-web.js"));
  let worker: Worker | undefined;
  context.subscriptions.push({ dispose: () => worker?.terminate() });
  function startWorker(): Promise<MessageTransports> {
    worker?.terminate();
    worker = new Worker(address);
    // VS Code wraps `Worker`, so the language client would not know one by its class.
    return Promise.resolve({ reader: new BrowserMessageReader(worker), writer: new BrowserMessageWriter(worker) });
  }
  await activateWith(context, (id, options) => new LanguageClient(id, id, startWorker, options));
}
