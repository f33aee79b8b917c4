import type { Field } from "../../bytes/field";
import { labelOf } from "../../bytes/source";
import { bytesOf, known, knownPrefix, knownSuffix, type Text } from "../../bytes/text";
import { baseName } from "../../syntax/paths";
import { leavesFilesAlone, mayChangeGiven, mayChangeNamed } from "../machine/file-arguments";
import { nameOf } from "../machine/file-names";
import { contentMadeBy, contentOf, loseFile, noteWritten, recordWrite, replaceFile } from "../machine/files";
import type { Machine } from "../machine/machine";
import { NO_OUTPUT } from "../state/chunks";
import { contentFrom, doubted, storedAs, textOfContent, withFile } from "../state/files";
import { type FileName, isFresh, isInside } from "../state/files-names";
import { bytesOfField, type Invocation } from "../state/invocation";
import { isOpenForWriting, setFiles } from "../state/streams";
import { isPath, operandsOf } from "./file-operands";
import { filterText } from "./program-filters";
import { inputFor, type Program } from "./program-steps";

// What the programs that move, remove and edit files do to those that the script has written. Each is taken to succeed,
// and returns whether its arguments are modelled.

type Effect = (m: Machine, call: Invocation) => boolean;

function filesInside(m: Machine, folder: FileName): FileName[] {
  return [...m.state.files.stored.values()].map(({ name }) => name).filter((name) => isInside(name, folder));
}

function rm(m: Machine, { args }: Invocation): boolean {
  const parsed = operandsOf(m, args, "Rdfrv");
  for (const { text } of parsed?.operands ?? []) {
    const name = nameOf(m, text);
    const isDeep = /r/i.test(parsed?.letters ?? "");
    if (isDeep) for (const inner of filesInside(m, name)) replaceFile(m, inner, undefined);
    replaceFile(m, name, undefined);
  }
  return parsed !== undefined;
}

function touch(m: Machine, { args }: Invocation): boolean {
  if (m.state.files.stored.size === 0) return true;
  const operands = operandsOf(m, args, "am")?.operands;
  for (const { text, word } of operands ?? []) {
    const stored = storedAs(m.state.files, nameOf(m, text));
    if (stored && !stored.content && stored.doubts.length === 0) replaceFile(m, stored.name, NO_OUTPUT, word);
  }
  return true;
}

function truncate(m: Machine, { args }: Invocation): boolean {
  const size = bytesOfField(args[0]) === "-s" ? 2 : 1;
  const empties = args.slice(0, size).map(bytesOfField).join("") === "-s0";
  const operands = empties ? operandsOf(m, args.slice(size), "")?.operands : undefined;
  for (const { text, word } of operands ?? []) replaceFile(m, nameOf(m, text), NO_OUTPUT, word);
  return operands !== undefined;
}

const FOLDER = /(^|\/)(\.\.?|s?bin|etc|lib|tmp|[\w-]+\.d)?$/;

/** Where `cp` puts a file, and whether that is certain: a last operand that is a folder takes the file's own name. */
function targetOf(m: Machine, from: Text, to: Text, letters: string): [path: Text, isCertain: boolean] | undefined {
  const target = nameOf(m, to);
  const own = baseName(knownSuffix(from));
  const end = knownSuffix(to);
  if (letters.includes("T") || storedAs(m.state.files, target)?.at) return [to, true];
  const isFolder = (end !== "" && FOLDER.test(end)) || filesInside(m, target).length > 0;
  if (isFolder) {
    const isNamed = bytesOf(from) !== undefined || knownSuffix(from).includes("/");
    return isNamed ? [[...to, ...known(end.endsWith("/") ? own : `/${own}`)], true] : undefined;
  }
  const isTemporary = from.length === 1 && from[0]?.kind === "gap" && isFresh(from[0]);
  // `mv f.tmp f`
  const isFinal = nameOf(m, from).key.startsWith(`${target.key}.`);
  return [to, isTemporary || isFinal || /\.\w+$/.test(end) || (own !== "" && baseName(end) === own)];
}

