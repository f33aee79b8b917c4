import { gap, type Text } from "../../bytes/text";
import type { Machine } from "../machine/machine";
import type { Chunk } from "../state/chunks";
import type { Exit } from "../state/control";
import { certainContent, joinFiles, type Stored, textOfContent, UNKNOWN_CONTENT } from "../state/files";
import type { WrittenFile } from "../state/record";
import { succeeded } from "../state/state";

function textOfUnsure(content: Chunk): Text {
  return content === UNKNOWN_CONTENT ? gap("what it holds by then") : textOfContent(content);
}

/**
 * The files as the script leaves them. As for its output, a way in which it fails is left out, if there is another:
 * a file that only such a way writes is listed as not certain.
 */
export function writtenFiles(m: Machine, exits: readonly Exit[]): WrittenFile[] {
  const likely = exits.filter(({ files }) => !files.unlikely);
  const passing = likely.filter(({ status }) => succeeded(status) !== false);
  const ends = [...new Set((passing.length > 0 ? passing : likely.slice(-1)).map(({ files }) => files))];
  if (ends.length === 0) return [];
  const joined = ends.reduceRight((later, earlier) => joinFiles(earlier, later, {}));
  // The last way out has come furthest.
  const furthest = new Map<string, Stored>();
  const maps = new Set([
    ...likely.filter(({ files }) => !ends.includes(files)).map(({ files }) => files.stored),
    ...ends.map(({ stored }) => stored),
  ]);
  for (const stored of maps) stored.forEach((each, key) => furthest.set(key, each));
  return [...furthest].flatMap(([key, { name, at, content, doubts }]): WrittenFile[] => {
    if (!at || !content) return [];
    const everywhere = joined.stored.get(key);
    const sure = certainContent(everywhere) ?? UNKNOWN_CONTENT;
    const certain = sure === content && doubts.length === 0;
    const ifWritten = textOfContent(content);
    const early =
      certain || (everywhere?.doubts.length === doubts.length && doubts.length > 0)
        ? []
        : ["the script does not end before it has written this"];
    const assumed = m.learned.files.assumed.get(key) ?? [];
    const caveats = [...doubts, ...early].concat(assumed);
    return [
      { key, path: name.path, content: certain ? ifWritten : textOfUnsure(sure), ifWritten, certain, caveats, at },
    ];
  });
}
