import type { Span } from "../../bytes/source";
import { type Gap, gapsOf, type Piece, type Text } from "../../bytes/text";
import { lineStartOf } from "../../syntax/scanning";
import { makerOf, shown } from "../evidence/blame";
import { hasSeveralLines } from "../evidence/commands-output";
import { GAP, named, slicerOf } from "../evidence/flat";
import { expressionOf, mayHaveLines } from "./expressions";
import type { Delivery, Fault, Reader } from "./reader";

const ADVICE = "Write it as a name<<DELIMITER block.";

/** What the file held, or what a program or a branch wrote: any number of whole lines. */
function isLines(piece: Piece | undefined): boolean {
  return piece?.kind === "gap" && !piece.via;
}

/** Commands that list all there is, with nothing that narrows it to one, and files that are never one line. */
const LISTING =
  /^\$\(\s*(?:ls(?: -[1aAlhtr]+)*(?: \.| [\w./-]*\/)?|find [\w./-]+(?: -(?:m(?:ax|in)depth \d|type [fd]))*|git (?:tag(?: -l| --list)?|branch(?: -[ar])?)|cat (?:\S*\/)?(?:package|composer|tsconfig)\.json)\s*\)$/;

function isList(gap: Gap): boolean {
  const passed = expressionOf(gap.name);
  return passed === undefined ? hasSeveralLines(gap) || LISTING.test(makerOf(gap)) : mayHaveLines(passed);
}

/** Outside quotes a value is split into words, which echo prints on one line. */
function isSplit({ source: { text }, start }: Span): boolean {
  const [, before] = /.*\becho\s(.*)$/.exec(text.slice(lineStartOf(text, start), start)) ?? [];
  return before !== undefined && !before.replace(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"/g, "").includes('"');
}

function listIn(line: Text, from: number, file: string): Fault | undefined {
  let at = from;
  for (const piece of line) {
    if (piece.kind === "gap" && piece.via && isList(piece) && !isSplit(piece.via)) {
      const message = (): string =>
        `${shown([piece])} may have several lines, and in ${file} name=value holds only one. ${ADVICE}`;
      return { from: at, to: at + 1, message };
    }
    at += piece.kind === "gap" ? 1 : piece.bytes.length;
  }
  return undefined;
}

function* faultsIn({ text, chars, name, isWhole }: Delivery): Iterable<Fault> {
  const cut = slicerOf(text);
  let block: { delimiter: string; from: number; to: number; mayBeClosed: boolean } | undefined;
  /** A value that starts a line may open a block. */
  let isSure = true;
  let last: Text = [];
  for (const { 0: whole, index } of chars.matchAll(/[^\n]+/g)) {
    let from = index;
    const to = index + whole.length;
    for (; chars[from] === GAP && isLines(cut(from, from + 1)[0]); from++) {
      const [piece] = gapsOf(cut(from, from + 1));
      if (block && (piece?.choice ?? !piece?.origin)) block.mayBeClosed = true;
      if (!block && from > 0) isSure = false;
    }
    const line = cut(from, to);
    const typed = chars.slice(from, to);
    const opening = /^[^=]+?<</.exec(typed)?.[0];
    if (block) block = named(line) === block.delimiter ? undefined : block;
    else if (opening) block = { delimiter: named(cut(from + opening.length, to)), from, to, mayBeClosed: false };
    else if (typed.includes("=")) {
      const fault = /^[\w.\u0100-]+=/.test(typed) ? listIn(line, from, name) : undefined;
      if (fault) yield fault;
      last = line;
    } else if (typed.includes(GAP)) isSure = false;
    else if (typed !== "" && (isSure || (line[0]?.via && line[0].via === last.at(-1)?.via))) {
      const start = last.length > 0 ? `${shown(last)} ends at its newline, and ` : "";
      yield {
        from,
        to,
        message: () => `In ${name}, ${start}the line ${shown(line)} is no name=value, so the step fails. ${ADVICE}`,
      };
      return;
    }
  }
  if (!block || block.mayBeClosed || !isWhole) return;
  const { delimiter, from, to } = block;
  yield {
    from,
    to,
    message: () => `No line of ${name} is just ${shown(delimiter)}, so this block is not closed and the step fails.`,
  };
}

export const githubFile: Reader = {
  rule: "github-file-format",
  isFile: (path) => /^\$\{?GITHUB_(?:OUTPUT|ENV|STATE)\}?$/.test(path),
  faultsIn,
};
