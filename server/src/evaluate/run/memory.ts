import { revise, type Source } from "../../bytes/source";
import { type Kept, keptIn } from "../../syntax/reparse";
import type { Script } from "../../syntax/tree";
import { copyValues } from "../state/learned";
import type { Relay } from "./checkpoint";

/** What the analyses of one buffer hand on to each other. */
export interface Memory {
  script: Script | undefined;
  checkpoints: Relay["checkpoints"];
  /** How many lines were kept last time, before and after the edit, and from how many versions of the text they come. */
  keptLines: string;
  versions: number;
}

/** The engine keeps a whole text alive for any slice of it, so each version that left a node costs its full size. */
const MAX_VERSIONS = 16;

export function newMemory(): Memory {
  return { script: undefined, checkpoints: new Map(), keptLines: "", versions: 0 };
}

/** Takes from a memory what still holds for a new text. The source that it gives is the one to parse. */
export function recall(memory: Memory, { text, path, encode }: Source): { source: Source; kept: Kept | undefined } {
  const { script } = memory;
  // Another analysis may start before this one has its tree.
  memory.script = undefined;
  const isSameFile = script !== undefined && script.source.path === path && script.source.encode === encode;
  const kept = isSameFile && memory.versions < MAX_VERSIONS ? keptIn(text, script) : undefined;
  if (!script || !kept) {
    memory.checkpoints.clear();
    memory.keptLines = "";
    memory.versions = 0;
    return { source: { text, path, encode }, kept: undefined };
  }
  const keptLines = [kept.lines.length, kept.after.lines.length].join();
  if (keptLines !== memory.keptLines) memory.versions++;
  memory.keptLines = keptLines;
  // A new map, so that an analysis that is now void cannot add to it.
  memory.checkpoints = copyValues(memory.checkpoints, ({ checkpoints, steps }) => ({
    checkpoints: checkpoints.filter(({ lines }) => lines <= kept.lines.length),
    steps,
  }));
  revise(script.source, text);
  return { source: script.source, kept };
}
