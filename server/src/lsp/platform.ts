import type { Bytes, GrammarFiles } from "../analysis";

/** The stamp of what is missing, or is no regular file. */
export const NO_FILE = "none";

/** The files behind `file:` URIs. None of its functions throws. */
export interface Disk {
  /** The path with its links and dots resolved; `undefined` if there is no such file. */
  readonly realUri: (uri: string) => string | undefined;
  /** Changes whenever the file does. */
  readonly stamp: (uri: string) => string;
  /** `undefined` for all but a regular file within the size limit. */
  readonly read: (uri: string) => Bytes | undefined;
  /** Why something that is there cannot be read. */
  readonly whyUnreadable: (uri: string) => string | undefined;
}

/** What differs between Node and a browser's worker. */
export interface Platform {
  readonly disk?: Disk;
  readonly loadGrammar: () => Promise<GrammarFiles>;
  /** The URI of a rule's page. */
  readonly rulePage?: (id: string) => string;
}
