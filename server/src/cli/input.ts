import { createReadStream, statSync } from "node:fs";
import { dirname } from "node:path";
import type { Readable } from "node:stream";
import { MAX_FILE_BYTES, refuseIfTooLarge, Refusal, type Source } from "../analysis";
import { decodeScript, readScript, sourcePath } from "../files/script";

export const STANDARD_INPUT = "-";

/** A script that the command line names. */
export interface Input {
  /** As the user wrote it, or `-`, or `-c`. */
  readonly name: string;
  /** Where the search for its project file starts. */
  readonly folder: string;
  /** Absent for `-c`, and for standard input without `--stdin-filename`. */
  readonly path?: string | undefined;
  /** The text comes from standard input, so nothing is written to `path`. */
  readonly isPiped?: boolean;
  readonly read: () => Promise<Source>;
}

/** A stream's size is known only at its end. Past this, it is taken to have none. */
const MAX_COUNTED_BYTES = 10 * MAX_FILE_BYTES;

async function readStream(stream: Readable): Promise<Source> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MAX_FILE_BYTES) chunks.push(chunk);
    if (size > MAX_COUNTED_BYTES) throw new Refusal("it has more than 100 MB, and the limit is 10 MB");
  }
  refuseIfTooLarge(size);
  return decodeScript(Buffer.concat(chunks).toString("latin1"));
}

/** A pipe that the user names, as in `<(git show HEAD:a.sh)`, is read as standard input is. */
async function readPath(path: string): Promise<Source> {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new Refusal("it is a folder; name a script in it");
  return stats.isFIFO() ? readStream(createReadStream(path)) : readScript(path);
}

let standardInput: Promise<Source> | undefined;

function pipedInput(path: string | undefined): Input {
  async function read(): Promise<Source> {
    const { text } = await (standardInput ??= readStream(process.stdin));
    return { text, path: path && sourcePath(path) };
  }
  return { name: path ?? STANDARD_INPUT, folder: dirname(path ?? "."), path, isPiped: true, read };
}

export function fileInput(name: string, stdinFilename?: string): Input {
  if (name === STANDARD_INPUT) return pipedInput(stdinFilename);
  return { name, folder: dirname(name), path: name, read: () => readPath(name) };
}

export function textInput(text: string): Input {
  return { name: "-c", folder: ".", read: () => Promise.resolve({ text }) };
}
