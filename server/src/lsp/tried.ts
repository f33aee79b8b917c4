import { analyse, type Bytes, encodeUtf8 } from "../analysis";
import type { BufferFacts } from "./protocol";

const ANSI_C_QUOTED = /^\$'(?:[^'\\]|\\.)*'$/s;

/** A value is taken as typed, backslashes included, unless it is one `$'…'`, which is read as bash reads it. */
async function bytesOf(typed: string): Promise<Bytes> {
  if (!ANSI_C_QUOTED.test(typed)) return encodeUtf8(typed);
  const { previews } = await analyse({ text: `printf %s ${typed}` }, { shell: "bash" });
  const { stdout } = previews.shown();
  if (!stdout.every((segment) => "hex" in segment)) return encodeUtf8(typed);
  return stdout.map(({ hex }) => hex.replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16)))).join("");
}

export async function triedValuesOf({ values = [] }: BufferFacts): Promise<Map<string, Bytes>> {
  return new Map(await Promise.all(values.map(async ([name, typed]) => [name, await bytesOf(typed)] as const)));
}
