import type { Position, Range, TextEdit } from "vscode-languageserver";
import type { Action, Bytes, CopyForm, GrammarFiles, OutputRequest, OutputView, Place, ShellName } from "../analysis";

// What the server and the VS Code extension say to each other beyond LSP. Another client needs none of it.

export interface InitializationOptions {
  /** Read no file outside the workspace's folders. */
  readonly untrusted?: boolean;
  /** The client answers `shellbytes/readFile`, for the files that are not on the server's disk. */
  readonly readsFiles?: boolean;
  /** The client renders HTML in hovers, and has `HOVER_COMMAND`. */
  readonly richHovers?: boolean;
  /** The client takes `shellbytes/analysed`. */
  readonly showsStatus?: boolean;
}

/** The one command that a hover may link to. Its argument is a `HoverLink`. */
export const HOVER_COMMAND = "shellbytes.followHoverLink";

export interface HoverLink {
  readonly uri: string;
  readonly action: Action;
}

/** `shellbytes/bufferFacts`: what only the editor knows. It may come before the buffer opens, and ends with it. */
export interface BufferFacts {
  readonly uri: string;
  /** VS Code's name for it: `utf8bom`, `windows1252`. */
  readonly encoding?: string | undefined;
  /** An old version, or a sourced file in another language: it gets no findings, fixes or hints. */
  readonly passive?: boolean | undefined;
  /** The user's choice for this file. */
  readonly shell?: string | undefined;
  /** What the user typed as values for gaps, by name. */
  readonly values?: readonly (readonly [name: string, typed: string])[] | undefined;
}

export type Status =
  | { readonly kind: "refused"; readonly message: string }
  | {
      readonly kind: "analysed";
      readonly name: string;
      readonly shells: readonly ShellName[];
      readonly shown: ShellName;
      readonly reason: string;
    };

/** `shellbytes/analysed`, with each publication of diagnostics: the script or something that it rests on has changed. */
export interface Analysed {
  readonly uri: string;
  readonly status: Status;
  /** The files that it sources, or would if they were there. */
  readonly sources: readonly string[];
}

export interface ConvertedEchoes {
  /** Of the buffer that the edits are for. */
  readonly version: number;
  readonly edits: TextEdit[];
  readonly kept: number;
  readonly changed: number;
  readonly skipped: number;
}

export interface Output extends Omit<OutputView, "offsets"> {
  /** For each line, the line of the script that made it. */
  readonly sourceLines: readonly (number | null)[];
}

/** The server answers these, with `null` for a buffer that is closed or refused. Places count in the buffer's text. */
export interface ServerRequests {
  "shellbytes/copy": { params: { uri: string; place: Place; form: CopyForm }; result: string | null };
  "shellbytes/output": { params: { uri: string } & OutputRequest; result: Output | null };
  "shellbytes/placeAt": { params: { uri: string; position: Position }; result: Place | null };
  /** `safe` skips the echos whose bytes would change. */
  "shellbytes/convertEchoes": {
    params: { uri: string; range?: Range | undefined; safe: boolean };
    result: ConvertedEchoes | null;
  };
}

/** The client answers these. */
export interface ClientRequests {
  /** `null` if it is no regular file, is too large, or may not be read. */
  "shellbytes/readFile": { params: { uri: string; maxSize: number }; result: Bytes | null };
  /** From the server in a worker, whose messages can hold arrays of bytes. */
  "shellbytes/readGrammar": { params: undefined; result: GrammarFiles };
}
