import type { Field } from "../../bytes/field";
import type { Destination } from "../../evaluate/interpreter";
import type { Command, Simple } from "../../syntax/tree";
import type { View } from "../review";
import { flat } from "./flat";
import { type ProgramCall, invocationOf, typedInvocationOf } from "./invocations";

/** A command that a site's output passes through. A loop has the name of the first command in it. */
export interface Recipient extends ProgramCall {
  readonly command: Command;
  /** The whole loop or group that it starts, or the command itself. */
  readonly stage: Command;
}

/** The commands that read some output, in order, and where the last of them writes. */
export interface Audience {
  readonly readers: readonly Recipient[];
  readonly end: Exclude<Destination, { kind: "pipe" | "input" }>;
  /** The flat path of the file that it reaches, also by way of `tee`. */
  readonly file: string | undefined;
}

const MAX_READERS = 8;
const MAX_NESTING = 8;
const MAX_PATH_LENGTH = 1000;

/** What one target's record says of its commands. */
interface Index {
  /** Those of the command's last run. */
  readonly fields: ReadonlyMap<Simple, readonly Field[]>;
  readonly readers: Map<Command, readonly Recipient[]>;
}

const indexByView = new WeakMap<View, Index>();

function indexOf(view: View): Index {
  let index = indexByView.get(view);
  if (index) return index;
  const fields = new Map<Simple, readonly Field[]>();
  view.happenings("command").forEach(({ event }) => fields.set(event.at, event.fields));
  index = { fields, readers: new Map() };
  indexByView.set(view, index);
  return index;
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

function addReaders(readers: Recipient[], command: Command, stage: Command, view: View, depth: number): void {
  if (readers.length >= MAX_READERS) return;
  let inner = frontOf(command);
  let invocation: ProgramCall = { name: "", args: [] };
  if (command.kind === "simple") {
    const fields = indexOf(view).fields.get(command);
    invocation = fields ? invocationOf(fields) : typedInvocationOf(command);
    const body = view.trace.functions.has(invocation.name) ? view.outline.bodyOf(invocation.name) : undefined;
    if (body) inner = [body];
  }
  if (inner.length === 0 || depth >= MAX_NESTING)
    readers.push({ name: invocation.name, args: invocation.args, command, stage });
  else for (const each of inner) addReaders(readers, each, command.kind === "simple" ? each : stage, view, depth + 1);
}

function readersIn(stage: Command, view: View): readonly Recipient[] {
  const known = indexOf(view).readers;
  const found = known.get(stage);
  if (found) return found;
  const readers: Recipient[] = [];
  addReaders(readers, stage, stage, view, 0);
  known.set(stage, readers);
  return readers;
}

export function audienceOf(destination: Destination, view: View): Audience {
  const readers: Recipient[] = [];
  let end = destination;
  while (end.kind === "pipe" || end.kind === "input") {
    const commands = end.kind === "pipe" ? end.later.slice(0, MAX_READERS) : [end.command];
    for (const command of commands) if (readers.length < MAX_READERS) readers.push(...readersIn(command, view));
    end = end.next;
  }
  readers.splice(MAX_READERS);
  const teed = readers.find(({ name }) => name === "tee")?.args.at(-1);
  return { readers, end, file: end.kind === "file" ? flat(end.path).slice(-MAX_PATH_LENGTH) : teed };
}

const DISPLAYS: ReadonlySet<string> = new Set(["cat", "tee", "less", "more", "fold", "fmt", "column", "logger"]);

/** Whether a person reads the output as it is. */
export function isDisplayed({ readers, end, file }: Audience): boolean {
  const isTerminal = end.kind === "stdout" || end.kind === "stderr" || /^\/dev\/(tty|std|console)/.test(file ?? "");
  return isTerminal && readers.every(({ name }) => DISPLAYS.has(name));
}

export function isSavedAsProse({ readers, file }: Audience): boolean {
  return /(\.(txt|log|[ct]sv)|motd)$/.test(file ?? "") && readers.every(({ name }) => DISPLAYS.has(name));
}

/** Whether the output becomes a value in the script. `<(…)` does not make one. */
export function isCaptured({ end }: Audience): boolean {
  return end.kind === "variable" || (end.kind === "substitution" && end.node.kind === "substitution");
}
