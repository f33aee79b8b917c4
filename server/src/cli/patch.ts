import { sep } from "node:path";
import { FILE_HEADERS_ONLY, formatPatch, structuredPatch, type StructuredPatchHunk } from "diff";
import type { Bytes } from "../analysis";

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
