import { labelOf, lineOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, interleave, known, originAt, type Text } from "../../bytes/text";
import type { Command, FileRedirect, HereDoc, HereString, Redirect, Word } from "../../syntax/tree";
import { doubt, mayFail, notModelled } from "../machine/doubts";
import { mayBeOutput, numberOfFile, openOutputFile } from "../machine/file-descriptors";
import { nameOf } from "../machine/file-names";
import { loseFile, noteReader, readFile, recordWrite } from "../machine/files";
import { guarded } from "../machine/jumps";
import { hasQuirk, isBash5, type Machine } from "../machine/machine";
import { recordRun } from "../machine/recording";
import { closeStream, openInput } from "../machine/subshell";
import type { Descriptor, FileDestination, Step } from "../state/destination";
import { type Files, joinDoubting } from "../state/files";
import { joinStates } from "../state/join";
import type { Event } from "../state/record";
import { copyState, optionOf, type State } from "../state/state";
import {
  copyDescriptors,
  descriptorOf,
  destinationOf,
  inputOf,
  mayComplain,
  mayComplainOfWrite,
  setDescriptor,
  UNKNOWN_DESCRIPTOR,
  UNKNOWN_INPUT,
  writeEverywhere,
} from "../state/streams";
import { forgetChangedSince } from "../state/variables";
import { assignUnknown } from "../words/assign";
import { expandFields, fieldsOf } from "../words/fields";
import { expandText, hasUsualSeparators } from "../words/stretches";
import { expandParts } from "../words/word";

interface Document {
  readonly redirect: HereDoc | HereString;
  readonly output: Text;
  readonly events: Event[];
  readonly readers: Step[];
}

/** The redirections of one command, as they are applied. */
interface Applied {
  /** They are for the rest of the shell. */
  readonly lasts: boolean;
  /** What each descriptor was before. */
  readonly saved: Map<number, Descriptor | undefined>;
  readonly skipped: Set<number>;
  readonly streams: number[];
  readonly documents: Document[];
  readonly files: { readonly target: Word; readonly file: FileDestination; readonly before: Files }[];
  /** The shell before the first redirection that may fail, with its message written. */
  failed: State | undefined;
  /** The files before the first that may fail for another cause than that a file cannot be written. */
  refused: Files | undefined;
}

const CLOSED: Descriptor = { kind: "closed" };

function point(m: Machine, applied: Applied, number: number, descriptor: Descriptor): void {
  if (!applied.saved.has(number)) applied.saved.set(number, m.state.descriptors.get(number));
  applied.skipped.delete(number);
  setDescriptor(m.state, number, descriptor);
}

/** The content of a file is given on the assumption that a plain write succeeds. */
function mayNotOpen(m: Machine, applied: Applied, isPlainWrite = false): void {
  // With the message written here, the path that fails need only be kept once.
  (isPlainWrite ? mayComplainOfWrite : mayComplain)(m.state);
  applied.failed ??= copyState(m.state);
  if (!isPlainWrite) applied.refused ??= m.state.files;
}

function input(m: Machine, applied: Applied, text: Text, readers?: Step[]): Descriptor {
  const stream = openInput(m, text);
  applied.streams.push(stream);
  return { kind: "input", stream, readers };
}

function openInputFile(m: Machine, applied: Applied, { target }: FileRedirect, path: Text): Descriptor {
  const [piece] = path;
  const process = piece && path.length === 1 ? m.learned.processes.get(piece) : undefined;
  if (process) return input(m, applied, process);
  const content = readFile(m, path);
  if (bytesOf(path) === "/dev/null") return input(m, applied, EMPTY);
  if (content) {
    noteReader(m, path, m.control.streams);
    return input(m, applied, content);
  }
  if (target.parts[0]?.kind !== "process") mayNotOpen(m, applied);
  const isPlain = bytesOf(path) !== "" && Number.isNaN(numberOfFile(path));
  return isPlain ? input(m, applied, UNKNOWN_INPUT) : UNKNOWN_DESCRIPTOR;
}

function openFile(m: Machine, applied: Applied, redirect: FileRedirect, path: Text): Descriptor {
  const { operator, target } = redirect;
  if (operator === "<") return openInputFile(m, applied, redirect, path);
  const name = bytesOf(path);
  const mayRefuse = (operator === ">" || operator === "&>") && optionOf(m.state, "noclobber") !== false;
  if (name !== "/dev/null" && target.parts[0]?.kind !== "process") mayNotOpen(m, applied, !mayRefuse);
  if (operator === "<>") loseFile(m, redirect, nameOf(m, path));
  // The last two cannot be opened, and bash's `exec` goes on with the descriptor as it was.
  if (operator === "<>" || name === "" || descriptorOf(m.state, numberOfFile(path)).kind === "closed")
    return UNKNOWN_DESCRIPTOR;
  const { files } = m.state;
  const first = m.control.streams;
  const descriptor = openOutputFile(m, path, operator.endsWith(">>"), target);
  if (descriptor.kind !== "output" || descriptor.stream < first) return descriptor;
  applied.streams.push(descriptor.stream);
  if (descriptor.destination.kind === "file")
    applied.files.push({ target, file: descriptor.destination, before: files });
  return descriptor;
}

