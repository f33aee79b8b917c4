import type { Command, Simple } from "../../syntax/tree";
import { plainName, unwrapTyped } from "../../syntax/wrappers";
import type { Files } from "./files";
import { definitionsOf } from "./functions";
import type { State } from "./state";

// The content of a file is given on the assumption that writes succeed, so `echo a >f && echo b >>f` has two lines.

function writesOrFails(command: Simple): boolean {
  if (command.redirects.some((redirect) => redirect.kind === "redirect" && redirect.operator.startsWith("<")))
    return false;
  const [name, first, ...rest] = command.words
    .slice(unwrapTyped(command).index)
    .map((word) => (word.kind === "word" && word.plain !== undefined ? word.plain : "%?"));
  if (name === "printf") return first !== undefined && /^(?!-)([^%]|%[%sb])*$/s.test(first);
  if (name === "mkdir") return [first, ...rest].includes("-p");
  return name === "echo" || name === ":" || name === "tee" || (name === "cat" && first === undefined);
}

const verdicts = new WeakMap<Command, boolean>();

function failsOnlyToWrite(command: Command): boolean {
  if (command.kind === "pipeline") return command.stages.every(failsOnlyToWrite);
  if (command.kind === "redirected" && command.command.kind === "group") {
    const last = command.command.body.at(-1);
    const writes = command.redirects.every(
      (redirect) => redirect.kind === "redirect" && !redirect.operator.includes("<"),
    );
    return writes && last !== undefined && failsOnlyToWrite(last);
  }
  if (command.kind !== "simple" || !/^(echo|printf|cat|tee|:|mkdir|sudo|)$/.test(plainName(command) ?? ""))
    return false;
  if (!verdicts.has(command)) verdicts.set(command, writesOrFails(command));
  return verdicts.get(command) === true;
}

/** The files on the path where a command has failed. */
export function filesOnFailure(state: State, command: Command): Files {
  const { files } = state;
  const isOwn = (name: string): boolean => definitionsOf(state, name) !== undefined;
  const name = plainName(command) ?? "";
  if (/^(cd|pushd)$/.test(name) && files.previous && !isOwn(name)) {
    const [, ...left] = files.folders;
    return { ...files, folders: [files.previous, ...left.slice(Number(name === "pushd"))], previous: undefined };
  }
  return !files.unlikely && failsOnlyToWrite(command) && !isOwn(name) ? { ...files, unlikely: true } : files;
}
