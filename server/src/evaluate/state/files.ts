import { lineOf, type Span } from "../../bytes/source";
import { bounded, gap, originAt, type Piece, type Text } from "../../bytes/text";
import { appended, type Chunk, joinChunks, NO_OUTPUT, written } from "./chunks";
import type { FileDestination } from "./destination";
import { type FileName, joinFolders, mayBeSame, sameValues, STARTING_FOLDER } from "./files-names";

/** What one path of the script knows of one file. */
export interface Stored {
  readonly name: FileName;
  /** `undefined` once it is removed. */
  readonly content: Chunk | undefined;
  /** The content holds only under these assumptions, so the script cannot count on it. */
  readonly doubts: readonly string[];
  /** Where the script first wrote to it; absent if it has only removed it, or made a name for it. */
  readonly at: Span | undefined;
  /** The descriptor that stands at its end. One opened with `>` that does not would overwrite. */
  readonly writer: FileDestination | undefined;
  /** A variable in its path has been assigned, so its key may now mean another file. */
  readonly outdated: boolean;
  /** A doubt that no later write lifts, as another process or descriptor may get at the file at any time. */
  readonly lasting: string | undefined;
  /** The keys of the files that it may be a link to. */
  readonly linked: readonly string[] | undefined;
}

export interface Files {
  /** By key, in the order in which the script came to them. */
  readonly stored: ReadonlyMap<string, Stored>;
  /** The working folder, then those that `pushd` has left. */
  readonly folders: readonly [FileName, ...FileName[]];
  /** Where `cd -` leads. */
  readonly previous: FileName | undefined;
  /** The inputs that were given the content of a file. */
  readonly readers: readonly { readonly key: string; readonly stream: number }[];
  /** This is a job in the background, so the script may change any file while it runs. */
  readonly detached: boolean;
  /** Only a write that fails leads here, and writes are taken to succeed. */
  readonly unlikely: boolean;
}

export const NO_FILES: Files = {
  stored: new Map(),
  folders: [STARTING_FOLDER],
  previous: undefined,
  readers: [],
  detached: false,
  unlikely: false,
};

/** Further files are not followed. */
export const MAX_FILES = 200;
const MAX_DOUBTS = 4;
export const HELD: Text = gap("what the file held");
export const UNKNOWN_CONTENT: Chunk = appended(NO_OUTPUT, HELD);

export function contentFrom(text: Text): Chunk {
  return text.length === 0 ? NO_OUTPUT : appended(NO_OUTPUT, text);
}

/** One gap does for a run of them that say nothing more. */
export function textOfContent(content: Chunk): Text {
  const pieces: Piece[] = [];
  for (const piece of written(NO_OUTPUT, content)) {
    const last = pieces.at(-1);
    const isAbsorbed = last === HELD[0] && piece.kind === "gap" && !piece.via && !piece.choice && !piece.caveats;
    if (!isAbsorbed) pieces.push(piece);
  }
  return bounded(pieces);
}

/** What the script can count on; `undefined` if the file is not there. */
export function certainContent(stored: Stored | undefined): Chunk | undefined {
  return stored && stored.doubts.length === 0 ? stored.content : UNKNOWN_CONTENT;
}

/** What a write to its end goes after. Only a lasting doubt is carried on. */
export function contentToExtend(stored: Stored | undefined): Chunk {
  return stored?.doubts.every((doubt) => doubt === stored.lasting) ? (stored.content ?? NO_OUTPUT) : UNKNOWN_CONTENT;
}

/** What is known under this name, unless it was of another file with a path that reads alike. */
export function storedAs({ stored }: Files, name: FileName): Stored | undefined {
  const found = stored.get(name.key);
  return found && !found.outdated && sameValues(found.name, name) ? found : undefined;
}

function merged(a: readonly string[], b: readonly string[]): readonly string[] {
  return a.length >= MAX_DOUBTS || b.every((doubt) => a.includes(doubt)) ? a : [...new Set([...a, ...b])];
}

/** It has as many doubts as are kept. */
export function isMuchDoubted({ doubts }: Stored): boolean {
  return doubts.length >= MAX_DOUBTS;
}

export function doubted(stored: Stored, doubt: string): Stored {
  const doubts = merged(stored.doubts, [doubt]);
  return doubts === stored.doubts ? stored : { ...stored, doubts };
}

export function doubtedForGood(stored: Stored, doubt: string): Stored {
  return stored.lasting === undefined ? { ...doubted(stored, doubt), lasting: doubt } : stored;
}

/** For a file that the script writes on some paths only. */
export function perhapsWritten(stored: Stored): Stored {
  return doubted(stored, stored.at ? `the script gets to write it on line ${lineOf(stored.at)}` : "it is there");
}

export function withStored(files: Files, stored: ReadonlyMap<string, Stored>): Files {
  if (stored === files.stored) return files;
  const { folders, previous, readers, detached } = files;
  return { stored, folders, previous, readers, detached, unlikely: false };
}

export function mapStored(files: Files, change: (stored: Stored) => Stored): Files {
  let changed: Map<string, Stored> | undefined;
  files.stored.forEach((stored, key) => {
    const now = change(stored);
    if (now !== stored) (changed ??= new Map(files.stored)).set(key, now);
  });
  return withStored(files, changed ?? files.stored);
}