function targetOf(m: Machine, applied: Applied, { target }: FileRedirect): Text {
  const fields = expandFields(m, [target]);
  const [only] = fields;
  if (only && fields.length === 1) return only.text;
  mayNotOpen(m, applied);
  return gap(labelOf(target));
}

function duplicate(m: Machine, applied: Applied, redirect: FileRedirect, number: number, target: Text): void {
  const word = bytesOf(target);
  if (word === "-") return point(m, applied, number, CLOSED);
  const [, digits, moves] = /^(\d+)(-?)$/.exec(word ?? "") ?? [];
  const source = digits === undefined ? UNKNOWN_DESCRIPTOR : descriptorOf(m.state, Number(digits));
  // Only `exec` moves a descriptor for good; after other commands bash may leave it closed.
  const canMove = isBash5(m) && applied.lasts && Number(digits) !== number && "stream" in source;
  const isFile =
    word !== undefined && digits === undefined && redirect.operator === ">&" && redirect.descriptor === undefined;
  if (isFile && isBash5(m) && !optionOf(m.state, "posix")) return redirectBoth(m, applied, redirect, target);
  if (word !== undefined && (digits === undefined || (moves && !canMove) || (digits.length > 1 && !isBash5(m))))
    notModelled(m, redirect);
  if (source.kind !== (redirect.operator === ">&" ? "output" : "input")) mayNotOpen(m, applied);
  // Most shells skip `1>&1`, and so do not undo an `exec` inside.
  const skipped = Number(digits) === number && !applied.saved.has(number);
  point(m, applied, number, source.kind === "closed" ? UNKNOWN_DESCRIPTOR : source);
  if (moves && canMove) point(m, applied, Number(digits), CLOSED);
  if (skipped) applied.skipped.add(number);
}

function redirectBoth(m: Machine, applied: Applied, redirect: FileRedirect, path: Text): void {
  const descriptor = openFile(m, applied, redirect, path);
  point(m, applied, 1, descriptor);
  point(m, applied, 2, descriptor);
}

function hereStringOf(m: Machine, redirect: HereString): Text {
  const { word } = redirect;
  const newline = known(
    "\n",
    originAt({ ...redirect, start: redirect.operatorStart, end: redirect.operatorStart + 3 }, "terminator"),
  );
  // bash expands a `~` after a colon here, as in an assignment.
  const hasTilde = word.parts.some((part) =>
    part.kind === "literal"
      ? part.made === "unquoted" && part.bytes.includes(":~")
      : part.kind === "parameter" &&
        part.operation !== undefined &&
        "word" in part.operation &&
        part.operation.word.text.includes(":~"),
  );
  if (hasTilde || !hasQuirk(m, "split-here-string")) {
    const text = expandText(m, word, "other");
    return [...(hasTilde ? gap(labelOf(word)) : text), ...newline];
  }
  const stretches = expandParts(m, word, word.parts, "other").map((stretch) => {
    if (stretch.kind === "typed") return { ...stretch, kind: "quoted" as const };
    return stretch.kind === "expanded" ? { ...stretch, kind: "split" as const } : stretch;
  });
  const setsSeparators = m.control.command?.assignments.some(({ name }) => name === "IFS") === true;
  const splitsOddly = (setsSeparators || !hasUsualSeparators(m)) && stretches.some(({ kind }) => kind === "split");
  const texts = fieldsOf(m, [{ word, stretches }]).map(({ text }) => text);
  return [...(splitsOddly ? gap(labelOf(word)) : interleave(texts, known(" "))), ...newline];
}

function openDocument(m: Machine, applied: Applied, redirect: HereDoc | HereString, number: number): void {
  const { events } = m.control;
  m.control.events = [];
  const output = redirect.kind === "heredoc" ? expandText(m, redirect.body, "document") : hereStringOf(m, redirect);
  const follows = hasQuirk(m, "multios") && applied.saved.has(number);
  const readers: Step[] = [];
  applied.documents.push({ redirect, output, events: m.control.events, readers });
  m.control.events = events;
  if (redirect.kind === "heredoc" && !redirect.terminator) mayComplain(m.state);
  point(m, applied, number, input(m, applied, follows ? [...inputOf(m.state, number), ...output] : output, readers));
}

