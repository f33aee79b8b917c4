import { textOf } from "../../bytes/source";
import { endsScript } from "../../syntax/ending";
import type { Command, Script } from "../../syntax/tree";
import type { Edit } from "../fix";
import { rowAt } from "../writing/place";
import { pendingDocuments } from "./alone";

/** What follows the last command that can run. */
export interface Payload {
  readonly start: number;
  /** It is more than comments, and the script may read it from its own file. */
  readonly isRead: boolean;
  /** The script may find it by counting bytes. */
  readonly isFoundByOffset: boolean;
}

const OWN_FILE = /(?<!(?:dirname|basename) (?:-- )?"?)\$(?:0|\{0\}|\{?BASH_SOURCE)/;
const COUNTS_BYTES = /\bdd\s|\b(?:head|tail)\s[^\n|;]{0,200}(?:-c|\dc\b|--bytes)/;

function endsCode(command: Command): boolean {
  // With CRLF line ends `{` opens no group, so that an `exit` inside one only seems to be at the top level.
  return endsScript(command) && !textOf(rowAt(command.source, command.end)).endsWith("\r");
}

function startOfPayload({ source, lines }: Script): number {
  const last = lines.find(({ commands, recovered }) => !recovered && commands.some(endsCode));
  if (last) {
    const terminator = last.commands.flatMap(pendingDocuments).at(-1)?.terminator;
    return rowAt(source, Math.max(last.end, terminator?.end ?? 0)).end + 1;
  }
  const nul = source.text.indexOf("\0");
  return nul < 0 ? Infinity : rowAt(source, nul).start;
}

const payloads = new WeakMap<Script, Payload>();

export function payloadOf(script: Script): Payload {
  const known = payloads.get(script);
  if (known) return known;
  const start = startOfPayload(script);
  const code = script.source.text.slice(0, start);
  const isRead = start <= (script.lines.at(-1)?.start ?? 0) && OWN_FILE.test(code);
  const payload = { start, isRead, isFoundByOffset: isRead && COUNTS_BYTES.test(code) };
  payloads.set(script, payload);
  return payload;
}

/** A payload may look like commands, but the script reads it as data. */
export function editsPayload(script: Script, edits: readonly Edit[]): boolean {
  const { start, isRead } = payloadOf(script);
  return isRead && edits.some((edit) => edit.end > start || edit.start === start);
}
