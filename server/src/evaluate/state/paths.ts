import { decodeUtf8 } from "../../bytes/encoding";
import { bytesOf, gap, type Text } from "../../bytes/text";

// The spelling of `$0` is unknown, but the file that it names is not: such a gap carries a path.

/** Resolves `.` and `..`, and leaves the scheme of a URI alone. */
export function normalise(path: string): string {
  const root = /^([a-z][\w+.-]*:\/\/[^/]*)?\/?/i.exec(path)?.[0] ?? "";
  const segments: string[] = [];
  for (const segment of path.slice(root.length).split("/")) {
    if (segment === ".." && segments.length > 0 && segments.at(-1) !== "..") segments.pop();
    else if (segment !== "." && segment !== "" && !(segment === ".." && root)) segments.push(segment);
  }
  return root + segments.join("/") || ".";
}

export function folderOf(path: string): string {
  return normalise(`${path}/..`);
}

/** The file that a text names, from `directory` if it is relative. */
export function pathOf(text: Text, directory: string | undefined): string | undefined {
  const [first, ...rest] = text;
  const tail = bytesOf(rest);
  if (!first || tail === undefined) return undefined;
  if (first.kind === "gap")
    return first.path !== undefined && /^(\/|$)/.test(tail) ? normalise(first.path + decodeUtf8(tail)) : undefined;
  const path = decodeUtf8(first.bytes + tail);
  if (path.startsWith("/")) return normalise(path);
  return directory === undefined ? undefined : normalise(`${directory}/${path}`);
}

/** What `dirname` gives for a gap with a path. */
export function folderText(text: Text, name: string): Text | undefined {
  const [only] = text;
  return text.length === 1 && only?.kind === "gap" && only.path !== undefined
    ? gap(name, { path: folderOf(only.path) })
    : undefined;
}