function copying(allowed: string, moves: boolean): Effect {
  return (m, { node, args }) => {
    const parsed = operandsOf(m, args, allowed);
    const [from, to, another] = parsed?.operands ?? [];
    if (to) noteWritten(m, to.text);
    if (!parsed || !from || !to || another) return false;
    const source = nameOf(m, from.text);
    const content = bytesOf(from.text) === "/dev/null" ? NO_OUTPUT : contentOf(m, source);
    const draft = storedAs(m.state.files, source);
    const [path, isCertain] = targetOf(m, from.text, to.text, parsed.letters) ?? [];
    if (!path || filesInside(m, source).length > 0) return false;
    const name = nameOf(m, path);
    if (name.key === source.key) return true;
    const { files: before } = m.state;
    noteWritten(m, path);
    const copied = content ?? (draft?.at && !m.state.files.detached ? draft.content : undefined);
    if (copied ?? storedAs(before, name)) replaceFile(m, name, copied ?? contentMadeBy(node), copied && to.word);
    else mayChangeNamed(m, node, [path], true);
    const doubts = [
      ...(content ? [] : (draft?.doubts ?? [])),
      ...(isCertain ? [] : [`${labelOf(to.word)} is not a folder`]),
    ];
    const stored = copied && storedAs(m.state.files, name);
    if (stored) setFiles(m.state, withFile(m.state.files, doubts.reduce(doubted, stored)));
    if (stored) recordWrite(m, to.word, node, { kind: "file", path, append: false, file: name }, before);
    // A descriptor goes on writing to the file under its new name.
    if (moves && isOpenForWriting(m.state, source.key)) loseFile(m, node, name);
    if (moves && draft) replaceFile(m, source, undefined);
    else if (moves) mayChangeNamed(m, node, [from.text]);
    return true;
  };
}

/** A write to either name of a link changes both. */
function ln(m: Machine, { node, args }: Invocation): boolean {
  if (m.state.files.stored.size === 0) return true;
  const [from, to, another] = operandsOf(m, args, "Tfnrsv")?.operands ?? [];
  if (!from || !to || another) return false;
  const [link, source] = [nameOf(m, to.text), nameOf(m, from.text)];
  const beside = nameOf(m, from.text, { ...link, key: `${link.key}/..` });
  if (filesInside(m, link).length > 0) return false;
  replaceFile(m, link, undefined);
  loseFile(m, node, link, [source.key, beside.key]);
  return true;
}

/** `sed -i`, as GNU's takes it, on one file. */
function sed(m: Machine, call: Invocation): boolean {
  const { node, args } = call;
  const inPlace = (field: Field): RegExpExecArray | null =>
    /^(?:-([Ernsuz]*)i|--in-place)(.*)$/s.exec(knownPrefix(field.text));
  const option = args.find(inPlace);
  const file = args.at(-1);
  if (!option || !file || !isPath(m, file) || file === option) return false;
  noteWritten(m, file.text);
  if (m.state.files.stored.size === 0) return true;
  const [, letters = "", suffix] = inPlace(option) ?? [];
  const rest = args
    .slice(0, -1)
    .flatMap((field) => (field !== option ? field : letters ? { ...field, text: known(`-${letters}`) } : []));
  const name = nameOf(m, file.text);
  const { files: before } = m.state;
  const content = contentOf(m, name);
  const isPlain = suffix === "" && bytesOfField(option) !== undefined && m.dialect.language.features.has("gnu");
  const result = content && isPlain ? filterText(m, "sed", { ...call, args: rest }, textOfContent(content)) : undefined;
  const edited = result?.status === 0 && result.readsInput === "all" ? contentFrom(result.output) : undefined;
  // It may be given more files than this one.
  if (!edited) mayChangeGiven(m, node, args.slice(0, -1), false);
  if (!edited && !m.state.files.stored.get(name.key)?.at) return false;
  replaceFile(m, name, edited ?? contentMadeBy(node));
  recordWrite(m, file.word, node, { kind: "file", path: file.text, append: false, file: name }, before);
  return true;
}

const EFFECTS = new Map<string, Effect>(
  Object.entries({
    rm,
    unlink: rm,
    touch,
    truncate,
    ln,
    sed,
    cp: copying("LRTafprv", false),
    install: copying("CDTcg:m:o:pv", false),
    mv: copying("Tfv", true),
  }),
);

/** Given a folder, these may change any file inside it. */
const DEEP = /^(rm|mv|cp|ln|install|rsync|scp|tar|unzip|cpio|find|mount|umount|shred)$/;
/** These take the names of files, or code, on their input. */
const READS_NAMES = /^(xargs|patch|cpio|ed|ex|su|(ba|da|a|k|z)?sh|python[\d.]*|perl)$/;

export function changesFiles(name: string): boolean {
  return EFFECTS.has(name);
}

/** For a program whose output is not modelled. */
export function changeFiles(m: Machine, { name, call }: Program): void {
  if (EFFECTS.get(name)?.(m, call) || m.state.files.stored.size === 0 || leavesFilesAlone(name)) return;
  const onlyReads =
    /^(sed|sort|awk)$/.test(name) && !call.args.some(({ text }) => /^-\w*[io]|^--|[>w]/.test(bytesOf(text) ?? ""));
  if (onlyReads && name !== "awk") return;
  mayChangeGiven(m, call.node, call.args, DEEP.test(name));
  if (READS_NAMES.test(name)) mayChangeNamed(m, call.node, [inputFor(m)]);
}
