import { encodeUtf8 } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import { labelOf, lineOf, type Span, textOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, knownSuffix, originAt, type Text } from "../../bytes/text";
import { baseName } from "../../syntax/paths";
import type { Command } from "../../syntax/tree";
import { type Chunk, NO_OUTPUT } from "../state/chunks";
import type { FileDestination } from "../state/destination";
import {
  certainContent,
  contentFrom,
  contentToExtend,
  doubted,
  doubtedForGood,
  type Files,
  isMuchDoubted,
  mapStored,
  outdated,
  restored,
  type Stored,
  storedAs,
  textOfContent,
  UNKNOWN_CONTENT,
  withFile,
  withStored,
} from "../state/files";
import { type FileName, isFresh, isSpecial, lostFolder, sameFile } from "../state/files-names";
import { bytesOfField } from "../state/invocation";
import { optionOf, type Value, type Variable } from "../state/state";
import { destinationOf, isOpenForWriting, setFiles } from "../state/streams";
import { nameOf, WORKING_FOLDER } from "./file-names";
import { charge, isBash, type Machine } from "./machine";
import { recordHappening } from "./recording";

// The files that the script writes, as its commands open, read and replace them. The disk is never touched.

/** From here on, no file of this name is sourced from the disk. */
export function noteWritten({ learned }: Machine, path: Text): void {
  learned.files.names.add(baseName(knownSuffix(path)));
}

function put(m: Machine, stored: Stored, isAnother: boolean): void {
  const isShared = isAnother && isOpenForWriting(m.state, stored.name.key);
  const doubt = "no descriptor that was opened earlier writes to it";
  charge(m, m.state.files.stored.size);
  setFiles(m.state, withFile(m.state.files, isShared ? doubtedForGood(stored, doubt) : stored));
}

/** Another file takes the name, or none if there is no `content`. It is only listed once it has been written `at`. */
export function replaceFile(m: Machine, name: FileName, content: Chunk | undefined, at?: Span): void {
  if (!isSpecial(name)) put(m, restored(m.state.files, name, content, at), true);
}

/** Opens a file as `>` or `>>` does. It is taken to succeed. */
export function openForWriting(m: Machine, path: Text, append: boolean, at: Span): FileDestination {
  const name = nameOf(m, path);
  if (isSpecial(name)) return { kind: "file", path, append, file: undefined };
  const destination = { kind: "file", path, append, file: name } as const;
  const old = storedAs(m.state.files, name);
  const stored = restored(m.state.files, name, append ? contentToExtend(old) : NO_OUTPUT, at);
  noteWritten(m, path);
  put(m, { ...stored, writer: append ? old?.writer : destination }, !old);
  return destination;
}

/** The content of a file, if the script has made some of it known. */
export function contentOf(m: Machine, name: FileName): Chunk | undefined {
  const { files } = m.state;
  const stored = files.detached ? undefined : storedAs(files, name);
  if (!stored?.content || stored.doubts.length > 0) return undefined;
  const output = destinationOf(m.state, 1);
  // The reader would meet its own output.
  if (output.kind === "file" && output.file?.key === name.key) return undefined;
  m.learned.files.read.push(name.key);
  charge(m, stored.content.length + stored.content.depth);
  return stored.content;
}

/** What a command that reads the file at `path` gets. */
export function readFile(m: Machine, path: Text): Text | undefined {
  if (bytesOf(path) === "/dev/null") return EMPTY;
  const content = m.state.files.stored.size === 0 ? undefined : contentOf(m, nameOf(m, path));
  return content && textOfContent(content);
}

export function noteReader(m: Machine, path: Text, stream: number): void {
  const { files } = m.state;
  const others = files.readers.filter((reader) => reader.stream !== stream);
  m.state.files = { ...files, readers: [...others, { key: nameOf(m, path).key, stream }] };
}

/**
 * The code in a file that the script sources, if the script may have written that file: then the disk must not be read.
 * `found` is where it would be looked for.
 */
export function writtenCode(m: Machine, path: Text, found: string | undefined): Text | undefined {
  const { names } = m.learned.files;
  // A name with no slash is looked for on PATH, and only by bash in the working folder too.
  const isFound = bytesOf(path)?.includes("/") !== false || (isBash(m) && optionOf(m.state, "posix") === false);
  const content = isFound ? readFile(m, path) : undefined;
  const name = baseName(found === undefined ? knownSuffix(path) : encodeUtf8(found));
  return content ?? (name !== "" && names.has(name) ? gap("code that the script has written") : undefined);
}

