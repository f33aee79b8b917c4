import type { Span } from "../../bytes/source";
import { bytesOf, known, knownPiece, type Origin, originAt, originWithin, type Text } from "../../bytes/text";

// Bytes that a filter has made keep a source, so that each line of output leads back to a line of the script.

/** These give one line for each that they read, in order, unless the count shows otherwise. */
const LINE_BY_LINE = /^(cat|cut|rev|sed|tr)$/;
const MAX_LINES = 500;

function linesOf(bytes: string): string[] {
  return bytes.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Where each line of a known text begins in the script. */
function lineOrigins(text: Text): (Origin | undefined)[] {
  const origins: (Origin | undefined)[] = [];
  let isAtStart = true;
  for (const piece of text) {
    if (piece.kind !== "known") continue;
    let at = 0;
    for (const line of linesOf(piece.bytes)) {
      if (isAtStart) origins.push(originWithin(piece, at, at + line.length));
      at += line.length;
      isAtStart = line.endsWith("\n");
    }
  }
  return origins;
}

/** A line has the source of the line that it came from, where that can be told; all else that of the `filter`. */
export function withOrigins(output: Text, input: Text, name: string, filter: Span): Text {
  if (output.every((piece) => piece.kind === "gap" || piece.origin)) return output;
  const own = originAt(filter, "computed");
  const [before, after] = [bytesOf(input), output.length === 1 ? bytesOf(output) : undefined];
  const [read, made] =
    before && after && before.length + after.length < 80 * MAX_LINES ? [linesOf(before), linesOf(after)] : [[], []];
  if (made.length < 2 || read.length > MAX_LINES || made.length > read.length)
    return output.map((piece) => (piece.kind === "gap" || piece.origin ? piece : knownPiece(piece.bytes, own)));
  const origins = lineOrigins(input);
  const inStep = LINE_BY_LINE.test(name) && read.length === made.length;
  return made.flatMap((line, index) => {
    const origin = origins[inStep ? index : read.indexOf(line)];
    return known(line, origin ? originAt(origin, "computed") : own);
  });
}
