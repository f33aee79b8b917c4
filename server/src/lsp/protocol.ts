import type { Position, Range, TextEdit } from "vscode-languageserver";
import type {
  Action,
  Bytes,
  CopyForm,
  GrammarFiles,
  HostId,
  OutputRequest,
  OutputView,
  Place,
  ShellName,
} from "../analysis";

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
  /** While `.shellbytes.json` is open, the editor lists its mistakes itself, by the schema. */
  readonly validatesProjectFile?: boolean;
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
  /** The user's choice of where the script's output goes: to a terminal, or to a pipe. */
  readonly terminal?: boolean | undefined;
}

export type Status =
  | { readonly kind: "refused"; readonly message: string }
  | {
      readonly kind: "analysed";
      readonly name: string;
      readonly shells: readonly ShellName[];
      readonly shown: ShellName;
      readonly reason: string;
      /** The language around the shell. The rest is then about the first script in it. */
      readonly host?: HostId | undefined;
    };

/** The buffer gets nothing. */
export interface NoShell {
  readonly kind: "no-shell";
}

/** `shellbytes/analysed`, with each publication of diagnostics: the script or something that it rests on has changed. */
export interface Analysed {
  readonly uri: string;
  readonly status: Status | NoShell;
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
  /** One for each converted echo. Two may share an edit, which `edits` has once. */
  readonly fixes: readonly { readonly title: string; readonly keepsBytes: boolean; readonly edits: TextEdit[] }[];
  /** The skipped ones, in order. A reason is a clause in lower case. */
  readonly left: readonly { readonly position: Position; readonly reason: string }[];
  /** Why the conversion of a folder must leave this file, as a clause in lower case. */
  readonly refused?: string | undefined;
}

export interface Output extends Omit<OutputView, "offsets" | "elsewhere"> {
  /** For each line, the line of the script that made it. */
  readonly sourceLines: readonly (number | null)[];
  /** The lines that a command in a sourced file wrote. For these, `sourceLines` has the call in the script. */
  readonly elsewhere?: readonly { readonly line: number; readonly uri: string; readonly sourceLine: number }[];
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
  /** The status of the innermost script at a position, or why the buffer is refused. */
  "shellbytes/statusAt": { params: { uri: string; position: Position }; result: Status | null };
  /** For each path, whether its name leaves open that it is a script or a host. It needs no buffer. */
  "shellbytes/mayHoldShell": { params: { paths: string[] }; result: boolean[] };
}

/** The client answers these. */
export interface ClientRequests {
  /** `null` if it is no regular file, is too large, or may not be read. */
  "shellbytes/readFile": { params: { uri: string; maxSize: number }; result: Bytes | null };
  /** From the server in a worker, whose messages can hold arrays of bytes. */
  "shellbytes/readGrammar": { params: undefined; result: GrammarFiles };
}
