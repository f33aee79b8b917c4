import type { Status } from "../../bytes/field";
import { coarse } from "../../bytes/join";
import { labelOf, lineOf, type Span } from "../../bytes/source";
import { EMPTY, gap, type Piece, type Text } from "../../bytes/text";
import type { Command, Process } from "../../syntax/tree";
import { appended, isFull, NO_OUTPUT, written } from "../state/chunks";
import type { Exit } from "../state/control";
import type { Destination, Feed, FileDestination, Step } from "../state/destination";
import { doubtChanges, doubtedForGood, type Files, joinDoubting, joinFiles, withStored } from "../state/files";
import { joinInputs, joinOutputs, joinStatuses } from "../state/join";
import type { Sample } from "../state/record";
import { mergeSlots, slotValue, withSlot } from "../state/slots";
import { copyState, type State, succeeded } from "../state/state";
import {
  descriptorOf,
  destinationOf,
  forgetInputs,
  outputOf,
  setDescriptor,
  setFiles,
  STANDARD_INPUTS,
  UNKNOWN_INPUT,
} from "../state/streams";
import { exit, trapEarlyExits } from "./doubts";
import { guarded } from "./jumps";
import type { Machine } from "./machine";

const MAX_JOINED_IN_TURN = 64;

function joinTwo(earlier: Exit, later: Exit): Exit {
  return {
    outputs: joinOutputs(earlier.outputs, later.outputs, {}),
    inputs: joinInputs(earlier.inputs, later.inputs),
    // See `filesAfter`.
    files: later.files,
    status: joinStatuses(earlier.status, later.status),
    at: undefined,
  };
}

/** A join costs all that either side has written since they parted, so one stray path must not meet each of the others. */
function joinedInPairs(exits: readonly Exit[]): Exit[] {
  return exits.flatMap((path, index) => {
    const next = exits[index + 1];
    return index % 2 ? [] : next ? joinTwo(path, next) : path;
  });
}

export function joinExits(exits: readonly Exit[], last: Exit): Exit {
  let paths = exits;
  if (paths.length > MAX_JOINED_IN_TURN) while (paths.length > 1) paths = joinedInPairs(paths);
  return paths.reduceRight((later, earlier) => joinTwo(earlier, later), last);
}

/** All the ways in which a shell ends, as one; `undefined` if it never does. */
export function joinedExit(exits: readonly Exit[]): Exit | undefined {
  const last = exits.at(-1);
  return last && joinExits(exits.slice(0, -1), last);
}

/** The files after a subshell. A way in which it fails only casts a doubt on what the others have written. */
function filesAfter(exits: readonly Exit[], before: Files): Files {
  if (exits.every(({ files }) => files.stored === before.stored)) return before;
  const fails = ({ status }: Exit): boolean => succeeded(status) === false;
  const likely = exits.some(({ files }) => !files.unlikely) ? exits.filter(({ files }) => !files.unlikely) : exits;
  const [main, others] = likely.every(fails)
    ? [likely, []]
    : [likely.filter((each) => !fails(each)), likely.filter(fails)];
  const joined = main.map(({ files }) => files).reduceRight((later, earlier) => joinFiles(earlier, later, {}));
  const { stored } = others.reduce(
    (files, { files: other, at }) =>
      joinDoubting(files, other, `${at ? `line ${lineOf(at)}` : "the subshell"} does not fail`),
    joined,
  );
  return withStored(before, stored);
}

/**
 * Runs `body` in a copy of the shell. Only what it reads and writes, and its status, come back.
 * `forked` is the stage or the background command that it runs.
 */
export function inSubshell(m: Machine, body: () => void, forked?: Command): Status {
  const { state: parent } = m;
  const { jumps, exits, loop, subshell, interrupted, tested, substitutionStatus } = m.control;
  m.state = copyState(parent);
  m.state.exitTrap = false;
  m.control.jumps = [];
  m.control.exits = [];
  m.control.loop = undefined;
  m.control.subshell = { frame: m.control.frame };
  body();
  if (forked && parent.exitTrap) trapEarlyExits(m, forked);
  exit(m, m.state.status, undefined);
  const end = joinedExit(m.control.exits);
  if (end) {
    parent.outputs = mergeSlots(parent.outputs, end.outputs, (before, after) => before && (after ?? before));
    parent.inputs = mergeSlots(parent.inputs, end.inputs, (before, after) => before && (after ?? before));
    setFiles(parent, filesAfter(m.control.exits, parent.files));
  }
  m.state = parent;
  m.control.jumps = jumps;
  m.control.exits = exits;
  m.control.loop = loop;
  m.control.subshell = subshell;
  m.control.interrupted = interrupted;
  m.control.tested = tested;
  m.control.substitutionStatus = substitutionStatus;
  return end?.status ?? "unknown";
}

export function openOutput(m: Machine, file?: FileDestination): number {
  m.state.outputs = withSlot(m.state.outputs, m.control.streams, file ? { ...NO_OUTPUT, file } : NO_OUTPUT);
  return m.control.streams++;
}

export function openInput(m: Machine, text: Text): number {
  m.state.inputs = withSlot(m.state.inputs, m.control.streams, coarse(text));
  return m.control.streams++;
}