/** What a file holds in a state, as far as the script can count on it. */
export function heldIn(files: Files, { file }: FileDestination): Text {
  const content = certainContent(file && storedAs(files, file));
  return content ? textOfContent(content) : EMPTY;
}

/** Records a redirection, or a program such as `tee`, once its command has run. */
export function recordWrite(m: Machine, at: Span, command: Command, file: FileDestination, before: Files): void {
  const stored = file.file && m.state.files.stored.get(file.file.key);
  if (!stored) return;
  const after = (): Text => textOfContent(certainContent(stored) ?? NO_OUTPUT);
  recordHappening(m, {
    kind: "write",
    at,
    command,
    file,
    before: () => heldIn(before, file),
    after,
    repeats: m.control.repeating > 0,
  });
}

/** The content of a file that a program has written in a way that is not modelled. */
export function contentMadeBy(at: Span): Chunk {
  return contentFrom(gap(labelOf(at), { origin: originAt(at, "computed") }));
}

/** The command at `at` may have changed the files that it `reaches`. */
export function mayChange(m: Machine, at: Span, reaches: (name: FileName) => boolean): void {
  const doubt = (): string => `${labelOf(at)} (line ${lineOf(at)}) leaves it as it is`;
  setFiles(
    m.state,
    mapStored(m.state.files, (stored) =>
      !isMuchDoubted(stored) && reaches(stored.name) ? doubted(stored, doubt()) : stored,
    ),
  );
}

/** From here on, what stands at `at` may change the file at any time. A write to it may change those that it is `linked` to. */
export function loseFile(m: Machine, at: Span, name: FileName, linked: readonly string[] = []): void {
  const stored = storedAs(m.state.files, name) ?? restored(m.state.files, name, UNKNOWN_CONTENT, undefined);
  const lost = doubtedForGood(stored, `nothing changes it by way of ${labelOf(at)} (line ${lineOf(at)})`);
  const { files } = m.state;
  setFiles(m.state, withStored(files, new Map(files.stored).set(name.key, { ...lost, linked })));
}

/** For a value that is put in a variable, which was `old`. */
export function noteStored(m: Machine, variable: string, old: Variable, value: Value): void {
  const first = value.kind === "scalar" ? value.text[0] : undefined;
  // A local hides the value that a path was made from, and gives it back.
  const hides = old.local && old.value.kind !== "unknown" && (first?.kind !== "gap" || first.via !== undefined);
  if (!hides) m.state.files = outdated(m.state.files, variable);
  if (first?.kind !== "gap" || value.kind !== "scalar") return;
  const { name, origin, via } = first;
  const isNew = origin ? via?.start === origin.start : via !== undefined && /^\$\{?PWD\}?$/.test(textOf(via));
  if (isNew && WORKING_FOLDER.test(name)) {
    const [folder] = m.state.files.folders;
    const { folders } = m.learned.files;
    if (folders.length < 2 && !folders.some((other) => sameFile(other, folder))) folders.push(folder);
  }
  const isFile = isNew && origin && isFresh(first) && !/\s(-\w*[du]|--d)|[$|;&]/.test(textOf(origin).slice(1));
  if (isFile && value.text.length === 1) replaceFile(m, nameOf(m, value.text), NO_OUTPUT);
}

/** `cd`, `pushd` or `popd`, which is taken to succeed. `operands` are `undefined` if its options are not modelled. */
export function changeFolder(m: Machine, builtin: string, operands: readonly Field[] | undefined): void {
  const { files } = m.state;
  const [from, ...left] = files.folders;
  const [target, another] = operands ?? [];
  const typed = bytesOfField(target);
  const to =
    builtin === "popd" && operands?.length === 0
      ? left.shift()
      : typed === "-"
        ? files.previous
        : target && !another && builtin !== "popd" && !/^[-+]/.test(typed ?? "")
          ? nameOf(m, target.text)
          : undefined;
  const stack = builtin === "pushd" ? [from, ...left.slice(0, 8)] : left;
  m.state.files = { ...files, folders: [to ?? lostFolder(), ...(to ? stack : [])], previous: from };
}
