import type { Field } from "../../evaluate/field";
import type { Destination } from "../../evaluate/record";
import type { Command, Simple } from "../../syntax/tree";
import type { View } from "../review";
import { flat, GAP } from "./flat";

/** A command by the program's own name, without its folder and without wrappers such as `sudo`. Flat texts. */
export interface Invocation {
  readonly name: string;
  readonly args: readonly string[];
}

/** A command that a site's output passes through. A loop has the name of the first command in it. */
export interface Reader extends Invocation {
  readonly command: Command;
  /** The whole loop or group that it starts, or the command itself. */
  readonly stage: Command;
}

/** The commands that read some output, in order, and where the last of them writes. */
export interface Route {
  readonly readers: readonly Reader[];
  readonly end: Exclude<Destination, { kind: "pipe" | "input" }>;
  /** The flat path of the file that it reaches, also by way of `tee`. */
  readonly file: string | undefined;
}

const WRAPPERS: ReadonlySet<string> = new Set(["sudo", "doas", "env", "command", "builtin", "exec", "nice", "busybox"]);
const MAX_READERS = 8;
const MAX_NESTING = 8;
const MAX_ARGUMENTS = 64;
const MAX_ARGUMENT_LENGTH = 1000;

function unwrap(words: readonly string[]): Invocation {
  let isWrapped = false;
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? "";
    const name = word.slice(word.lastIndexOf("/") + 1);
    if (WRAPPERS.has(name)) isWrapped = true;
    else if (isWrapped && word === "-u") at++;
    else if (!isWrapped || !/^(-|\w+=)/.test(word)) return { name, args: words.slice(at + 1) };
  }
  return { name: "", args: [] };
}

export function invocationOf(fields: readonly Field[]): Invocation {
  return unwrap(fields.slice(0, MAX_ARGUMENTS).map(({ text }) => flat(text).slice(0, MAX_ARGUMENT_LENGTH)));
}

export function typedInvocationOf({ words }: Simple): Invocation {
  return unwrap(words.slice(0, MAX_ARGUMENTS).map((word) => (word.kind === "word" ? (word.plain ?? GAP) : GAP)));
}

const fieldsByView = new WeakMap<View, Map<Simple, readonly Field[]>>();

function fieldsOf(command: Simple, view: View): readonly Field[] | undefined {
  let index = fieldsByView.get(view);
  if (!index) {
    index = new Map(view.happenings("command").map(({ event }) => [event.at, event.fields]));
    fieldsByView.set(view, index);
  }
  return index.get(command);
}

/** The commands that get a compound command's input first. */
function frontOf(command: Command): readonly Command[] {
  switch (command.kind) {
    case "group":
    case "subshell":
      return command.body.slice(0, 1);
    case "while":
      return command.condition.slice(0, 1);
    case "and-or":
      return command.commands.slice(0, 1);
    case "redirected":
      return [command.command];
    case "pipeline":
      return command.stages.slice(0, MAX_READERS);
    default:
      return [];
  }
}

function addReaders(readers: Reader[], command: Command, stage: Command, view: View, depth: number): void {
  if (readers.length >= MAX_READERS) return;
  let inner = frontOf(command);
  let invocation: Invocation = { name: "", args: [] };
  if (command.kind === "simple") {
    const fields = fieldsOf(command, view);
    invocation = fields ? invocationOf(fields) : typedInvocationOf(command);
    const body = view.trace.functions.has(invocation.name) ? view.outline.bodyOf(invocation.name) : undefined;
    if (body) inner = [body];
  }
  if (inner.length === 0 || depth >= MAX_NESTING) readers.push({ ...invocation, command, stage });
  else for (const each of inner) addReaders(readers, each, command.kind === "simple" ? each : stage, view, depth + 1);
}

export function routeOf(destination: Destination, view: View): Route {
  const readers: Reader[] = [];
  let end = destination;
  while (end.kind === "pipe" || end.kind === "input") {
    const commands = end.kind === "pipe" ? end.later.slice(0, MAX_READERS) : [end.command];
    for (const command of commands) addReaders(readers, command, command, view, 0);
    end = end.next;
  }
  const teed = readers.find(({ name }) => name === "tee")?.args.at(-1);
  return { readers, end, file: end.kind === "file" ? flat(end.path).slice(-MAX_ARGUMENT_LENGTH) : teed };
}

const DISPLAYS: ReadonlySet<string> = new Set(["cat", "tee", "less", "more", "fold", "fmt", "column", "logger"]);

/** Whether a person reads the output as it is. */
export function isDisplayed({ readers, end, file }: Route): boolean {
  const isTerminal = end.kind === "stdout" || end.kind === "stderr" || /^\/dev\/(tty|std|console)/.test(file ?? "");
  return isTerminal && readers.every(({ name }) => DISPLAYS.has(name));
}

export function isSavedAsProse({ readers, file }: Route): boolean {
  return /(\.(txt|log|[ct]sv)|motd)$/.test(file ?? "") && readers.every(({ name }) => DISPLAYS.has(name));
}

/** Whether the output becomes a value in the script. `<(…)` does not make one. */
export function isCaptured({ end }: Route): boolean {
  return end.kind === "variable" || (end.kind === "substitution" && end.node.kind === "substitution");
}

export const SHELL_PROGRAM = /^((ba|da|a|k|z)?sh|ssh|su|chroot|at)$/;

/** Whether a short option is among the arguments, alone or in a cluster, or a long one. */
export function hasOption({ args }: Invocation, letters: string, ...long: readonly string[]): boolean {
  const isShort = (arg: string): boolean => /^-\w+$/.test(arg) && [...letters].some((letter) => arg.includes(letter));
  return args.some((arg) => isShort(arg) || long.includes(arg));
}
