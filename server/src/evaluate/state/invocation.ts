import type { Bytes } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import type { Span } from "../../bytes/source";
import { bytesOf } from "../../bytes/text";
import type { Simple, Site } from "../../syntax/tree";
import type { Expanded, Prepared } from "./expansion";
import type { Run } from "./record";
import type { State } from "./state";

export const DECLARERS: ReadonlySet<string> = new Set(["declare", "typeset", "local", "export", "readonly"]);

/** A site whose run has yet to be recorded. */
export interface Pending {
  readonly site: Site;
  readonly entry: State;
  provider: Run["provider"];
  recorded: boolean;
}

/** A simple command with its words expanded. */
export interface Invocation {
  readonly node: Simple;
  readonly name: Bytes;
  readonly nameWord: Span;
  readonly args: readonly Field[];
  /** All of the command's words before splitting, and how many of their fields come before `args`. */
  readonly words: readonly Expanded[];
  readonly skipped: number;
  /** The assignments among the arguments of `declare` and its kin. */
  readonly declared: ReadonlyMap<Span, Prepared>;
  readonly pending: Pending | undefined;
}

/** The bytes of a field that is certainly one argument. */
export function bytesOfField(field: Field | undefined): Bytes | undefined {
  return field && !field.spread ? bytesOf(field.text) : undefined;
}

/** The command that starts at `call.args[index]`, as `command` and `env` run it. */
export function shifted(call: Invocation, index: number): Invocation | undefined {
  const field = call.args[index];
  const name = bytesOfField(field);
  if (!field || name === undefined) return undefined;
  return { ...call, name, nameWord: field.word, args: call.args.slice(index + 1), skipped: call.skipped + index + 1 };
}

/** The call of a command whose words are expanded already; `undefined` if its name is not known. */
export function invocationFrom(node: Simple, [first, ...args]: readonly Field[]): Invocation | undefined {
  const name = first && bytesOf(first.text);
  if (!first || name === undefined) return undefined;
  return { node, name, nameWord: first.word, args, words: [], skipped: 1, declared: new Map(), pending: undefined };
}
