import { type Disposable, type TextDocument, Uri, workspace } from "vscode";

/** Tells when a script gets another name: by a rename of it or its folder, or by the first save of a new file. */
export function onDidMove(listener: (from: Uri, to: Uri) => void, known: () => Iterable<Uri>): Disposable[] {
  const untitled = new Map<string, string>();

  function renamed({ oldUri, newUri }: { readonly oldUri: Uri; readonly newUri: Uri }): void {
    const old = oldUri.toString();
    for (const script of [...known()]) {
      const name = script.toString();
      if (name === old || name.startsWith(`${old}/`))
        listener(script, Uri.parse(newUri.toString() + name.slice(old.length)));
    }
  }

  /** The editor does not say which new file a saved one was, but their texts are the same. */
  function saved(document: TextDocument): void {
    const [from] =
      [...untitled].find(([, text]) => text.trim() !== "" && text.trim() === document.getText().trim()) ?? [];
    if (from === undefined) return;
    untitled.delete(from);
    listener(Uri.parse(from), document.uri);
  }

  function remember({ uri, isUntitled, getText }: TextDocument): void {
    // The editor empties a new file as it closes it.
    if (isUntitled && getText() !== "") untitled.set(uri.toString(), getText());
  }

  workspace.textDocuments.forEach(remember);
  return [
    workspace.onDidRenameFiles(({ files }) => files.forEach(renamed)),
    workspace.onDidOpenTextDocument(remember),
    workspace.onDidChangeTextDocument(({ document }) => remember(document)),
    workspace.onDidSaveTextDocument(saved),
    workspace.onDidCloseTextDocument(({ uri }) => untitled.delete(uri.toString())),
  ];
}
