import { Position, type TextDocument, type TextDocumentChangeEvent, type TextDocumentContentChangeEvent } from "vscode";
import type { Place } from "../../server/src/analysis";

/** A command that a view stays with. Lines and columns outlive a change of line ends, and its text finds it again. */
export interface Anchor {
  readonly kind: Place["kind"];
  readonly line: number;
  readonly character: number;
  /** From its start to the end of that line. */
  readonly text: string;
  /** It has been deleted, and may come back. */
  readonly isLost?: boolean;
}

function anchorAt(document: TextDocument, kind: Place["kind"], { line, character }: Position): Anchor {
  return { kind, line, character, text: document.lineAt(line).text.slice(character).trimEnd() };
}

export function anchorOf(document: TextDocument, { kind, start }: Place): Anchor {
  return anchorAt(document, kind, document.positionAt(start));
}

/** The nearest place that has its text. */
function searched(document: TextDocument, anchor: Anchor): Anchor {
  for (let distance = 0; distance <= Math.max(document.lineCount, anchor.line); distance++) {
    for (const line of [anchor.line - distance, anchor.line + distance]) {
      const text = line >= 0 && line < document.lineCount ? document.lineAt(line).text.trimEnd() : "";
      if (anchor.text !== "" && text.endsWith(anchor.text))
        return anchorAt(document, anchor.kind, new Position(line, text.length - anchor.text.length));
    }
  }
  return { ...anchor, isLost: true };
}

/** `undefined` if the command is no longer there. The file may have changed while it was closed. */
export function placeOf(document: TextDocument, anchor: Anchor): Place | undefined {
  const { kind, line, character, isLost } = anchor.isLost ? anchor : searched(document, anchor);
  const start = document.offsetAt(new Position(line, character));
  return isLost ? undefined : { kind, start, end: start };
}

/** `undefined` if the change takes the command away. One that rewrites it on its own line does not. */
function moved(at: Position | undefined, { range, text }: TextDocumentContentChangeEvent): Position | undefined {
  if (!at || at.isBefore(range.start)) return at;
  if (at.isBefore(range.end)) return range.isSingleLine && /^\S/.test(text) && range.start.isEqual(at) ? at : undefined;
  const lines = text.split(/\r?\n/);
  const endColumn = (lines.length === 1 ? range.start.character : 0) + (lines.at(-1)?.length ?? 0);
  const line = at.line - range.end.line + range.start.line + lines.length - 1;
  return new Position(line, at.line === range.end.line ? endColumn + at.character - range.end.character : at.character);
}

/** After an undo, a paste or a reformatting, the command is in the text that was put in. */
export function followed(anchor: Anchor, { document, contentChanges }: TextDocumentChangeEvent): Anchor {
  const at = anchor.isLost ? undefined : contentChanges.reduce(moved, new Position(anchor.line, anchor.character));
  if (at) return anchorAt(document, anchor.kind, document.validatePosition(at));
  return contentChanges.some(({ text }) => text.includes(anchor.text))
    ? searched(document, anchor)
    : { ...anchor, isLost: true };
}
