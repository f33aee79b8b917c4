import type { Bytes } from "../../bytes/encoding";
import type { Text } from "../../bytes/text";
import type { Run } from "../../evaluate/interpreter";
import { around } from "./flat";

/** Tells one typed backslash from another, in any shell. */
export function backslashKey([first]: Text): string | undefined {
  return first?.origin && `${first.origin.start}:${first.origin.source.path ?? ""}`;
}

export interface Expansion {
  readonly typed: Text;
  /** Absent for `\c`, which ends the output. */
  readonly bytes: Bytes | undefined;
}

/** The escapes that an echo expanded, by `backslashKey`. */
export function expansionsOf({ events }: Run): Map<string, Expansion> {
  const expansions = new Map<string, Expansion>();
  for (const event of events) {
    if ((event.kind !== "escape" && event.kind !== "cut") || event.context !== "echo") continue;
    const key = backslashKey(event.typed);
    if (key) expansions.set(key, { typed: event.typed, bytes: event.kind === "escape" ? event.bytes : undefined });
  }
  return expansions;
}

/** A drive, a server, a variable, a registry hive or a dot, and then the folders so far. */
const PATH_START =
  /(?:(?:(?<![\w\\])|(?<=\\[nt]))([A-Za-z]):|(?<![\w\\])\\\\[\w.-]+|%\w+%|\bHK[A-Z_]+:?|(?<!\S)\.\.?)((?:\\[^\\"':]+)*)$/;

/** Whether the backslash at an offset separates the folders of a Windows path. */
export function isInWindowsPath(text: string, at: number): boolean {
  const { before, after } = around(text, at, at + 1);
  if (!/^[\w$.][\w$. -]/.test(after)) return false;
  const [start, drive, folders] = PATH_START.exec(before) ?? [];
  if (start === undefined || folders?.endsWith(" ")) return false;
  // A full stop also ends a sentence.
  if (drive === undefined) return !start.startsWith(".") || Boolean(folders) || /^[\w-]+(\\|\.\w)/.test(after);
  // `Q:\tWhy?` and `x:\t1\ny:\t2` are labels.
  const first = folders ? folders.slice(1) : after;
  if (!/^[nt]/.test(first)) return true;
  return /^[C-Fcd]$/.test(drive) && /^.[a-z]/.test(first);
}