function apply(m: Machine, applied: Applied, command: Command, redirect: Redirect): void {
  const reads = redirect.kind !== "redirect" || redirect.operator.startsWith("<");
  const named = typeof redirect.descriptor === "string" ? redirect.descriptor : undefined;
  // The shell picks a descriptor from 10 up, which is then never one that is known here.
  const number = named === undefined ? Number(redirect.descriptor ?? Number(!reads)) : -1;
  if (named !== undefined) assignUnknown(m, named, redirect);
  if (hasQuirk(m, "multios")) {
    const piped = m.control.stage?.command === command && m.control.stage.piped.includes(number);
    const addsInput = redirect.kind !== "redirect" && descriptorOf(m.state, number).kind === "input";
    if (piped || (applied.saved.has(number) && !addsInput)) notModelled(m, redirect);
  }
  if (redirect.kind !== "redirect") return openDocument(m, applied, redirect, number);
  const target = targetOf(m, applied, redirect);
  if (
    m.control.subshell &&
    hasQuirk(m, "unforked-subshells") &&
    ((applied.lasts && number === 1) || mayBeOutput(target))
  )
    writeEverywhere(m.state, gap(labelOf(redirect)), true);
  if (redirect.operator.endsWith("&")) duplicate(m, applied, redirect, number, target);
  else if (redirect.operator.startsWith("&")) redirectBoth(m, applied, redirect, target);
  else point(m, applied, number, openFile(m, applied, redirect, target));
}

/** For a state whose descriptors only the redirections have changed. */
function undo(state: State, { streams }: Applied, entry: State): void {
  state.descriptors = entry.descriptors;
  for (const stream of streams) closeStream(state, stream);
}

function isOpen({ descriptors }: State, stream: number): boolean {
  return [...descriptors.values()].some((descriptor) => "stream" in descriptor && descriptor.stream === stream);
}

function restore(state: State, { saved, skipped, streams }: Applied): void {
  const descriptors = copyDescriptors(state);
  for (const [number, descriptor] of saved) {
    if (skipped.has(number) && descriptors.get(number) !== descriptor) descriptors.set(number, UNKNOWN_DESCRIPTOR);
    else if (descriptor) descriptors.set(number, descriptor);
    else descriptors.delete(number);
  }
  state.descriptors = descriptors;
  // `exec` inside may have kept a copy.
  for (const stream of streams) if (!isOpen(state, stream)) closeStream(state, stream);
}

/** After `exec`: a file that no descriptor is left on is closed. */
function closeReplaced(state: State, { saved }: Applied): void {
  for (const old of saved.values())
    if (old?.kind === "output" && old.destination.kind === "file" && !isOpen(state, old.stream))
      closeStream(state, old.stream);
}

/**
 * How long redirections last: for the `command`; the same for a `special` builtin, where a failure ends the shell;
 * in a `child` process; or for the rest of the `shell`, after `exec`.
 */
export type Lifetime = "command" | "special" | "child" | "shell";

/** Runs `body` with the redirections in force. Returns whether one of them may fail, so that it does not run. */
export function withRedirects(
  m: Machine,
  command: Command,
  redirects: readonly Redirect[],
  body: () => void,
  lifetime: Lifetime = "command",
  before?: State,
): boolean {
  if (redirects.length === 0) {
    body();
    return false;
  }
  const entry = before ?? copyState(m.state);
  const applied: Applied = {
    lasts: lifetime === "shell",
    saved: new Map(),
    skipped: new Set(),
    streams: [],
    documents: [],
    files: [],
    failed: undefined,
    refused: undefined,
  };
  const { variables } = m.state;
  const exits = m.control.exits.length;
  for (const redirect of redirects) apply(m, applied, command, redirect);
  if (lifetime === "child" && m.state.ended && !entry.ended) {
    // The error may have ended only the child.
    m.control.exits.length = exits;
    m.state.ended = false;
    writeEverywhere(m.state, gap(labelOf(command)));
    doubt(m, command, "a redirection cannot be expanded");
  }
  // What `${v:=1}` or `$((i++))` assigns here is lost where the shell has already forked.
  if (lifetime === "child" || !isBash5(m)) forgetChangedSince(m.state, variables);
  for (const { redirect, output, events, readers } of applied.documents) {
    const site = m.recorder.siteAt.get(redirect);
    const destination = { kind: "input", command, next: destinationOf(m.state, 1), readers } as const;
    if (site) recordRun(m, site, { output, status: 0, provider: "shell", fields: [], events, destination, entry });
  }
  const { failed } = applied;
  if (failed && (lifetime === "special" || lifetime === "shell" || (command.kind !== "simple" && !isBash5(m))))
    mayFail(m, command);
  if (lifetime === "shell") {
    body();
    closeReplaced(m.state, applied);
    if (failed) m.state.status = "unknown";
    return false;
  }
  const same = m.state.descriptors;
  guarded(m, body, (state) => {
    if (state.descriptors === same) undo(state, applied, entry);
    else restore(state, applied);
  });
  for (const { target, file, before: files } of applied.files) recordWrite(m, target, command, file, files);
  if (!failed) return false;
  undo(failed, applied, entry);
  if (applied.refused)
    m.state.files = joinDoubting(m.state.files, applied.refused, `line ${lineOf(command)} can open its files`);
  failed.files = m.state.files;
  failed.status = "failure";
  m.budget.forks++;
  m.state = joinStates(m.state, failed);
  return true;
}