/** Puts in what is now known of a file, and doubts the others that it may be. */
export function withFile(files: Files, file: Stored): Files {
  const { name } = file;
  const stored = new Map(files.stored);
  files.stored.forEach((other, key) => {
    if (isMuchDoubted(other)) return;
    const mayBeIt = name.others.length + other.name.others.length > 0 && mayBeSame(name, other.name);
    if (mayBeIt || file.linked?.includes(key))
      stored.set(key, doubted(other, file.at ? `line ${lineOf(file.at)} writes to another file` : "it is not removed"));
  });
  if (stored.size < (file.at ? MAX_FILES : MAX_FILES / 2) || stored.has(name.key)) stored.set(name.key, file);
  return withStored(files, stored);
}

/** The file under this name, with new content. */
export function restored(files: Files, name: FileName, content: Chunk | undefined, at: Span | undefined): Stored {
  const old = files.stored.get(name.key);
  const lasting = old?.lasting;
  const doubts = lasting === undefined ? [] : [lasting];
  return {
    name,
    content,
    doubts,
    at: old?.at ?? at,
    writer: undefined,
    outdated: false,
    lasting,
    linked: content && old?.linked,
  };
}

/** After something was written through an open descriptor. */
export function withWrite(files: Files, through: FileDestination, text: Text, seal: boolean): Files {
  const stored = through.file && files.stored.get(through.file.key);
  if (!stored?.content) return files;
  const { at, lasting } = stored;
  const overwrites = !through.append && stored.writer !== through;
  const content = overwrites
    ? contentFrom(gap("written through two descriptors", { origin: at && originAt(at, "computed") }))
    : appended(contentToExtend(stored), text, seal);
  const writer = overwrites || through.append ? undefined : through;
  return withFile(files, { ...stored, content, doubts: lasting === undefined ? [] : [lasting], writer });
}

export function joinStored(a: Stored, b: Stored, fork?: object): Stored {
  if (a === b) return a;
  const content =
    a.content && b.content && a.content !== b.content
      ? joinChunks(a.content, b.content, fork)
      : (a.content ?? b.content);
  const joined: Stored = {
    name: a.name,
    content,
    doubts: merged(a.doubts, b.doubts),
    at: a.at ?? b.at,
    writer: a.writer === b.writer ? a.writer : undefined,
    outdated: a.outdated || b.outdated || !sameValues(a.name, b.name),
    lasting: a.lasting ?? b.lasting,
    linked: a.linked ?? b.linked,
  };
  return !a.content === !b.content ? joined : doubted(joined, "it is not removed");
}

function joinAllStored(a: Files["stored"], b: Files["stored"], fork?: object): Files["stored"] {
  if (a === b) return a;
  const joined = new Map<string, Stored>();
  const keep = (stored: Stored, key: string): void => {
    if (stored.at ?? stored.lasting) joined.set(key, perhapsWritten(stored));
  };
  a.forEach((stored, key) => {
    const other = b.get(key);
    if (other) joined.set(key, joinStored(stored, other, fork));
    else keep(stored, key);
  });
  b.forEach((stored, key) => a.has(key) || keep(stored, key));
  return joined;
}

export function joinFiles(a: Files, b: Files, fork?: object): Files {
  if (a === b) return a;
  if (a.unlikely !== b.unlikely) return a.unlikely ? b : a;
  const isAligned = a.folders.length === b.folders.length;
  const [folder, ...left] = a.folders;
  const stack = isAligned ? left.map((each, index) => joinFolders(each, b.folders[index + 1] ?? each)) : [];
  return {
    stored: joinAllStored(a.stored, b.stored, fork),
    folders: a.folders === b.folders ? a.folders : [joinFolders(folder, b.folders[0]), ...stack],
    previous: a.previous === b.previous ? a.previous : undefined,
    readers: a.readers === b.readers ? a.readers : [...new Set([...a.readers, ...b.readers])],
    detached: a.detached,
    unlikely: a.unlikely,
  };
}

/** `after`, with a doubt on each file that has changed since `before`. */
export function doubtChanges(before: Files, after: Files, doubt: string, mark = doubted): Files {
  if (before.stored === after.stored) return after;
  return mapStored(after, (stored) => {
    const old = before.stored.get(stored.name.key);
    return old && old.content === stored.content && old.doubts === stored.doubts ? stored : mark(stored, doubt);
  });
}

/** True of both, like `joinFiles`, but it keeps the content of `main`, under a doubt. */
export function joinDoubting(main: Files, other: Files, doubt: string): Files {
  if (main === other || other.unlikely) return main;
  const { stored } = doubtChanges(other, main, doubt);
  const rest = [...other.stored].filter(([key, { at }]) => at && !stored.has(key));
  const all =
    rest.length === 0
      ? stored
      : new Map([...stored, ...rest.map(([key, each]) => [key, perhapsWritten(each)] as const)]);
  return withStored(main, all);
}

/** After a variable has got a new value; with no `variable`, after any may have. */
export function outdated(files: Files, variable?: string): Files {
  const [folder, ...left] = files.folders;
  if (files.stored.size === 0 && folder.variables.length === 0) return files;
  const mentions = ({ variables }: FileName): boolean =>
    variable === undefined ? variables.length > 0 : variables.includes(variable);
  const changed = mapStored(files, (stored) =>
    !stored.outdated && mentions(stored.name) ? { ...stored, outdated: true } : stored,
  );
  return mentions(folder)
    ? { ...changed, folders: [{ ...folder, values: [folder], variables: [] }, ...left] }
    : changed;
}
