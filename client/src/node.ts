import type { ExtensionContext } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { activateWith } from "./extension";

export { deactivate } from "./extension";

/** The server runs on the editor's own Node, so nothing else need be installed. */
export function activate(context: ExtensionContext): Promise<void> {
  const server = { module: context.asAbsolutePath("dist/shellbytes.js"), transport: TransportKind.stdio };
  return activateWith(context, (id, options) => new LanguageClient(id, id, server, options));
}
