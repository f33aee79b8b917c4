import { labelOf } from "../../bytes/source";
import { gap, originAt } from "../../bytes/text";
import type { CommandOf } from "../../syntax/tree";
import { unwrapTyped } from "../../syntax/wrappers";
import type { Machine } from "../machine/machine";
import { appended, follows, NO_OUTPUT } from "../state/chunks";
import { type Files, mapStored, type Stored } from "../state/files";
import { setFiles } from "../state/streams";

// The stages of a pipeline are followed one after the other, but run at once. That matters where two meet at a file.

/** How things stand between two stages. */
export interface Mark {
  readonly stored: Files["stored"];
  /** How many reads of files there have been. */
  readonly reads: number;
}

export function markOf({ state, learned }: Machine): Mark {
  return { stored: state.files.stored, reads: learned.files.read.length };
}

function differs(before: Stored | undefined, after: Stored | undefined): boolean {
  return before?.content !== after?.content || before?.doubts !== after?.doubts;
}

/** `sponge` writes only once it has read all of its input. */
function endsInSponge({ stages }: CommandOf<"pipeline">): boolean {
  const last = stages.at(-1);
  const word = last?.kind === "simple" ? last.words[unwrapTyped(last).index] : undefined;
  return word?.kind === "word" && word.plain === "sponge";
}

/** Makes a gap of what depends on the order of the stages. Returns whether one read a file that another changed. */
export function settleRaces(m: Machine, pipeline: CommandOf<"pipeline">, marks: readonly Mark[]): boolean {
  const [first] = marks;
  if (!first || first.stored === m.state.files.stored) return false;
  const stages = marks.slice(1).map((after, index) => {
    const before = marks[index] ?? first;
    const changes = (key: string): boolean => differs(before.stored.get(key), after.stored.get(key));
    return { changes, read: m.learned.files.read.slice(before.reads, after.reads) };
  });
  const writers = endsInSponge(pipeline) ? stages.slice(0, -1) : stages;
  const misread = stages.some((stage) =>
    stage.read.some((key) => writers.some((other) => other !== stage && other.changes(key))),
  );
  const mixed = gap(labelOf(pipeline), { origin: originAt(pipeline, "computed") });
  const settle = (stored: Stored): Stored => {
    const { key } = stored.name;
    const start = first.stored.get(key)?.content;
    const rivals = stages.filter(({ changes }) => changes(key)).length;
    if (stored.content === start || (rivals < 2 && !misread)) return stored;
    const kept = start && stored.content && follows(stored.content, start) ? start : NO_OUTPUT;
    return { ...stored, content: appended(kept, mixed) };
  };
  setFiles(m.state, mapStored(m.state.files, settle));
  return misread;
}
