import { lineOf } from "../../bytes/source";
import { gap, type Piece, type Text, withCaveat } from "../../bytes/text";
import { joinExits } from "../machine/subshell";
import { appended, type Chunk, NO_OUTPUT, textOfChunk, written } from "../state/chunks";
import type { Exit } from "../state/control";
import { slotValue } from "../state/slots";

function withStop(text: Text, { at }: Exit): Text {
  const place = at ? `line ${lineOf(at)}` : "its end";
  const caveat = `the script does not stop with an error at ${place}`;
  const last: Piece | undefined = text.at(-1);
  if (last?.kind === "gap" && !last.choice && !last.integer) return [...text.slice(0, -1), withCaveat(last, caveat)];
  return [...text, ...gap(`may stop at ${place}`, { caveats: [caveat] })];
}

/**
 * All that the script writes. A path that may end in failure is not joined with the rest, since every `set -e` and
 * `|| exit 1` would then blank all later output: it leaves a gap with a caveat where it parts from them.
 */
export function scriptOutput(exits: readonly Exit[], stream: number): Text {
  const outputAt = ({ outputs }: Exit): Chunk => slotValue(outputs, stream) ?? NO_OUTPUT;
  const last = exits.at(-1);
  if (!last) return gap("the script does not end");
  const fails = ({ status }: Exit): boolean => status !== 0 && status !== "unknown";
  const main = exits.findLast((path) => !fails(path)) ?? last;
  const others = exits.filter((path) => path !== main);
  const end = outputAt(
    joinExits(
      others.filter((path) => !fails(path)),
      main,
    ),
  );
  const trunk: Chunk[] = [];
  for (let chunk: Chunk | undefined = end; chunk; chunk = chunk.previous) trunk[chunk.depth] = chunk;
  const stops = new Map<Chunk, Exit>();
  const walked = new Set<Chunk>();
  for (const path of others.filter(fails)) {
    let chunk = outputAt(path);
    if (chunk === end) continue;
    while (trunk[chunk.depth] !== chunk && !walked.has(chunk)) {
      walked.add(chunk);
      chunk = chunk.previous ?? NO_OUTPUT;
    }
    if (!stops.has(chunk)) stops.set(chunk, path);
  }
  const marked = trunk.reduce((previous, chunk) => {
    const stop = stops.get(chunk);
    return appended(previous, stop ? withStop(textOfChunk(chunk), stop) : textOfChunk(chunk), chunk.sealed);
  }, NO_OUTPUT);
  return written(NO_OUTPUT, marked);
}
