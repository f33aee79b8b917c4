import type { Field } from "../../bytes/field";
import { sameText, type Text } from "../../bytes/text";
import type { Command, Process, Simple, Substitution } from "../../syntax/tree";
import type { FileName } from "./files-names";

export interface FileDestination {
  readonly kind: "file";
  /** As it was expanded. */
  readonly path: Text;
  readonly append: boolean;
  /** Absent for a device, or a setting under `/proc` or `/sys`. */
  readonly file?: FileName | undefined;
}

/** A program that reads from a pipe, a here-doc or a here-string. */
export interface Step {
  readonly at: Simple;
  /** Without its folder, and without wrappers such as `sudo`. */
  readonly name: string;
  readonly args: readonly Field[];
  /** What becomes of the bytes on their way to `next`. With `unknown`, they may not get there at all. */
  readonly passes: "same" | "changed" | "unknown";
  /** The files that it saves them in. */
  readonly files: readonly FileDestination[];
  readonly next: Destination;
  /** The caveat under which a word such as `$SUDO` was taken for a wrapper. */
  readonly assumed?: string | undefined;
}

/** `readers` grows as they run, which is after the bytes were written. */
export type Feed =
  /** `later` are the pipeline's stages after this one; `next` is where the last of them writes. */
  | { readonly kind: "pipe"; readonly later: readonly Command[]; readonly next: Destination; readonly readers: Step[] }
  /** A here-doc or here-string: `command` reads it, and writes to `next`. */
  | { readonly kind: "input"; readonly command: Command; readonly next: Destination; readonly readers: Step[] };

/** `among` lists every place that it may be, after branches have pointed it at different ones. */
export interface Undecided {
  readonly kind: "unknown";
  readonly among?: readonly Destination[] | undefined;
}

export type Destination =
  | { readonly kind: "stdout" | "stderr" | "discarded" | "closed" }
  | Undecided
  | FileDestination
  | Feed
  | { readonly kind: "substitution"; readonly node: Substitution | Process }
  | { readonly kind: "variable"; readonly name: string };

export type Descriptor =
  /** `leaks` are the streams that an unknown file may really be. */
  | {
      readonly kind: "output";
      readonly stream: number;
      readonly destination: Destination;
      readonly leaks?: readonly number[];
    }
  /** `readers` are those of the pipe or the document that it reads. */
  | { readonly kind: "input"; readonly stream: number; readonly readers?: Step[] }
  | { readonly kind: "closed" }
  | Undecided;

export type To = "stdout" | "stderr" | "file" | "pipe" | "capture" | "discarded" | "unknown";

/** The whole way of some bytes. */
export interface Route {
  /** The programs that read them in turn, also past one that may not pass them on. */
  readonly steps: readonly Step[];
  /** Every file that they can be followed into. */
  readonly files: readonly FileDestination[];
  /** The last place that they can be followed to. */
  readonly end: Destination;
  readonly to: To;
}

const MAX_STEPS = 100;
const STORES_INPUT = /^(read|mapfile|readarray)$/;

/** The reader that says most about where the bytes go. */
export function readerOf(destination: Destination): Step | undefined {
  if (!("readers" in destination)) return undefined;
  const passing = destination.readers.find(({ passes }) => passes !== "unknown");
  // Inside `while read`, every program has the loop's input, and hardly one reads it.
  const first = destination.kind === "pipe" ? destination.later[0] : destination.command;
  const isLoop = (first?.kind === "redirected" ? first.command : first)?.kind === "while";
  return passing ?? (isLoop ? undefined : destination.readers[0]);
}

function toAt(end: Destination): To {
  switch (end.kind) {
    case "closed":
      return "discarded";
    case "variable":
      return "capture";
    case "substitution":
      return end.node.kind === "process" ? "pipe" : "capture";
    case "input": {
      const name = end.command.kind === "simple" ? end.command.words[0] : undefined;
      return name?.kind === "word" && STORES_INPUT.test(name.plain ?? "") ? "capture" : "pipe";
    }
    default:
      return end.kind;
  }
}

export function routeOf(destination: Destination): Route {
  const steps: Step[] = [];
  const files: FileDestination[] = [];
  let end = destination;
  let isFollowed = true;
  for (let step = readerOf(end); step && steps.length < MAX_STEPS; step = readerOf(step.next)) {
    steps.push(step);
    isFollowed &&= step.passes !== "unknown";
    if (!isFollowed) continue;
    files.push(...step.files);
    end = step.next;
  }
  if (end.kind === "file") files.push(end);
  // `tee FILE >/dev/null` throws away only its copy.
  else if (toAt(end) === "discarded") end = files.at(-1) ?? end;
  return { steps, files, end, to: toAt(end) };
}

/** Where the bytes of all these runs end up. */
export function toOf(runs: readonly { readonly destination: Destination }[]): To {
  const [to = "unknown", ...others] = new Set(runs.map(({ destination }) => routeOf(destination).to));
  return others.length === 0 ? to : "unknown";
}

/** Whether two runs write to places that read alike, as far as is known when they write. */
export function sameDestination(a: Destination, b: Destination): boolean {
  if (a === b) return true;
  if (a.kind === "file" && b.kind === "file") return sameText(a.path, b.path);
  return "next" in a && "next" in b ? a.kind === b.kind && sameDestination(a.next, b.next) : a.kind === b.kind;
}
