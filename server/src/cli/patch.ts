import { realpathSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { FILE_HEADERS_ONLY, formatPatch, structuredPatch, type StructuredPatchHunk } from "diff";
import type { Bytes } from "../analysis";
import type { Input } from "./input";
import { note } from "./terminal";

/** The search for the shortest patch costs the square of its length. */
const MAX_EDIT_LENGTH = 5000;

/** Slower to read, but as right: every old line goes and every new one comes. */
function wholeFile(before: Bytes, after: Bytes): StructuredPatchHunk {
  const count = (bytes: Bytes): number => bytes.replace(/\n$/, "").split("\n").length;
  const marked = (mark: string, bytes: Bytes): string[] => {
    const lines = bytes.split("\n").map((line) => mark + line);
    return bytes.endsWith("\n") ? lines.slice(0, -1) : [...lines, "\\ No newline at end of file"];
  };
  const lines = [...marked("-", before), ...marked("+", after)];
  return { oldStart: 1, oldLines: count(before), newStart: 1, newLines: count(after), lines };
}

function realPathOf(name: string): string {
  try {
    return realpathSync.native(name);
  } catch {
    return resolve(name);
  }
}

/** patch refuses a name that is absolute, holds `..` or is a link. So it gets real paths from here, or else from the root. */
export function patchNamesFor(inputs: readonly Input[]): (input: Input) => string {
  const here = realPathOf(".");
  const nameFrom = (folder: string, { name, path }: Input): string =>
    path === undefined ? name : relative(folder, realPathOf(path));
  const isOutside = inputs.some((input) => nameFrom(here, input).startsWith(`..${sep}`));
  const folder = isOutside ? resolve(sep) : here;
  if (isOutside) note(`a file lies outside this folder, so apply the patch with: patch -d ${folder} -p0`);
  return (input) => nameFrom(folder, input);
}

/** A unified diff for `patch -p0`. The library quotes an odd name in ASCII, as git does. */
export function patchOf(name: string, before: Bytes, after: Bytes): Bytes {
  const file = name.replaceAll(sep, "/");
  const options = { context: 3, maxEditLength: MAX_EDIT_LENGTH };
  const hunks = structuredPatch(file, file, before, after, "", "", options)?.hunks ?? [wholeFile(before, after)];
  // patch reads a name with a space only up to a tab.
  const header = file.includes(" ") ? " " : undefined;
  return formatPatch(
    { oldFileName: file, newFileName: file, oldHeader: header, newHeader: header, hunks },
    FILE_HEADERS_ONLY,
  );
}
