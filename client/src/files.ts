import { FileType, Uri, workspace } from "vscode";
import type { GrammarFiles } from "../../server/src/analysis";
import type { ClientRequests } from "../../server/src/lsp/protocol";

// The files that the server cannot read by itself: those of a virtual workspace, and all of them in a browser.

type ReadFile = ClientRequests["shellbytes/readFile"];

/** The editor does not tell where a link leads, so in an untrusted workspace none is followed. */
async function staysInWorkspace(uri: Uri): Promise<boolean> {
  const folder = workspace.getWorkspaceFolder(uri);
  if (!folder) return false;
  for (let step = uri; step.path.length > folder.uri.path.length; step = Uri.joinPath(step, "..")) {
    if ((await workspace.fs.stat(step)).type & FileType.SymbolicLink) return false;
  }
  return true;
}

/** JSON has no bytes, so each travels as one character. */
function toByteString(array: Uint8Array): string {
  return Array.from(array, (byte) => String.fromCharCode(byte)).join("");
}

export async function readFile({ uri: given, maxSize }: ReadFile["params"]): Promise<ReadFile["result"]> {
  try {
    const uri = Uri.parse(given, true);
    if (!workspace.isTrusted && !(await staysInWorkspace(uri))) return null;
    const { type, size } = await workspace.fs.stat(uri);
    if (!(type & FileType.File) || size > maxSize) return null;
    // The kernel's own files claim to be empty, and some of them never end.
    return size === 0 && uri.scheme === "vscode-remote" ? "" : toByteString(await workspace.fs.readFile(uri));
  } catch {
    return null;
  }
}

export async function readGrammar(extension: Uri): Promise<GrammarFiles> {
  const read = (name: string): Thenable<Uint8Array> => workspace.fs.readFile(Uri.joinPath(extension, "dist", name));
  const [runtime, grammar] = await Promise.all([read("web-tree-sitter.wasm"), read("tree-sitter-bash.wasm")]);
  return { runtime, grammar };
}
