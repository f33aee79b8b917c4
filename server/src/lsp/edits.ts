import type { TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Edit } from "../analysis";
import type { Client } from "./client";
import type { OpenScript } from "./open-script";

/** No edit can reach a byte-order mark that the editor hides. */
export function isVisible(script: OpenScript, edits: readonly Edit[]): boolean {
  return edits.every(({ start }) => start >= script.saved.hidden);
}

/** To a shell the CR ends the last word, but no position lies between it and its LF, so an edit takes both or neither. */
function withWholeLineEnds(text: string, edits: readonly Edit[]): Edit[] {
  const splitsLineEnd = (offset: number): boolean => text[offset - 1] === "\r" && text[offset] === "\n";
  const joined: Edit[] = [];
  for (const edit of edits) {
    const last = joined.at(-1);
    if (last?.end === edit.start && splitsLineEnd(edit.start)) {
      joined[joined.length - 1] = { start: last.start, end: edit.end, text: last.text + edit.text };
    } else joined.push(edit);
  }
  return joined.map((edit) => {
    const before = splitsLineEnd(edit.start) ? "\r" : "";
    const after = splitsLineEnd(edit.end) ? "\n" : "";
    return { start: edit.start - before.length, end: edit.end + after.length, text: before + edit.text + after };
  });
}

export function textEditsOf(script: OpenScript, edits: readonly Edit[]): TextEdit[] {
  return withWholeLineEnds(script.analysis.source.text, edits).map((edit) => ({
    range: script.rangeOf(edit),
    newText: edit.text,
  }));
}

/** With the buffer's version where the client takes one, so that it refuses edits made for older text. */
export function workspaceEditOf(script: OpenScript, edits: readonly Edit[], client: Client): WorkspaceEdit {
  const { uri, version } = script.buffer.document;
  const textEdits = textEditsOf(script, edits);
  return client.capabilities.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version }, edits: textEdits }] }
    : { changes: { [uri]: textEdits } };
}
