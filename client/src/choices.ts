import { type Event, EventEmitter, type ExtensionContext, Uri, workspace } from "vscode";

/** What the user has chosen for single files. A shell is remembered with the workspace, and a value until the file closes. */
export interface Choices {
  readonly shellOf: (uri: Uri) => string | undefined;
  readonly chooseShell: (uri: Uri, shell: string | undefined) => Promise<void>;
  readonly valuesOf: (uri: Uri) => ReadonlyMap<string, string>;
  readonly tryValue: (uri: Uri, name: string, typed: string) => void;
  /** Whether the output goes to a terminal or a pipe, which is tried as a value is. */
  readonly terminalOf: (uri: Uri) => boolean | undefined;
  readonly tryTerminal: (uri: Uri, terminal: boolean | undefined) => void;
  readonly clearValues: (uri: Uri) => void;
  /** The files that have a choice. */
  readonly files: () => Uri[];
  readonly move: (from: Uri, to: Uri) => void;
  readonly onDidChange: Event<Uri>;
}

export function createChoices({ workspaceState, subscriptions }: ExtensionContext): Choices {
  const values = new Map<string, ReadonlyMap<string, string>>();
  const terminals = new Map<string, boolean | undefined>();
  const changed = new EventEmitter<Uri>();
  const shellKey = (uri: Uri): string => `shell ${uri.toString()}`;
  const valuesOf = (uri: Uri): ReadonlyMap<string, string> => values.get(uri.toString()) ?? new Map();

  subscriptions.push(
    changed,
    workspace.onDidCloseTextDocument(({ uri }) => {
      values.delete(uri.toString());
      terminals.delete(uri.toString());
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
      values.delete(uri.toString());
      terminals.delete(uri.toString());
      changed.fire(uri);
    },
    terminalOf: (uri) => terminals.get(uri.toString()),
    tryTerminal(uri, terminal): void {
      terminals.set(uri.toString(), terminal);
      changed.fire(uri);
    },
    files: () =>
      workspaceState.keys().flatMap((key) => (key.startsWith("shell ") ? Uri.parse(key.slice("shell ".length)) : [])),
    move(from, to): void {
      const shell = workspaceState.get(shellKey(from));
      if (shell === undefined) return;
      void workspaceState.update(shellKey(from), undefined);
      void workspaceState.update(shellKey(to), shell);
      changed.fire(to);
    },
    onDidChange: changed.event,
  };
}
