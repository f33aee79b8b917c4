import { type Event, EventEmitter, type ExtensionContext, type Uri, workspace } from "vscode";

/** What the user has chosen for single files. A shell is remembered with the workspace, and a value until the file closes. */
export interface Choices {
  readonly shellOf: (uri: Uri) => string | undefined;
  readonly chooseShell: (uri: Uri, shell: string | undefined) => Promise<void>;
  readonly valuesOf: (uri: Uri) => ReadonlyMap<string, string>;
  readonly tryValue: (uri: Uri, name: string, typed: string) => void;
  readonly clearValues: (uri: Uri) => void;
  readonly onDidChange: Event<Uri>;
}

export function createChoices({ workspaceState, subscriptions }: ExtensionContext): Choices {
  const values = new Map<string, ReadonlyMap<string, string>>();
  const changed = new EventEmitter<Uri>();
  const shellKey = (uri: Uri): string => `shell ${uri.toString()}`;
  const valuesOf = (uri: Uri): ReadonlyMap<string, string> => values.get(uri.toString()) ?? new Map();

  subscriptions.push(
    changed,
    workspace.onDidCloseTextDocument(({ uri }) => {
      values.delete(uri.toString());
      // The next new file takes this one's name.
      if (uri.scheme === "untitled") void workspaceState.update(shellKey(uri), undefined);
    }),
  );

  return {
    shellOf: (uri) => workspaceState.get(shellKey(uri)),
    async chooseShell(uri, shell): Promise<void> {
      await workspaceState.update(shellKey(uri), shell);
      changed.fire(uri);
    },
    valuesOf,
    tryValue(uri, name, typed): void {
      values.set(uri.toString(), new Map([...valuesOf(uri), [name, typed]]));
      changed.fire(uri);
    },
    clearValues(uri): void {
      if (values.delete(uri.toString())) changed.fire(uri);
    },
    onDidChange: changed.event,
  };
}
