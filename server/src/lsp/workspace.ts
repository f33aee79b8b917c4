import { type Bytes, decodeUtf8, MAX_FILE_BYTES, Refusal, type Source } from "../analysis";
import { whyNotText } from "../files/binary";
import { type Buffers, type OpenBuffer, savedFormOf } from "./buffers";
import type { Client } from "./client";
import { type Disk, NO_FILE } from "./platform";
import { isOnDisk, isProjectFile, isWithin, pathOf, tidy } from "./uris";

/** The files that scripts read: an open buffer, else the disk, else what the client gives. */
export interface Workspace {
  /** Differs whenever `read` would answer otherwise. */
  readonly stamp: (uri: string) => string;
  readonly read: (uri: string) => Source | undefined;
  /** Why `read` gives nothing for a file that is there on the disk. */
  readonly whyUnreadable: (uri: string) => string | undefined;
  /** Only the client can read it, and has not been asked yet. */
  readonly awaitsFetch: (uri: string) => boolean;
  readonly fetch: (uris: readonly string[]) => Promise<void>;
  /** Fetches again those of these files that have been fetched. */
  readonly refetch: (uris: readonly string[]) => Promise<void>;
  /** These two drop fetched files. */
  readonly forget: (uri: string) => void;
  readonly keepOnly: (uris: ReadonlySet<string>) => void;
  /** Whether a file lies in one of the workspace's folders, or in this one, once links are followed. */
  readonly holds: (uri: string, folder?: string) => boolean;
}

type Whereabouts =
  | { readonly kind: "nowhere" }
  | { readonly kind: "buffer"; readonly buffer: OpenBuffer }
  | { readonly kind: "disk"; readonly disk: Disk; readonly uri: string }
  | { readonly kind: "client"; readonly uri: string };

function sourceOfBuffer(buffer: OpenBuffer): Source | undefined {
  try {
    return savedFormOf(buffer).source;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** A project file is given as it is, so that its own reader can say what is wrong with it. */
function sourceOfBytes(bytes: Bytes | null | undefined, uri: string): Source | undefined {
  return typeof bytes === "string" && (isProjectFile(uri) || !whyNotText(bytes))
    ? { text: decodeUtf8(bytes) }
    : undefined;
}

export function createWorkspace(client: Client, buffers: Buffers, disk: Disk | undefined): Workspace {
  const fetched = new Map<string, { readonly bytes: Bytes | null; readonly stamp: string }>();
  let fetches = 0;

  const realUriOf = (uri: string): string | undefined => (isOnDisk(uri) ? disk?.realUri(uri) : undefined);

  // Links are followed first, so that one inside the workspace cannot lead out of it.
  function holds(given: string, own?: string): boolean {
    const uri = realUriOf(given) ?? tidy(given);
    // The top of the file system is nobody's own folder.
    const folders = own === undefined || pathOf(own) === "/" ? client.folders() : [...client.folders(), own];
    return folders.some((folder) => isWithin(realUriOf(folder) ?? tidy(folder), uri));
  }

  const mayRead = (uri: string): boolean => !client.options.untrusted || holds(uri);

  function locate(given: string): Whereabouts {
    if (!mayRead(given)) return { kind: "nowhere" };
    const real = realUriOf(given);
    const uri = real ?? tidy(given);
    const buffer = buffers.ofFile(uri);
    if (buffer) return { kind: "buffer", buffer };
    if (disk && isOnDisk(uri)) return real ? { kind: "disk", disk, uri } : { kind: "nowhere" };
    return client.options.readsFiles ? { kind: "client", uri } : { kind: "nowhere" };
  }

  function stamp(uri: string): string {
    const found = locate(uri);
    if (found.kind === "buffer") return `buffer ${found.buffer.serial}`;
    if (found.kind === "disk") return found.disk.stamp(found.uri);
    return (found.kind === "client" && fetched.get(found.uri)?.stamp) || NO_FILE;
  }

  function contentsOf(found: Whereabouts): Source | undefined {
    if (found.kind === "buffer") {
      const { uri } = found.buffer;
      return sourceOfBuffer(found.buffer) ?? (isOnDisk(uri) ? sourceOfBytes(disk?.read(uri), uri) : undefined);
    }
    if (found.kind === "disk") return sourceOfBytes(found.disk.read(found.uri), found.uri);
    return found.kind === "client" ? sourceOfBytes(fetched.get(found.uri)?.bytes, found.uri) : undefined;
  }

  function awaitsFetch(uri: string): boolean {
    const found = locate(uri);
    return found.kind === "client" && !fetched.has(found.uri);
  }

  async function fetchOne(uri: string): Promise<void> {
    const bytes = await client.request("shellbytes/readFile", { uri, maxSize: MAX_FILE_BYTES }).catch(() => null);
    if (fetched.get(uri)?.bytes === bytes) return;
    fetched.set(uri, { bytes, stamp: typeof bytes === "string" ? `fetched ${++fetches}` : NO_FILE });
  }

  return {
    stamp,
    read(uri: string): Source | undefined {
      const source = contentsOf(locate(uri));
      return source && { ...source, path: pathOf(uri) };
    },
    whyUnreadable: (uri) => (isOnDisk(uri) && mayRead(uri) ? disk?.whyUnreadable(uri) : undefined),
    awaitsFetch,
    fetch: async (uris) => void (await Promise.all(uris.filter(awaitsFetch).map(tidy).map(fetchOne))),
    refetch: async (uris) =>
      void (await Promise.all(
        uris
          .map(tidy)
          .filter((uri) => fetched.has(uri))
          .map(fetchOne),
      )),
    forget: (uri) => void fetched.delete(uri),
    keepOnly(uris): void {
      const used = new Set([...uris].map(tidy));
      for (const uri of fetched.keys()) if (!used.has(uri)) fetched.delete(uri);
    },
    holds,
  };
}
