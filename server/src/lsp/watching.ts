import {
  type Connection,
  DidChangeWatchedFilesNotification,
  type Disposable,
  type FileSystemWatcher,
} from "vscode-languageserver";
import { URI, Utils } from "vscode-uri";
import { PROJECT_FILE_NAME } from "../analysis";
import type { Client } from "./client";
import { NO_FILE } from "./platform";
import { isProjectFile, isWithin, tidy } from "./uris";
import type { Workspace } from "./workspace";

/** A change to a further file is still noticed at the next edit or hover. */
const MAX_WATCHED_FILES = 200;

function watcherOf(file: string, takesRelative: boolean): FileSystemWatcher {
  const uri = URI.parse(file);
  const pattern = Utils.basename(uri).replace(/[*?[\]{}]/g, "?");
  return { globPattern: takesRelative ? { baseUri: Utils.dirname(uri).toString(), pattern } : `**/${pattern}` };
}

/** Gives a function that has the client watch project files, and the files that it is given in place of the last. */
export function createWatcher(
  connection: Connection,
  client: Client,
  workspace: Workspace,
): (uris: ReadonlySet<string>) => void {
  const support = client.capabilities.workspace?.didChangeWatchedFiles;
  let watched: string | undefined;
  let registration: Promise<Disposable | undefined> | undefined;

  // Outside the workspace only what exists is watched, or every folder up to the root would be.
  const isWorthWatching = (uri: string): boolean =>
    client.folders().some((folder) => isWithin(tidy(folder), uri))
      ? !isProjectFile(uri)
      : workspace.stamp(uri) !== NO_FILE;

  return (uris) => {
    if (!support?.dynamicRegistration) return;
    const files = [...uris].map(tidy).filter(isWorthWatching).sort().slice(0, MAX_WATCHED_FILES);
    if (files.join() === watched) return;
    watched = files.join();
    const watchers = [
      { globPattern: `**/${PROJECT_FILE_NAME}` },
      ...files.map((file) => watcherOf(file, support.relativePatternSupport ?? false)),
    ];
    const old = registration;
    registration = connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => undefined);
    void registration.then(async () => (await old)?.dispose());
  };
}
