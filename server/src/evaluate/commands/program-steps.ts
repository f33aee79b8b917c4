import type { Text } from "../../bytes/text";
import type { Machine } from "../machine/machine";
import type { Destination, FileDestination, Step } from "../state/destination";
import type { Invocation } from "../state/invocation";
import { descriptorOf, destinationOf, inputOf, UNKNOWN_INPUT } from "../state/streams";

/** A call of a program, behind its wrappers. */
export interface Program {
  /** That of a standard program, if the call certainly runs one; otherwise empty. */
  readonly name: string;
  readonly call: Invocation;
  readonly assumed: string | undefined;
}

const MAX_READERS = 4;

/** What a program finds on its standard input. */
export function inputFor({ state, learned }: Machine): Text {
  const input = inputOf(state, 0);
  return learned.readAhead.has(input) ? UNKNOWN_INPUT : input;
}

/** Whether the program's input is a pipe, a here-doc or a here-string whose readers are still wanted. */
export function isFed({ state }: Machine): boolean {
  const input = descriptorOf(state, 0);
  return input.kind === "input" && input.readers !== undefined && input.readers.length < MAX_READERS;
}

/** Tells whoever has written the program's input where it goes next. */
export function noteStep(
  m: Machine,
  { call, assumed }: Program,
  passes: Step["passes"] | undefined,
  files: readonly FileDestination[] = [],
  next: Destination = destinationOf(m.state, 1),
): void {
  const input = descriptorOf(m.state, 0);
  const name = call.name.slice(call.name.lastIndexOf("/") + 1);
  if (passes && input.kind === "input" && isFed(m))
    input.readers?.push({ at: call.node, name, args: call.args, passes, files, next, assumed });
}
