import type { Span } from "../../bytes/source";
import { bytesOf, knownPrefix, knownSuffix, type Text } from "../../bytes/text";
import type { Descriptor } from "../state/destination";
import { isFresh } from "../state/files-names";
import { descriptorOf } from "../state/streams";
import { openForWriting } from "./files";
import type { Machine } from "./machine";
import { openOutput, pipeAt } from "./subshell";

// From a path to a descriptor, for a redirection or for a program such as `tee`. Some paths name another descriptor.

const STANDARD_FILES = new Map([
  ["/dev/stdin", 0],
  ["/dev/stdout", 1],
  ["/dev/stderr", 2],
]);

const RUNNERS_FILE = /^\$\{?GITHUB_(?:OUTPUT|ENV|PATH|STATE|STEP_SUMMARY)\}?$/;

/** Whether a path with gaps could be `/dev/stdout` or one of its kin. */
function mayBeDescriptor(path: Text): boolean {
  if (path.some((piece) => piece.kind === "gap" && (isFresh(piece) || RUNNERS_FILE.test(piece.name)))) return false;
  const start = knownPrefix(path);
  const end = knownSuffix(path).replace(/\d+$/, "");
  const fits = (name: string): boolean => (name.startsWith(start) || start.startsWith(name)) && name.endsWith(end);
  return ["/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/"].some(fits);
}

/** The descriptor that a file such as `/dev/stdout` stands for, or `NaN`. */
export function numberOfFile(path: Text): number {
  const name = bytesOf(path) ?? "";
  return STANDARD_FILES.get(name) ?? Number(/^\/dev\/fd\/(\d+)$/.exec(name)?.[1] ?? NaN);
}

export function mayBeOutput(path: Text): boolean {
  return bytesOf(path) === undefined ? mayBeDescriptor(path) : numberOfFile(path) === 1;
}

/** The streams that a file may really be. A file that is open under another number is told apart by its own path. */
function leaksOf({ state }: Machine, path: Text): number[] | undefined {
  const name = bytesOf(path);
  const leaks =
    name === undefined ? mayBeDescriptor(path) : /^\/(proc(?!\/sys\/)|dev(?!\/shm\/))\/(?!null$|tty$)/.test(name);
  if (!leaks) return undefined;
  const streams = [...state.descriptors].flatMap(([number, open]) =>
    open.kind === "output" && (number <= 2 || open.destination.kind !== "file") ? open.stream : [],
  );
  return [...new Set(streams)];
}

/** The descriptor has a stream of its own, which the caller must close, unless the path names another descriptor. */
export function openOutputFile(m: Machine, path: Text, append: boolean, at: Span): Descriptor {
  const number = numberOfFile(path);
  if (!Number.isNaN(number)) {
    const other = descriptorOf(m.state, number);
    // On Linux this opens the file anew, and so writes at a place of its own.
    const isFile = other.kind === "output" && other.destination.kind === "file";
    return isFile ? { ...other, destination: { ...other.destination, append } } : other;
  }
  if (bytesOf(path) === "/dev/null")
    return { kind: "output", stream: openOutput(m), destination: { kind: "discarded" } };
  const leaks = leaksOf(m, path);
  const pipe = pipeAt(path);
  if (pipe) return { kind: "output", stream: openOutput(m), destination: pipe, leaks: [] };
  const destination = openForWriting(m, path, append, at);
  return { kind: "output", stream: openOutput(m, destination), destination, leaks };
}
