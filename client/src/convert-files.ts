import { type CancellationToken, type Range, type TextDocument, type Uri, workspace } from "vscode";
import type { ConvertedEchoes } from "../../server/src/lsp/protocol";
import { isServed, type Server } from "./server";
import { filesBelow } from "./walk";

/** What converting would do to one file: with the bytes kept, and with all that can be converted. */
export interface Plan {
  readonly document: TextDocument;
  readonly safe: ConvertedEchoes;
  readonly all: ConvertedEchoes;
}

export async function planFor(server: Server, document: TextDocument, selection?: Range): Promise<Plan | undefined> {
  await server.hasSeen(document);
  const params = {
    uri: document.uri.toString(),
    range: selection && server.client.code2ProtocolConverter.asRange(selection),
  };
  const all = await server.request("shellbytes/convertEchoes", { ...params, safe: false });
  const safe = all?.changed ? await server.request("shellbytes/convertEchoes", { ...params, safe: true }) : all;
  return all && safe ? { document, safe, all } : undefined;
}

/** The plans for the files below a folder that hold an echo. */
export async function plansBelow(
  server: Server,
  folder: Uri,
  tell: (done: string) => void,
  token: CancellationToken,
): Promise<Plan[]> {
  const found = await filesBelow(folder, token);
  const mayHoldShell = await server.request("shellbytes/mayHoldShell", { paths: found.map(({ path }) => path) });
  const files = found.filter((_, index) => mayHoldShell[index]);
  const plans: Plan[] = [];
  for (const [index, uri] of files.entries()) {
    if (token.isCancellationRequested) return [];
    tell(`${index + 1} of ${files.length} files`);
    // A binary file cannot be opened.
    const document = await workspace.openTextDocument(uri).then(undefined, () => undefined);
    const plan =
      document && isServed(document) && document.getText().includes("echo")
        ? await planFor(server, document)
        : undefined;
    if (plan) plans.push(plan);
  }
  return plans;
}
