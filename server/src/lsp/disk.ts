import { realpathSync, statSync } from "node:fs";
import { URI } from "vscode-uri";
import { whyUnreadable } from "../files/project";
import { readRegularFile } from "../files/script";
import { type Disk, NO_FILE } from "./platform";

function attempt<Result>(uri: string, use: (path: string) => Result): Result | undefined {
  try {
    return use(URI.parse(uri).fsPath);
  } catch {
    return undefined;
  }
}

function stampOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  // The times of a terminal or a FIFO move while nothing that we read does.
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : undefined;
}

export const DISK: Disk = {
  realUri: (uri) => attempt(uri, (path) => URI.file(realpathSync.native(path)).toString()),
  stamp: (uri) => attempt(uri, stampOf) ?? NO_FILE,
  read: (uri) => attempt(uri, readRegularFile),
  whyUnreadable: (uri) => attempt(uri, whyUnreadable),
};
