import { type Connection, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { type Bytes, decodeUtf8 } from "../analysis";
import { asSaved, type Saved, sniffEncoding } from "./encoding";
import type { Disk } from "./platform";
import type { BufferFacts } from "./protocol";
import { isOnDisk, pathOf, tidy } from "./uris";

/** A saved file whose line ends an editor may make uniform. */
interface Mixed {
  readonly saved: TextDocument;
  /** What the editor made of it, once it has loaded it. */
  readonly shown: string | undefined;
}

/** One state of an open document. Any change makes a new one, but `document` is edited in place. */
export interface OpenBuffer {
  readonly uri: string;
  readonly document: TextDocument;
  readonly facts: BufferFacts;
  /** The one name of its file, however the editor spells it. */
  readonly realUri: string;
  readonly sniffed: string | undefined;
  readonly mixed: Mixed | undefined;
  /** No other state has it. */
  readonly serial: number;
}

export interface Buffers {
  readonly get: (uri: string) => OpenBuffer | undefined;
  readonly ofFile: (realUri: string) => OpenBuffer | undefined;
  readonly all: () => OpenBuffer[];
}

export interface BufferListener {
  readonly changed: (uri: string, cause: "opened" | "edited" | "saved" | "told") => void;
  readonly closed: (buffer: OpenBuffer) => void;
}

const MIXED_NOTE =
  "The saved file has mixed line ends, which the editor hides. These are its bytes; saving will change them.";

/** The saved text, if the buffer differs from it only by what the editor did as it opened the file. */
export function lineEndsOf({ mixed, document }: OpenBuffer): TextDocument | undefined {
  return mixed?.shown === document.getText() ? mixed.saved : undefined;
}

export function savedFormOf(buffer: OpenBuffer): Saved {
  const { uri, document, facts, sniffed } = buffer;
  const onDisk = lineEndsOf(buffer);
  const saved = asSaved((onDisk ?? document).getText(), pathOf(uri), { told: facts.encoding, sniffed });
  return onDisk ? { ...saved, note: MIXED_NOTE } : saved;
}

/** The editor loads a file that another program has written some time after it is on the disk. */
function matched(mixed: Mixed | undefined, document: TextDocument): Mixed | undefined {
  if (!mixed || mixed.shown !== undefined) return mixed;
  const [shown, text] = [document.getText(), mixed.saved.getText()];
  // This editor keeps the line ends as they are.
  if (shown === text) return undefined;
  const uniform = (whole: string): string => whole.replace(/\r\n?/g, "\n");
  return uniform(text) === uniform(shown) ? { ...mixed, shown } : mixed;
}

function mixedIn(bytes: Bytes, document: TextDocument): Mixed | undefined {
  if (!bytes.includes("\r") || !/\r(?!\n)|(?<!\r)\n/.test(bytes)) return undefined;
  const saved = TextDocument.create(document.uri, "", 0, decodeUtf8(bytes).replace(/^\ufeff/, ""));
  return matched({ saved, shown: undefined }, document);
}

export function trackBuffers(connection: Connection, disk: Disk | undefined, listener: BufferListener): Buffers {
  const documents = new TextDocuments(TextDocument);
  const buffers = new Map<string, OpenBuffer>();
  const urisByFile = new Map<string, Set<string>>();
  const factsByUri = new Map<string, BufferFacts>();
  /** Of each saved file, when its line ends were last looked at. */
  const stamps = new Map<string, string>();
  let serial = 0;

  function lookAtDisk(document: TextDocument): Pick<OpenBuffer, "realUri" | "sniffed" | "mixed"> {
    const { uri } = document;
    if (!disk || !isOnDisk(uri)) return { realUri: tidy(uri), sniffed: undefined, mixed: undefined };
    stamps.set(uri, disk.stamp(uri));
    const bytes = disk.read(uri) ?? "";
    return {
      realUri: disk.realUri(uri) ?? tidy(uri),
      sniffed: sniffEncoding(bytes, document.getText()),
      mixed: mixedIn(bytes, document),
    };
  }

  function drop(uri: string): OpenBuffer | undefined {
    const buffer = buffers.get(uri);
    buffers.delete(uri);
    if (buffer) urisByFile.get(buffer.realUri)?.delete(uri);
    if (buffer && urisByFile.get(buffer.realUri)?.size === 0) urisByFile.delete(buffer.realUri);
    return buffer;
  }

  function renew(document: TextDocument, { realUri, sniffed, mixed } = lookAtDisk(document)): void {
    const { uri } = document;
    if (buffers.get(uri)?.realUri !== realUri) drop(uri);
    buffers.set(uri, {
      uri,
      document,
      facts: factsByUri.get(uri) ?? { uri },
      realUri,
      sniffed,
      mixed: matched(mixed, document),
      serial: ++serial,
    });
    urisByFile.set(realUri, (urisByFile.get(realUri) ?? new Set<string>()).add(uri));
  }

  /** Another program may mix or mend the line ends, and the editor then sees no change. */
  function get(uri: string): OpenBuffer | undefined {
    const buffer = buffers.get(uri);
    if (!buffer || !stamps.has(uri) || disk?.stamp(uri) === stamps.get(uri)) return buffer;
    const { mixed } = lookAtDisk(buffer.document);
    if (!mixed && !buffer.mixed) return buffer;
    renew(buffer.document, { ...buffer, mixed });
    listener.changed(uri, "saved");
    return buffers.get(uri);
  }

  documents.onDidChangeContent(({ document }) => {
    const before = buffers.get(document.uri);
    const isOpen = before?.document === document;
    renew(document, isOpen ? before : undefined);
    listener.changed(document.uri, isOpen ? "edited" : "opened");
  });
  documents.onDidSave(({ document }) => {
    const before = buffers.get(document.uri);
    const now = lookAtDisk(document);
    const isSame = now.sniffed === before?.sniffed && now.realUri === before?.realUri && now.mixed === before.mixed;
    if (!isSame) renew(document, now);
    listener.changed(document.uri, "saved");
  });
  documents.onDidClose(({ document: { uri } }) => {
    const buffer = drop(uri);
    factsByUri.delete(uri);
    stamps.delete(uri);
    if (buffer) listener.closed(buffer);
  });
  connection.onNotification("shellbytes/bufferFacts", (facts: BufferFacts) => {
    factsByUri.set(facts.uri, facts);
    const buffer = buffers.get(facts.uri);
    if (!buffer) return;
    renew(buffer.document, buffer);
    listener.changed(facts.uri, "told");
  });
  documents.listen(connection);

  return { get, ofFile: (real) => get([...(urisByFile.get(real) ?? [])][0] ?? ""), all: () => [...buffers.values()] };
}
