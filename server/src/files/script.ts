import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { type Bytes, decodeUtf8, Refusal, refuseIfTooLarge, type Source } from "../analysis";
import { whyNotText } from "./binary";

/** The form of a path that the analysis works with: absolute, with forward slashes. */
export function sourcePath(path: string): string {
  return resolve(path).replaceAll(sep, "/");
}

/** The script as saved: a byte-order mark, CRLF and invalid UTF-8 all survive in its text. */
export function decodeScript(bytes: Bytes, path?: string): Source {
  const cause = whyNotText(bytes);
  if (cause) throw new Refusal(cause);
  return { text: decodeUtf8(bytes), path: path === undefined ? undefined : sourcePath(path) };
}

/** Refuses a device or FIFO unopened, since opening one can block or have an effect. */
export function readRegularFile(path: string): Bytes {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Refusal("it is not a regular file");
  refuseIfTooLarge(stats.size);
  // The kernel's own files claim to be empty, and some of them never end.
  return stats.size === 0 ? "" : readFileSync(path, "latin1");
}

/** Throws a `Refusal`, or the system's error. */
export function readScript(path: string): Source {
  return decodeScript(readRegularFile(path), path);
}

/** The top of the file system is nobody's workspace, though a container may start there. */
function isInside(folder: string, path: string): boolean {
  try {
    const real = realpathSync.native(folder);
    return real !== dirname(real) && realpathSync.native(path).startsWith(real + sep);
  } catch {
    return false;
  }
}

/** The script will run on another machine, so a file outside `folders` is read only if a directive has `named` it. */
export function readerWithin(folders: readonly string[]): (path: string, named?: boolean) => Source | undefined {
  return (path, named) =>
    !isNetworkPath(path) && (named || folders.some((folder) => isInside(folder, path))) ? readSourced(path) : undefined;
}

/** On Windows, a path with two leading slashes would open a connection to the host that it names. */
function isNetworkPath(path: string): boolean {
  return sep === "\\" && /^[\\/]{2}/.test(path);
}

/** The reader for sourced files. One that cannot be read is code that cannot be seen, not an error. */
export function readSourced(path: string): Source | undefined {
  if (isNetworkPath(path)) return undefined;
  try {
    return readScript(path);
  } catch {
    return undefined;
  }
}
