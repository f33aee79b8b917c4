import { joinTexts } from "../../bytes/join";
import { bounded, EMPTY, gap, knownLength, MAX_BYTES, type Piece, slice, type Text } from "../../bytes/text";
import type { Destination } from "./destination";
import { mapSlots, NO_SLOTS, slotValue, withSlot } from "./slots";
import type { Chunk, Descriptor, State } from "./state";

export const STDOUT = 0;
export const STDERR = 1;
export const NO_OUTPUT: Chunk = { text: EMPTY, pending: 0, previous: undefined, depth: 0, length: 0, sealed: false };
export const UNKNOWN_DESCRIPTOR: Descriptor = { kind: "unknown" };
export const UNKNOWN_INPUT: Text = gap("input");
export const STANDARD_INPUTS = withSlot<Text>(NO_SLOTS, 0, UNKNOWN_INPUT);

export const STANDARD_DESCRIPTORS: ReadonlyMap<number, Descriptor> = new Map<number, Descriptor>([
  [0, { kind: "input", stream: 0 }],
  [1, { kind: "output", stream: STDOUT, destination: { kind: "stdout" } }],
  [2, { kind: "output", stream: STDERR, destination: { kind: "stderr" } }],
]);

export function appended(previous: Chunk, text: Text, seal = false): Chunk {
  if (previous.sealed) return previous;
  const length = previous.length + knownLength(text);
  const depth = previous.depth + 1;
  if (length <= MAX_BYTES) return { text, pending: 0, previous, depth, length, sealed: seal };
  const cut = [...slice(text, 0, MAX_BYTES - previous.length), ...gap("more than the limit of 1 MB")];
  return { text: cut, pending: 0, previous, depth, length: MAX_BYTES, sealed: true };
}

export function textOfChunk(chunk: Chunk): Text {
  if (typeof chunk.text === "function") chunk.text = chunk.text();
  return chunk.text;
}

/** What was written after `start`, up to `end`. */
export function written(start: Chunk, end: Chunk): Text {
  if (end.previous === start) return textOfChunk(end);
  const texts: Text[] = [];
  for (let chunk: Chunk | undefined = end; chunk && chunk.depth > start.depth; chunk = chunk.previous)
    texts.push(textOfChunk(chunk));
  const pieces: Piece[] = [];
  for (const text of texts.reverse()) {
    for (const piece of text) {
      const last = pieces.at(-1);
      const repeats =
        piece.kind === "gap" &&
        last?.kind === "gap" &&
        last.name === piece.name &&
        !piece.caveats &&
        !piece.choice &&
        !last.choice &&
        !last.integer &&
        !last.path;
      if (!repeats) pieces.push(piece);
    }
  }
  return bounded(pieces);
}

function namesLimit(piece: Piece): boolean {
  return piece.kind === "gap" && piece.name.includes("the limit");
}

/** Working out a join recurses into the joins inside it, so only this many may wait. */
const MAX_PENDING = 100;

export function joinChunks(a: Chunk, b: Chunk, fork: object | undefined): Chunk {
  let common = a;
  let right = b;
  let pending = 0;
  while (common !== right) {
    const deeper = common.depth >= right.depth ? common : right;
    if (typeof deeper.text === "function") pending = Math.max(pending, deeper.pending);
    if (deeper === common) common = deeper.previous ?? NO_OUTPUT;
    else right = deeper.previous ?? NO_OUTPUT;
  }
  const sealed = a.sealed || b.sealed;
  const join = (): Text => {
    const sides = [written(common, a), written(common, b)] as const;
    // A gap that names a limit says more than a general name.
    const name = sides[0].find(namesLimit) ?? sides[1].find(namesLimit);
    const text = joinTexts(...sides, { name: name?.kind === "gap" ? name.name : "conditional output", fork });
    return sealed && text.at(-1)?.kind !== "gap" ? [...text, ...gap("later output")] : text;
  };
  const text = pending < MAX_PENDING ? join : join();
  return {
    text,
    pending: pending + 1,
    previous: common,
    depth: common.depth + 1,
    length: Math.max(a.length, b.length),
    sealed,
  };
}

