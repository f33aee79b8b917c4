import {
  type Command,
  type Connection,
  type Disposable,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  VersionedTextDocumentIdentifier,
  WorkspaceEdit,
} from "vscode-languageserver";
import type { Buffers, OpenBuffer } from "./buffers";

// How a fix reaches a client that has no code action literals.

/** Its arguments are a workspace edit, and the version of the document that it is for. */
export const APPLY_COMMAND = "shellbytes.applyFix";

export function commandFor(edit: WorkspaceEdit, { document: { uri, version } }: OpenBuffer): Omit<Command, "title"> {
  return { command: APPLY_COMMAND, arguments: [edit, { uri, version }] };
}

export function answerCommands(connection: Connection, buffers: Buffers): Disposable {
  return connection.onExecuteCommand(async ({ command, arguments: [edit, meant] = [] }) => {
    if (command !== APPLY_COMMAND || !WorkspaceEdit.is(edit))
      throw new ResponseError(ErrorCodes.InvalidParams, `no such command: ${command}`);
    if (VersionedTextDocumentIdentifier.is(meant) && buffers.get(meant.uri)?.document.version !== meant.version)
      throw new ResponseError(LSPErrorCodes.ContentModified, "the text has changed");
    const { applied, failureReason = "it gave no reason" } = await connection.workspace.applyEdit(edit);
    if (applied) return null;
    throw new ResponseError(LSPErrorCodes.RequestFailed, `the editor did not apply the fix: ${failureReason}`);
  });
}
