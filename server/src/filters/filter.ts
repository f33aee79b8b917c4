import type { Bytes } from "../bytes/encoding";
import { bounded, known, MAX_BYTES, type Text } from "../bytes/text";
import type { Locale, Status } from "../bytes/field";

export interface FilterContext {
  readonly locale: Locale;
  /** The programs are GNU's. Otherwise only what BSD's do alike is modelled. */
  readonly gnu: boolean;
  /** They are BusyBox's applets, of which only the calls that are alike are modelled. */
  readonly applets?: boolean | undefined;
  /** Standard input is known to be a pipe. */
  readonly pipe?: boolean | undefined;
}

export interface Filtered {
  readonly output: Text;
  readonly status: Status;
  /** How much of standard input it uses up. */
  readonly readsInput: "all" | "some" | "none";
  /** Where programs other than GNU's differ, for the hover. */
  readonly note?: string | undefined;
}

/** `undefined` for arguments or input that are not modelled, errors included. */
export type Filter = (args: readonly Bytes[], input: Text, context: FilterContext) => Filtered | undefined;

/** The result of a program that succeeds. Giving a `note` marks the result as GNU's alone. */
export function filtered(output: Bytes, note?: string | false): Filtered {
  return { output: bounded(known(output)), status: 0, readsInput: "all", note: note || undefined };
}

/** Joins chunks, and asks for no more of them once past the limit. */
export function collect(chunks: Iterable<Bytes>): Bytes {
  let bytes = "";
  for (const chunk of chunks) if ((bytes += chunk).length > MAX_BYTES) break;
  return bytes;
}

/** Lines without their newlines. The last one need not have had any. */
export function linesOf(input: Bytes): Bytes[] {
  const lines = input.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

export function joinLines(lines: readonly Bytes[]): Bytes {
  return lines.length > 0 ? `${lines.join("\n")}\n` : "";
}

export function lacksFinalNewline(input: Bytes): boolean {
  return input !== "" && !input.endsWith("\n");
}

export function* chunksOf(input: Bytes, size: number): Generator<Bytes> {
  for (let at = 0; at < input.length; at += size) yield input.slice(at, at + size);
}

/** The result of a program that works from its arguments alone. */
export function printed(output: Bytes, note?: string | false): Filtered {
  return { ...filtered(output, note), readsInput: "none" };
}

/** A count of plain digits. */
export function countOf(value: Bytes | undefined): number | undefined {
  return value !== undefined && /^(?:0|[1-9]\d{0,14})$/.test(value) ? Number(value) : undefined;
}