export function outputOf(state: State, stream: number): Chunk {
  return slotValue(state.outputs, stream) ?? NO_OUTPUT;
}

export function writeStream(state: State, stream: number, text: Text, seal = false): void {
  const chunk = slotValue(state.outputs, stream);
  if (chunk && text.length > 0) state.outputs = withSlot(state.outputs, stream, appended(chunk, text, seal));
}

/** Keeps what is written to a descriptor from now on, if it was not being kept. */
export function followStream(state: State, number: number): void {
  const descriptor = descriptorOf(state, number);
  if (descriptor.kind === "output" && descriptor.stream <= STDERR && !slotValue(state.outputs, descriptor.stream))
    state.outputs = withSlot(state.outputs, descriptor.stream, NO_OUTPUT);
}

export function descriptorOf(state: State, number: number): Descriptor {
  return state.descriptors.get(number) ?? UNKNOWN_DESCRIPTOR;
}

export function destinationOf(state: State, number: number): Destination {
  const descriptor = descriptorOf(state, number);
  if (descriptor.kind === "output") return descriptor.destination;
  return { kind: descriptor.kind === "closed" ? "closed" : "unknown" };
}

/** Writes to every stream, open here or not. */
export function writeEverywhere(state: State, text: Text, seal = false): void {
  state.outputs = mapSlots(state.outputs, (chunk) => appended(chunk, text, seal));
}

const LEAKED = gap("output to a file that may be this one");

/** Returns whether the write is sure to succeed. */
export function write(state: State, number: number, text: Text): boolean {
  return text.length === 0 || writeTo(state, descriptorOf(state, number), number, text);
}

function writeTo(state: State, descriptor: Descriptor, number: number, text: Text): boolean {
  if (descriptor.kind === "unknown") writeEverywhere(state, gap(`output to descriptor ${number}`));
  if (descriptor.kind !== "output") return false;
  writeStream(state, descriptor.stream, text);
  if (descriptor.leaks) for (const stream of descriptor.leaks) writeStream(state, stream, LEAKED);
  return descriptor.destination.kind !== "file";
}

const MESSAGE = gap("error message");

export function complain(state: State): void {
  write(state, 2, MESSAGE);
}

/** A message is possible. That only matters where standard error has been sent somewhere else. */
export function mayComplain(state: State): void {
  const descriptor = descriptorOf(state, 2);
  if (descriptor.kind !== "output" || descriptor.stream !== STDERR) complain(state);
}

/** Writes a gap to every descriptor that is open for output, as another program may. */
export function writeAnything(state: State, text: Text): void {
  const first = descriptorOf(state, 1);
  state.descriptors.forEach((descriptor, number) => {
    if (number === 0 && descriptor.kind !== "output") return;
    if (number === 1 || descriptor !== first) writeTo(state, descriptor, number, text);
  });
}

export function inputOf(state: State, number: number): Text {
  const descriptor = descriptorOf(state, number);
  return (descriptor.kind === "input" && slotValue(state.inputs, descriptor.stream)) || UNKNOWN_INPUT;
}

export function setInput(state: State, number: number, rest: Text): void {
  const descriptor = descriptorOf(state, number);
  if (descriptor.kind === "unknown") state.inputs = mapSlots(state.inputs, () => UNKNOWN_INPUT);
  if (descriptor.kind !== "input" || inputOf(state, number) === rest) return;
  state.inputs = withSlot(state.inputs, descriptor.stream, rest);
}

/** Something may have read any amount from any open descriptor. */
export function forgetInputs(state: State): void {
  if (state.inputs === STANDARD_INPUTS) return;
  state.descriptors.forEach(({ kind }, number) => {
    if (kind !== "output" && inputOf(state, number).length > 0) setInput(state, number, UNKNOWN_INPUT);
  });
}

export function copyDescriptors({ descriptors }: State): Map<number, Descriptor> {
  // Several times as fast as the constructor's own copying.
  const copy = new Map<number, Descriptor>();
  descriptors.forEach((descriptor, number) => copy.set(number, descriptor));
  return copy;
}

export function setDescriptor(state: State, number: number, descriptor: Descriptor): void {
  state.descriptors = copyDescriptors(state).set(number, descriptor);
}