export function closeStream(state: State, stream: number): void {
  if (slotValue(state.outputs, stream)) state.outputs = withSlot(state.outputs, stream, undefined);
  if (!slotValue(state.inputs, stream)) return;
  const inputs = withSlot(state.inputs, stream, undefined);
  // Most often only this is left, and whoever finds the very table has nothing to forget or join.
  state.inputs = mergeSlots(STANDARD_INPUTS, inputs, (_, input) => input);
}

/** Runs `body` in a subshell, and collects its standard output. */
export function capture(
  m: Machine,
  destination: Destination,
  body: () => void,
  forked?: Command,
): { readonly output: Text; readonly status: Status } {
  const stream = openOutput(m);
  const run = (): void => {
    setDescriptor(m.state, 1, { kind: "output", stream, destination });
    body();
  };
  const status = inSubshell(m, run, forked);
  const output = written(NO_OUTPUT, outputOf(m.state, stream));
  closeStream(m.state, stream);
  // Nothing outlives a subshell, so the numbers of its streams are free again.
  m.control.streams = stream;
  return { output, status };
}

/** Runs `body` with `input` as its standard input, which is that of the `readers`. Returns what it left unread. */
export function feed(m: Machine, input: Text, body: () => void, readers?: Step[]): Text {
  const before = descriptorOf(m.state, 0);
  const stream = openInput(m, input);
  setDescriptor(m.state, 0, { kind: "input", stream, readers });
  let unread = EMPTY;
  guarded(m, body, (state) => {
    const rest = state.ended ? UNKNOWN_INPUT : (slotValue(state.inputs, stream) ?? UNKNOWN_INPUT);
    if (rest.length > 0) unread = rest;
    setDescriptor(state, 0, before);
    closeStream(state, stream);
  });
  return unread;
}

/** Replaces what was written since `before` with a gap that takes in all later writes. Returns those streams. */
export function tangle(state: State, before: State["outputs"], name: string): number[] {
  const streams: number[] = [];
  state.outputs = mergeSlots(state.outputs, before, (now, then, stream) => {
    streams.push(stream);
    return now && then ? appended(then, gap(name), true) : now;
  });
  return streams;
}

/** Runs `body` beside the script: what it writes may land anywhere in later output. */
export function detach(m: Machine, at: Span, body: () => void, forked?: Command): void {
  const { outputs, inputs, files } = m.state;
  const run = (): void => {
    m.state.files = { ...files, detached: true };
    body();
  };
  inSubshell(m, run, forked);
  const doubt = `${labelOf(at)} (line ${lineOf(at)}) has finished before anything else touches the file`;
  m.state.files = doubtChanges(files, m.state.files, doubt, doubtedForGood);
  tangle(m.state, outputs, `${labelOf(at)} runs in the background`);
  if (m.state.inputs !== inputs) {
    m.state.inputs = inputs;
    forgetInputs(m.state);
  }
}

const pipes = new WeakMap<Piece, Feed>();

/** Starts the commands of `>(…)`, which read what is later written to the file `name`. */
export function detachReader(m: Machine, node: Process, name: Text, body: () => void): void {
  const pipe: Feed = { kind: "pipe", later: node.body, next: destinationOf(m.state, 1), readers: [] };
  for (const piece of name) pipes.set(piece, pipe);
  detach(m, node, () => feed(m, UNKNOWN_INPUT, body, pipe.readers));
}

/** The pipe that a path stands for, if it is a `>(…)`. */
export function pipeAt([piece, another]: Text): Feed | undefined {
  return piece && !another ? pipes.get(piece) : undefined;
}

/** What a command did to the streams. It holds no machine, since a probe keeps it for long. */
export interface Observed {
  readonly descriptors: State["descriptors"];
  readonly before: State["outputs"];
  /** The ways in which it ended the shell, and then the path that goes on, if there is one. */
  readonly ends: readonly Exit[];
}

export function observe(m: Machine, body: () => void): Observed {
  const { descriptors, outputs: before } = m.state;
  const { exits } = m.control;
  const first = exits.length;
  body();
  const { inputs, outputs, files, status, ended } = m.state;
  const ends = exits.slice(first);
  if (!ended) ends.push({ inputs, outputs, files, status, at: undefined });
  return { descriptors, before, ends };
}

export function writtenTo({ descriptors, before, ends }: Observed, number: number): Text {
  const last = ends.at(-1);
  // A failure that may come on the way is left out, as it is from the script's own output.
  const others = ends.slice(0, -1).filter((path) => path.status !== "failure");
  const descriptor = descriptors.get(number);
  const stream = descriptor?.kind === "output" ? descriptor.stream : undefined;
  const start = stream === undefined ? undefined : slotValue(before, stream);
  const end = stream === undefined || !last ? undefined : slotValue(joinExits(others, last).outputs, stream);
  return start && end && !isFull(start) ? written(start, end) : gap("unknown output");
}

/** The sample of a command's probe, worked out if someone looks. */
export function sampleOf(observed: Observed, withErrors: boolean): () => Pick<Sample, "value" | "errors"> {
  return () => ({ value: writtenTo(observed, 1), errors: withErrors ? writtenTo(observed, 2) : undefined });
}
