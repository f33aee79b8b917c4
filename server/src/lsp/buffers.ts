import { type Connection, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { asSaved, type Saved, sniffEncoding } from "./encoding";
import type { Disk } from "./platform";
import type { BufferFacts } from "./protocol";
import { isOnDisk, pathOf, tidy } from "./uris";

/** One state of an open document. Any change makes a new one, but `document` is edited in place. */
export interface OpenBuffer {
  readonly uri: string;
  readonly document: TextDocument;
  readonly facts: BufferFacts;
  /** The one name of its file, however the editor spells it. */
  readonly realUri: string;
  readonly sniffed: string | undefined;
  /** No other state has it. */
  readonly serial: number;
}

export interface Buffers {
  readonly get: (uri: string) => OpenBuffer | undefined;
  readonly ofFile: (realUri: string) => OpenBuffer | undefined;
  readonly all: () => OpenBuffer[];
}

export interface BufferListener {
  readonly changed: (cause: "opened" | "edited" | "saved" | "told") => void;
  readonly closed: (buffer: OpenBuffer) => void;
}

export function savedFormOf({ uri, document, facts, sniffed }: OpenBuffer): Saved {
  return asSaved(document.getText(), pathOf(uri), { told: facts.encoding, sniffed });
}

export function trackBuffers(connection: Connection, disk: Disk | undefined, listener: BufferListener): Buffers {
  const documents = new TextDocuments(TextDocument);
  const buffers = new Map<string, OpenBuffer>();
  const factsByUri = new Map<string, BufferFacts>();
  let serial = 0;

  function lookAtDisk(document: TextDocument): Pick<OpenBuffer, "realUri" | "sniffed"> {
    const { uri } = document;
    if (!disk || !isOnDisk(uri)) return { realUri: tidy(uri), sniffed: undefined };
    return {
      realUri: disk.realUri(uri) ?? tidy(uri),
      sniffed: sniffEncoding(disk.read(uri) ?? "", document.getText()),
    };
  }

  function renew(document: TextDocument, { realUri, sniffed } = lookAtDisk(document)): void {
    const { uri } = document;
    buffers.set(uri, { uri, document, facts: factsByUri.get(uri) ?? { uri }, realUri, sniffed, serial: ++serial });
  }

  documents.onDidChangeContent(({ document }) => {
    const before = buffers.get(document.uri);
    const isOpen = before?.document === document;
    renew(document, isOpen ? before : undefined);
    listener.changed(isOpen ? "edited" : "opened");
  });
  documents.onDidSave(({ document }) => {
    const before = buffers.get(document.uri);
    const now = lookAtDisk(document);
    if (now.sniffed !== before?.sniffed || now.realUri !== before?.realUri) renew(document, now);
    listener.changed("saved");
  });
  documents.onDidClose(({ document: { uri } }) => {
    const buffer = buffers.get(uri);
    buffers.delete(uri);
    factsByUri.delete(uri);
    if (buffer) listener.closed(buffer);
  });
  connection.onNotification("shellbytes/bufferFacts", (facts: BufferFacts) => {
    factsByUri.set(facts.uri, facts);
    const buffer = buffers.get(facts.uri);
    if (!buffer) return;
    renew(buffer.document, buffer);
    listener.changed("told");
  });
  documents.listen(connection);

  const all = (): OpenBuffer[] => [...buffers.values()];
  return { get: (uri) => buffers.get(uri), ofFile: (real) => all().find(({ realUri }) => realUri === real), all };
}
