import { diffArrays } from "diff";
import { type Gap, gapPiece, gapsOf, type Piece, slicePiece, type Text } from "../../bytes/text";
import { conflict } from "../compare";
import type { OutputLine } from "./lines";
import type { Verdict } from "./request";

// The two sides of a comparison. An editor marks every character that differs, so the gaps are made to read alike.

/** It stands for gaps that the two sides name differently, or that only one of them has. */
export interface SharedGap extends Gap {
  /** This side's own. */
  readonly own: readonly Gap[];
}

/** Past this many lines that differ, the rest are not paired up. */
const MAX_EDITS = 1000;

function knownBytes({ text, heading }: OutputLine): string {
  return heading === undefined ? text.map((piece) => (piece.kind === "known" ? piece.bytes : "")).join("") : `\u0100`;
}

/** The gaps that stand together, by their offset among the known bytes. */
function gapsByOffset(text: Text): Map<number, Gap[]> {
  const gaps = new Map<number, Gap[]>();
  let at = 0;
  for (const piece of text) {
    if (piece.kind === "known") at += piece.bytes.length;
    else gaps.set(at, [...(gaps.get(at) ?? []), piece]);
  }
  return gaps;
}

function namesOf(gaps: readonly Gap[]): string {
  return gaps.map(({ name }) => name).join("\n");
}

function alike(own: readonly Gap[], other: readonly Gap[]): readonly Gap[] {
  if (namesOf(own) === namesOf(other)) return own;
  const shared: SharedGap = { ...gapPiece("…", { origin: own[0]?.origin, via: own[0]?.via }), own };
  return [shared];
}

function withGaps(text: Text, gaps: ReadonlyMap<number, readonly Gap[]>): Text {
  const waiting = [...gaps].sort(([a], [b]) => b - a);
  const pieces: Piece[] = [];
  let at = 0;
  for (const piece of text) {
    if (piece.kind === "gap") continue;
    let from = 0;
    for (let next = waiting.at(-1); next && next[0] < at + piece.bytes.length; next = waiting.at(-1)) {
      if (next[0] - at > from) pieces.push(slicePiece(piece, from, next[0] - at));
      from = next[0] - at;
      pieces.push(...next[1]);
      waiting.pop();
    }
    pieces.push(slicePiece(piece, from));
    at += piece.bytes.length;
  }
  return [...pieces, ...waiting.flatMap(([, rest]) => rest)];
}

/** A gap may be empty, so a line stays true with one that only the other side has. */
function likeTwin(line: OutputLine, twin: OutputLine | undefined): OutputLine {
  if (line.heading !== undefined) return line.heading === twin?.heading ? line : { ...line, heading: "branches" };
  const [own, other] = [gapsByOffset(line.text), gapsByOffset(twin?.text ?? [])];
  if (own.size + other.size === 0) return line;
  const offsets = [...new Set([...own.keys(), ...other.keys()])];
  const gaps = offsets.map((at) => [at, alike(own.get(at) ?? [], other.get(at) ?? [])] as const);
  return { text: withGaps(line.text, new Map(gaps)) };
}

function outputIn(lines: readonly OutputLine[]): Text {
  return lines.flatMap(({ text, heading }) => (heading === undefined ? text : []));
}

/** Where the bytes differ, gaps pair up in order if there are as many. */
function likeOthers(lines: readonly OutputLine[], others: readonly OutputLine[]): OutputLine[] {
  const runsIn = (all: readonly OutputLine[]): Gap[][] =>
    all.flatMap((line) => [...gapsByOffset(outputIn([line])).values()]);
  const twins = runsIn(others);
  if (twins.length !== runsIn(lines).length) twins.length = 0;
  let next = 0;
  return lines.map((line) => {
    if (line.heading !== undefined) return line;
    const gaps = [...gapsByOffset(line.text)].map(([at, own]) => [at, alike(own, twins[next++] ?? [])] as const);
    return gaps.length === 0 ? line : { text: withGaps(line.text, new Map(gaps)) };
  });
}

/** Lines of both sides whose known bytes are the same, or the stretch between two such. */
interface Pairing {
  readonly same: boolean;
  readonly lines: readonly [OutputLine[], OutputLine[]];
}

function pairingsOf(left: readonly OutputLine[], right: readonly OutputLine[]): Pairing[] {
  const changes = diffArrays(left.map(knownBytes), right.map(knownBytes), { maxEditLength: MAX_EDITS });
  if (!changes) return [{ same: false, lines: [[...left], [...right]] }];
  const pairings: Pairing[] = [];
  let [inLeft, inRight] = [0, 0];
  for (const { added, removed, count } of changes) {
    const ofLeft = added ? [] : left.slice(inLeft, (inLeft += count));
    const ofRight = removed ? [] : right.slice(inRight, (inRight += count));
    const same = !added && !removed;
    const [earlierLeft = [], earlierRight = []] =
      !same && pairings.at(-1)?.same === false ? (pairings.pop()?.lines ?? []) : [];
    pairings.push({ same, lines: [earlierLeft.concat(ofLeft), earlierRight.concat(ofRight)] });
  }
  return pairings;
}

function verdictOf(pairings: readonly Pairing[]): Verdict["verdict"] {
  const differs = pairings.some(({ same, lines }, at) => {
    // A gap at the start of the next line may hold the lines that one side seems to lack.
    const withNext = (side: 0 | 1): Text =>
      outputIn([...lines[side], ...(pairings[at + 1]?.lines[side].slice(0, 1) ?? [])]);
    return !same && conflict(withNext(0), withNext(1));
  });
  if (differs) return "differs";
  // A gap that is all of a last line has no known bytes that could differ.
  const isBlank = (lines: readonly OutputLine[]): boolean => gapsOf(outputIn(lines)).length === outputIn(lines).length;
  return pairings.every(({ same, lines }) => same || lines.every(isBlank)) ? "same" : "undecided";
}

export interface Side extends Pick<Verdict, "verdict"> {
  readonly lines: Iterable<OutputLine>;
}

/** One side of two outputs. Both sides must give them in the same order, so that they pair the same lines. */
export function sideOf(left: readonly OutputLine[], right: readonly OutputLine[], side: 0 | 1): Side {
  const pairings = pairingsOf(left, right);
  const lines = pairings.flatMap(({ same, lines: both }) => {
    const [own, other] = side === 0 ? both : [both[1], both[0]];
    return same ? own.map((line, at) => likeTwin(line, other[at])) : likeOthers(own, other);
  });
  return { lines, verdict: verdictOf(pairings) };
}
