import { alternativesOf, hasChoice } from "../../bytes/join";
import { lineStarts, positionAt } from "../../bytes/source";
import { type Known, knownPiece, knownSuffix, type Origin, type Piece, type Text } from "../../bytes/text";

/** A line of output, or a heading between such lines. */
export interface OutputLine {
  /** For a heading, the output that it leads to. */
  readonly text: Text;
  readonly heading?: string | undefined;
}

/** Only text that is typed over several lines moves down the script with its newlines. */
function originAfter(origin: Origin, newlines: number, firstLine: number): Origin {
  const start = lineStarts(origin.source)[firstLine + newlines];
  return newlines > 0 && start !== undefined && start < origin.end ? { ...origin, start } : origin;
}

function* partsOf(piece: Known): Generator<Known> {
  const { bytes, origin, via, trail } = piece;
  const first = bytes.indexOf("\n");
  if (first < 0 || first === bytes.length - 1) return yield piece;
  const firstLine = origin ? positionAt(origin.source, origin.start).line : 0;
  for (let from = 0, newlines = 0; from < bytes.length; newlines++) {
    const to = bytes.indexOf("\n", from) + 1 || bytes.length;
    yield knownPiece(bytes.slice(from, to), origin && originAfter(origin, newlines, firstLine), via, undefined, trail);
    from = to;
  }
}

/** One line at a time, so that a long output is never held twice. */
export function* linesIn(text: Text): Generator<OutputLine> {
  let line: Piece[] = [];
  for (const piece of text) {
    for (const part of piece.kind === "gap" ? [piece] : partsOf(piece)) {
      line.push(part);
      if (part.kind === "gap" || !part.bytes.endsWith("\n")) continue;
      yield { text: line };
      line = [];
    }
  }
  if (line.length > 0) yield { text: line };
}

function isWholeLines(text: Text): boolean {
  return text.length === 0 || knownSuffix(text).endsWith("\n");
}

/** A variable that holds one of a few values reads best under its name, and commands that may not run do not. */
function isBranching(piece: Piece): boolean {
  return piece.kind === "gap" && piece.choice !== undefined && !piece.via;
}

function* branches(texts: readonly Text[]): Generator<OutputLine> {
  const written = texts.filter((text) => text.length > 0);
  for (const [at, text] of written.entries()) {
    const first = written.length < texts.length ? "only on some branches" : "on one branch";
    yield { heading: at === 0 ? first : "or on another", text };
    yield* linesIn(text);
  }
  yield { heading: "end of branches", text: written.at(-1)?.slice(-1) ?? [] };
}

function sidesOf(text: Text): Text[] | undefined {
  const sides = alternativesOf(text);
  return sides.length > 1 && !sides.some(hasChoice) ? sides : undefined;
}

/** The lines, with those that depend on a branch set out under headings. */
export function* branchedLinesIn(text: Text): Generator<OutputLine> {
  for (const line of linesIn(text)) {
    let rest = line.text;
    for (let at = rest.findIndex(isBranching); at >= 0; at = rest.findIndex(isBranching)) {
      const before = rest.slice(0, at);
      const sides = before.every(({ kind }) => kind === "gap") ? sidesOf(rest.slice(at, at + 1)) : undefined;
      if (!sides?.every(isWholeLines)) break;
      if (at > 0) yield { text: before };
      yield* branches(sides);
      rest = rest.slice(at + 1);
    }
    const sides = rest.some(isBranching) ? sidesOf(rest) : undefined;
    if (sides) yield* branches(sides);
    else if (rest.length > 0) yield rest === line.text ? line : { text: rest };
  }
}
