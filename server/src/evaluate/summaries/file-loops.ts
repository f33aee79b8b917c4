import { gap, originAt } from "../../bytes/text";
import type { Command } from "../../syntax/tree";
import type { Machine } from "../machine/machine";
import { appended, type Chunk, follows, NO_OUTPUT, written } from "../state/chunks";
import { type Files, joinStored, mapStored, perhapsWritten, type Stored, withStored } from "../state/files";
import { isLost, lostFolder, sameFile } from "../state/files-names";
import type { State } from "../state/state";
import { isOpenForWriting } from "../state/streams";

// One turn stands for any number of turns of a loop. What it does to files is only known once it has run.

/** Where a turn began. */
export interface Turn {
  readonly exits: number;
  readonly jumps: number;
  readonly left: number;
  readonly reads: number;
}

export function startTurn({ control, learned }: Machine, left: readonly State[]): Turn {
  return {
    exits: control.exits.length,
    jumps: control.jumps.length,
    left: left.length,
    reads: learned.files.read.length,
  };
}

/** The chunks that stand for what any number of turns write. */
const repeats = new WeakSet<Chunk>();

function repeated(start: Chunk, loop: Command, name: string): Chunk {
  if (repeats.has(start)) return start;
  const chunk = appended(start, gap(name, { origin: originAt(loop, "computed") }));
  repeats.add(chunk);
  return chunk;
}

interface Course {
  readonly wasRead: boolean;
  /** A descriptor that is still open has been left behind, and would overwrite in the next turn. */
  readonly overwrites: boolean;
  readonly repeat: (start: Chunk) => Chunk;
}

/** A file as any turn finds it, from how one turn found it and left it. */
function anyTurn(before: Stored | undefined, after: Stored, { wasRead, overwrites, repeat }: Course): Stored {
  if (!before) return perhapsWritten(after);
  const joined = joinStored(before, after, {});
  if (before.content === after.content) return joined;
  const grows = before.content && after.content && follows(after.content, before.content);
  if (before.content && grows && !overwrites) return { ...joined, content: repeat(before.content) };
  const isUnknown = before.content && repeats.has(before.content) && before.content.previous === NO_OUTPUT;
  return wasRead || grows ? { ...joined, content: isUnknown ? before.content : repeat(NO_OUTPUT) } : joined;
}

/** A path that left in the midst of the turn, which was not the first. */
function afterAnyTurns(files: Files, start: Files, any: Files): Files {
  const moved = mapStored(files, (stored) => {
    const [before, general] = [start.stored.get(stored.name.key), any.stored.get(stored.name.key)];
    if (!before || !general || general === before) return stored;
    if (stored.content === before.content) return { ...joinStored(general, stored), content: general.content };
    if (!stored.content || !before.content || !follows(stored.content, before.content)) return stored;
    const content = appended(general.content ?? NO_OUTPUT, written(before.content, stored.content));
    return { ...joinStored(general, stored), content };
  });
  const added = [...any.stored].filter(([key]) => !moved.stored.has(key));
  const all = added.length === 0 ? moved : withStored(moved, new Map([...moved.stored, ...added]));
  return { ...all, folders: any.folders === start.folders ? all.folders : any.folders, unlikely: files.unlikely };
}

/**
 * Makes the files of `entry`, and of the paths that have left the turn, true after any number of turns.
 * Returns whether the turn must run again, as it has counted on something that it changes.
 */
export function repeatFiles(m: Machine, loop: Command, name: string, entry: State, left: State[], turn: Turn): boolean {
  const [start, end] = [entry.files, m.state.files];
  const moves = !sameFile(start.folders[0], end.folders[0]) && !isLost(start.folders[0]);
  if (start.stored === end.stored && !moves) return false;
  const read = new Set(m.learned.files.read.slice(turn.reads));
  const stored = new Map(start.stored);
  let isStale = moves && (read.size > 0 || start.stored !== end.stored);
  end.stored.forEach((after, key) => {
    const before = start.stored.get(key);
    if (before === after) return;
    const general = anyTurn(before, after, {
      wasRead: read.has(key),
      overwrites: before?.writer !== undefined && before.writer !== after.writer && isOpenForWriting(entry, key),
      repeat: (chunk) => repeated(chunk, loop, name),
    });
    stored.set(key, general);
    const isSame = general.content === before?.content && general.doubts.length === before?.doubts.length;
    isStale ||= read.has(key) && before?.doubts.length === 0 && (!isSame || general.outdated !== before.outdated);
  });
  entry.files = { ...start, stored, folders: moves ? [lostFolder()] : start.folders, previous: undefined };
  const { exits, jumps } = m.control;
  for (const state of [...left.slice(turn.left), ...jumps.slice(turn.jumps).map((jump) => jump.state)])
    state.files = afterAnyTurns(state.files, start, entry.files);
  for (let index = turn.exits, exit = exits[index]; exit; exit = exits[++index])
    exits[index] = { ...exit, files: afterAnyTurns(exit.files, start, entry.files) };
  return isStale;
}
