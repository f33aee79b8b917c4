import { type ExtensionContext, Uri } from "vscode";
import { LanguageClient } from "vscode-languageclient/browser";
import { activateWith } from "./extension";

export { deactivate } from "./extension";

export function activate(context: ExtensionContext): Promise<void> {
  const script = Uri.joinPath(context.extensionUri, "dist/server-web.js").toString(true);
  let worker: Worker | undefined;
  context.subscriptions.push({ dispose: () => worker?.terminate() });
  function startWorker(): Promise<Worker> {
    worker?.terminate();
    worker = new Worker(script);
    return Promise.resolve(worker);
  }
  return activateWith(context, (id, options) => new LanguageClient(id, id, startWorker, options));
}
