import { URI, Utils } from "vscode-uri";
import { PROJECT_FILE_NAME } from "../analysis";

export function isOnDisk(uri: string): boolean {
  return uri.startsWith("file:");
}

/** A client may send any string as a URI. */
function parse(uri: string): URI | undefined {
  try {
    return URI.parse(uri);
  } catch {
    return undefined;
  }
}

/** `undefined` for a buffer that lies in no folder. */
function parseLocated(uri: string): URI | undefined {
  const parsed = parse(uri);
  if (parsed?.scheme === "untitled" || !parsed?.path.startsWith("/")) return undefined;
  // Some clients on Windows leave the backslashes of a path in its URI.
  return /^\/[a-z]:/i.test(parsed.path) ? parsed.with({ path: parsed.path.replaceAll("\\", "/") }) : parsed;
}

/** One spelling, with no `.` or `..`. */
export function tidy(uri: string): string {
  const located = parseLocated(uri);
  return located ? Utils.resolvePath(located).toString() : uri;
}

/** The path by which the analysis finds the files that a script sources. */
export function pathOf(uri: string): string | undefined {
  return parseLocated(uri)?.path;
}

/** The file at an absolute path in the script's own file system, and so never on another host. */
export function uriOfPath(script: string, path: string): string | undefined {
  if (!path.startsWith("/")) return undefined;
  const base = parseLocated(script) ?? URI.file("/");
  return base.with({ path: path.replace(/^[/\\]+/, "/"), query: "", fragment: "" }).toString();
}

export function isProjectFile(uri: string): boolean {
  return uri.endsWith(PROJECT_FILE_NAME) && tidy(uri).endsWith(`/${PROJECT_FILE_NAME}`);
}

export function isWithin(folder: string, uri: string): boolean {
  return uri.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The folders that hold a path, nearest first, each with its last slash. */
export function foldersAbove(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1)).reverse();
}
