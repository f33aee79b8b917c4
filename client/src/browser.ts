import { type ExtensionContext, Uri, workspace } from "vscode";
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  LanguageClient,
  type MessageTransports,
} from "vscode-languageclient/browser";
import { activateWith } from "./extension";

export { deactivate } from "./extension";

const MODULES = ["server-web", "lib-tree-sitter", "lib-regex", "lib-yaml", "lib-dockerfile", "lib-markdown"];

/** Runs each module on first need. */
const LOADER = `const loaded = {};
const load = (path) => {
  if (!loaded[path]) modules[path]((loaded[path] = { exports: {} }), load);
  return loaded[path].exports;
};
load("./server-web.js");`;

/** The worker's script, put together from the files that Node uses too. The analysis is a function already. */
async function addressOfServer(extension: Uri): Promise<string> {
  const read = async (name: string): Promise<string> =>
    new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(extension, "dist", `${name}.js`)));
  const modules = await Promise.all([
    read("lib-analysis").then((code) => `"./lib-analysis.js": ${code}\n`),
    ...MODULES.map(async (name) => `"./${name}.js"(module, require) {${await read(name)}\n}`),
  ]);
  return URL.createObjectURL(new Blob([`const modules = {${modules.join()}};`, LOADER], { type: "text/javascript" }));
}

export async function activate(context: ExtensionContext): Promise<void> {
  const address = await addressOfServer(context.extensionUri);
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
