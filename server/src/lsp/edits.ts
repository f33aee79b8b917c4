import type { TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { applyEdits, type Edit, MAX_FIX_PASSES } from "../analysis";
import type { Client } from "./client";
import type { Script } from "./script";

/** No edit can reach a byte-order mark that the editor hides. */
export function isVisible(script: Script, edits: readonly Edit[]): boolean {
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

export function textEditsOf(script: Script, edits: readonly Edit[]): TextEdit[] {
  return withWholeLineEnds(script.analysis.source.text, edits).map((edit) => ({
    range: script.rangeOf(edit),
    newText: edit.text,
  }));
}

/** With the buffer's version where the client takes one, so that it refuses edits made for older text. */
export function workspaceEditOf(script: Script, edits: readonly Edit[], client: Client): WorkspaceEdit {
  const { uri, version } = script.buffer.document;
  const textEdits = textEditsOf(script, edits);
  return client.capabilities.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version }, edits: textEdits }] }
    : { changes: { [uri]: textEdits } };
}

/** One edit of whole lines, so that it splits no surrogate pair and no CRLF. */
function differenceOf(before: string, after: string, from: number): Edit {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  const start = Math.max(from, before.slice(0, head).lastIndexOf("\n") + 1);
  let same = 0;
  while (same < shorter - start && before.at(-1 - same) === after.at(-1 - same)) same++;
  const end = before.indexOf("\n", before.length - same) + 1 || before.length;
  return { start, end, text: after.slice(start, after.length - (before.length - end)) };
}

/** Every fix that keeps the bytes. Fixes that collide take a further pass. */
export async function fixAllEdits(script: Script): Promise<readonly Edit[]> {
  const passes: Edit[][] = [];
  let { analysis } = script;
  while (passes.length < MAX_FIX_PASSES) {
    const edits = analysis.fixes.all().edits.filter((edit) => isVisible(script, [edit]));
    if (edits.length === 0) break;
    passes.push(edits);
    analysis = await script.analyseInstead(applyEdits(analysis.source.text, edits));
  }
  if (passes.length <= 1) return passes.flat();
  return [differenceOf(script.analysis.source.text, analysis.source.text, script.saved.hidden)];
}
