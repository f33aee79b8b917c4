import { joinTexts } from "../../bytes/join";
import { bounded, EMPTY, gap, knownLength, MAX_BYTES, type Piece, slice, type Text } from "../../bytes/text";
import type { FileDestination } from "./destination";

/** What has been written to a stream or a file, last first. */
export interface Chunk {
  /** A join is only worked out when someone looks, as most output is never asked for. */
  text: Text | (() => Text);
  /** How deep such joins are nested in it. */
  readonly pending: number;
  readonly previous: Chunk | undefined;
  readonly depth: number;
  readonly length: number;
  /** It ends in a gap that takes in all later writes, for whoever reads from before it. */
  readonly sealed: boolean;
  /** The file that the stream is open on. */
  readonly file: FileDestination | undefined;
}

export const NO_OUTPUT: Chunk = {
  text: EMPTY,
  pending: 0,
  previous: undefined,
  depth: 0,
  length: 0,
  sealed: false,
  file: undefined,
};

/** It is past the limit on bytes, and takes no more. */
export function isFull({ length }: Chunk): boolean {
  return length > MAX_BYTES;
}

/** Whether `end` is `start` with more written to it, or none. */
export function follows(end: Chunk, start: Chunk): boolean {
  let chunk: Chunk | undefined = end;
  while (chunk && chunk.depth > start.depth) chunk = chunk.previous;
  return chunk === start;
}

export function appended(previous: Chunk, text: Text, seal = false): Chunk {
  if (isFull(previous)) return previous;
  const { file } = previous;
  const length = previous.length + knownLength(text);
  const depth = previous.depth + 1;
  if (length <= MAX_BYTES) return { text, pending: 0, previous, depth, length, sealed: seal, file };
  const cut = [...slice(text, 0, MAX_BYTES - previous.length), ...gap("more than the limit of 1 MB")];
  return { text: cut, pending: 0, previous, depth, length, sealed: true, file };
}

export function textOfChunk(chunk: Chunk): Text {
  if (typeof chunk.text === "function") chunk.text = chunk.text();
  return chunk.text;
}

/** What was written after `start`, up to `end` or the first seal. */
export function written(start: Chunk, end: Chunk): Text {
  if (end.previous === start) return textOfChunk(end);
  const chunks: Chunk[] = [];
  for (let chunk: Chunk | undefined = end; chunk && chunk.depth > start.depth; chunk = chunk.previous) {
    if (chunk.sealed) chunks.length = 0;
    chunks.push(chunk);
  }
  const pieces: Piece[] = [];
  for (const chunk of chunks.reverse()) {
    for (const piece of textOfChunk(chunk)) {
      const last = pieces.at(-1);
      const repeats =
        piece.kind === "gap" &&
        last?.kind === "gap" &&
        last.name === piece.name &&
        !piece.caveats &&
        !piece.choice &&
        !last.choice &&
        !last.integer &&
        !last.path;
      if (!repeats) pieces.push(piece);
    }
  }
  return bounded(pieces);
}

function namesLimit(piece: Piece): boolean {
  return piece.kind === "gap" && piece.name.includes("the limit");
}

/** Working out a join recurses into the joins inside it, so only this many may wait. */
const MAX_PENDING = 100;

export function joinChunks(a: Chunk, b: Chunk, fork: object | undefined): Chunk {
  let common = a;
  let right = b;
  let pending = 0;
  let sealed = false;
  while (common !== right) {
    const deeper = common.depth >= right.depth ? common : right;
    if (typeof deeper.text === "function") pending = Math.max(pending, deeper.pending);
    sealed ||= deeper.sealed;
    if (deeper === common) common = deeper.previous ?? NO_OUTPUT;
    else right = deeper.previous ?? NO_OUTPUT;
  }
  const join = (): Text => {
    const sides = [written(common, a), written(common, b)] as const;
    // A gap that names a limit says more than a general name.
    const name = sides[0].find(namesLimit) ?? sides[1].find(namesLimit);
    const text = joinTexts(...sides, { name: name?.kind === "gap" ? name.name : "conditional output", fork });
    return sealed && text.at(-1)?.kind !== "gap" ? [...text, ...gap("later output")] : text;
  };
  const text = pending < MAX_PENDING ? join : join();
  return {
    text,
    pending: pending + 1,
    previous: common,
    depth: common.depth + 1,
    length: Math.max(a.length, b.length),
    sealed,
    file: a.file ?? b.file,
  };
}
