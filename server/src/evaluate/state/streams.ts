import { gap, type Text } from "../../bytes/text";
import { appended, type Chunk, NO_OUTPUT } from "./chunks";
import type { Descriptor, Destination } from "./destination";
import { type Files, withWrite } from "./files";
import { mapSlots, NO_SLOTS, slotValue, withSlot } from "./slots";
import type { State } from "./state";

export const STDOUT = 0;
export const STDERR = 1;
export const UNKNOWN_DESCRIPTOR: Descriptor = { kind: "unknown" };
export const UNKNOWN_INPUT: Text = gap("input");
export const STANDARD_INPUTS = withSlot<Text>(NO_SLOTS, 0, UNKNOWN_INPUT);

export const STANDARD_DESCRIPTORS: ReadonlyMap<number, Descriptor> = new Map<number, Descriptor>([
  [0, { kind: "input", stream: 0 }],
  [1, { kind: "output", stream: STDOUT, destination: { kind: "stdout" } }],
  [2, { kind: "output", stream: STDERR, destination: { kind: "stderr" } }],
]);

export function outputOf(state: State, stream: number): Chunk {
  return slotValue(state.outputs, stream) ?? NO_OUTPUT;
}

/** Whoever is still reading a file that has changed may get the old bytes or the new. */
export function setFiles(state: State, files: Files): void {
  const { stored } = state.files;
  state.files = files;
  if (files.readers.length === 0 || files.stored === stored) return;
  const open = files.readers.filter(({ stream }) => slotValue(state.inputs, stream));
  for (const { key, stream } of open)
    if (files.stored.get(key) !== stored.get(key)) state.inputs = withSlot(state.inputs, stream, UNKNOWN_INPUT);
  state.files = { ...files, readers: open };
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
  return descriptor.kind === "input" ? { kind: "unknown" } : descriptor;
}

/** Writes to every stream, open here or not. */
export function writeEverywhere(state: State, text: Text, seal = false): void {
  state.outputs = mapSlots(state.outputs, (chunk) => {
    if (chunk.file) setFiles(state, withWrite(state.files, chunk.file, text, seal));
    return appended(chunk, text, seal);
  });
}

/** Whether a descriptor is open for writing to the file, here or in a command around this one. */
export function isOpenForWriting({ outputs }: State, key: string): boolean {
  let found = false;
  mapSlots(outputs, (chunk) => ((found ||= chunk.file?.file?.key === key), chunk));
  return found;
}

const LEAKED = gap("output to a file that may be this one");

/** Returns whether the write is sure to succeed. */
export function write(state: State, number: number, text: Text): boolean {
  return text.length === 0 || writeTo(state, descriptorOf(state, number), number, text);
}

export function writeTo(state: State, descriptor: Descriptor, number: number, text: Text): boolean {
  if (descriptor.kind === "unknown") writeEverywhere(state, gap(`output to descriptor ${number}`));
  if (descriptor.kind !== "output") return false;
  const { stream, destination, leaks } = descriptor;
  writeStream(state, stream, text);
  if (destination.kind !== "file" && !leaks) return true;
  if (destination.kind === "file") setFiles(state, withWrite(state.files, destination, text, false));
  for (const other of leaks ?? []) {
    const file = slotValue(state.outputs, other)?.file;
    writeStream(state, other, LEAKED);
    if (file) setFiles(state, withWrite(state.files, file, LEAKED, false));
  }
  return false;
}

const MESSAGE = gap("error message");

export function complain(state: State): void {
  write(state, 2, MESSAGE);
}

/** A message is possible. That only matters where standard error has been sent somewhere else. */
export function mayComplain(state: State): void {
  const descriptor = descriptorOf(state, 2);
  if (descriptor.kind !== "output" || descriptor.destination.kind !== "stderr") complain(state);
}

/** A file may not open, or be full. What files hold is given as if no write failed, so the message lands in none. */
export function mayComplainOfWrite(state: State): void {
  const descriptor = descriptorOf(state, 2);
  const isFile = descriptor.kind === "output" && descriptor.destination.kind === "file" && !descriptor.leaks;
  if (!isFile) mayComplain(state);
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
