import { type Bytes } from "./encoding";
import { labelOf, type Span } from "./source";
import {
  bytesOf,
  carried,
  caveatsOf,
  type Choice,
  compact,
  EMPTY,
  type Gap,
  gapPiece,
  isInteger,
  knownLength,
  knownPrefix,
  knownSuffix,
  type Piece,
  samePiece,
  sameText,
  slice,
  type Text,
  type Trail,
} from "./text";

/** The most texts that one gap lists. */
const MAX_ALTERNATIVES = 6;
/** The most combinations of choices that are tried one by one. */
const MAX_COMBINATIONS = 12;
/** Common pieces are sought in the middle of two texts of up to this many: two values, and two outputs of one command. */
const MAX_ALIGNED_VALUE = 16;
const MAX_ALIGNED_OUTPUT = 1000;
const LOOK_AHEAD = 100;
const MAX_CAVEATS = 8;

export interface Joining {
  /** Names the gap. With `byExpansion`, only where no expansion brought the bytes that differ. */
  readonly name: string;
  readonly byExpansion?: boolean;
  /** Keeps both texts as the sides of a choice. */
  readonly fork?: object | undefined;
}

function countOf(text: Text): number {
  let count = 1;
  let last: object | undefined;
  for (const piece of text) {
    if (piece.kind !== "gap" || !piece.choice || piece.choice.fork === last) continue;
    count += piece.choice.count - 1;
    last = piece.choice.fork;
  }
  return count;
}

/** A gap does not cut a word, a number or a path in two. */
const IN_WORD = /[^\0- "'(),:;<=>[\]{|}]/;

function sharedPrefix(a: Bytes, b: Bytes): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  while (length > 0 && IN_WORD.test(a.charAt(length - 1))) length--;
  return length;
}

function sharedSuffix(a: Bytes, b: Bytes, most: number): number {
  let length = 0;
  while (length < most && length < a.length && a[a.length - 1 - length] === b[b.length - 1 - length]) length++;
  while (length > 0 && IN_WORD.test(a.charAt(a.length - length))) length--;
  return length;
}

/** The known bytes that all the texts start and end with, around `middle`. */
function around(texts: readonly Text[], middle: Gap): Text {
  const first = texts[0] ?? EMPTY;
  const start = knownPrefix(first);
  const end = knownSuffix(first);
  if (start === "" && end === "") return [middle];
  const before = Math.min(...texts.map((text) => sharedPrefix(start, knownPrefix(text))));
  const after = Math.min(
    ...texts.map((text) => sharedSuffix(end, knownSuffix(text), (bytesOf(text)?.length ?? Infinity) - before)),
  );
  if (before === 0 && after === 0) return [middle];
  const isKnown = (piece: Piece): boolean => piece.kind === "known";
  return [
    ...slice(first, 0, before).filter(isKnown),
    middle,
    ...slice(first, knownLength(first) - after).filter(isKnown),
  ];
}

function leavesOf(text: Text): Text[] {
  const only = text[0];
  return text.length === 1 && only?.kind === "gap" && only.choice ? only.choice.sides.flatMap(leavesOf) : [text];
}

function hasPassed({ trail }: Piece, via: Span): boolean {
  for (let step = trail; step; step = step.earlier) if (step.via === via) return true;
  return false;
}

/** The earliest expansion that brought all of these pieces, as parts of a longer value. */
function sharedTrail(pieces: readonly Piece[]): Trail | undefined {
  let shared: Trail | undefined;
  for (let step = pieces[0]?.trail; step; step = step.earlier) {
    const { via } = step;
    if (pieces.every((piece) => hasPassed(piece, via))) shared = { via, earlier: undefined };
  }
  return shared;
}

/** `$a$b`, for a text that a few expansions brought. */
function adjoining(text: Text): string | undefined {
  const vias = [...new Set(text.map(({ via }) => via))];
  return vias.length <= 3 && vias.every((via) => via !== undefined) ? vias.map(labelOf).join("") : undefined;
}

function cover(a: Text, b: Text, { name, byExpansion, fork }: Joining): Text {
  if (sameText(a, b)) return a;
  const both = a.concat(b);
  const via = byExpansion ? both.find((piece) => piece.via)?.via : undefined;
  const oneExpansion =
    via !== undefined &&
    both.every(
      (piece) => piece.via === via || piece.origin?.made === "separator" || (piece.kind === "gap" && !piece.via),
    );
  const chosen = byExpansion ? both.find((piece) => piece.chosenFor)?.chosenFor : undefined;
  const caveats = caveatsOf(both);
  const integer = isInteger(a) && isInteger(b);
  const count = countOf(a) + countOf(b);
  const trail = oneExpansion ? sharedTrail(both) : undefined;
  const middle = gapPiece(
    chosen ?? (oneExpansion ? labelOf(trail?.via ?? via) : (byExpansion && (adjoining(a) || adjoining(b))) || name),
  );
  middle.trail = trail;
  if (oneExpansion) middle.via = via;
  if (caveats.length > MAX_CAVEATS)
    middle.caveats = [...caveats.slice(0, MAX_CAVEATS - 1), "the other gaps behave likewise"];
  else if (caveats.length > 0) middle.caveats = caveats;
  if (integer) middle.integer = true;
  if (fork && count <= MAX_ALTERNATIVES) middle.choice = { fork, sides: [a, b], count };
  if (middle.choice || integer || a.length === 0 || b.length === 0) return [middle];
  if (a[0]?.kind === "gap" && a.length === 1 && !a[0].choice) return [middle];
  return around([...leavesOf(a), ...leavesOf(b)], middle);
}

/** Pieces are matched up only if one place made both: a chance likeness would read as noise. */
function fromSamePlace(a: Piece, b: Piece): boolean {
  return a.origin?.start === b.origin?.start && a.via === b.via && samePiece(a, b);
}

function align(a: Text, b: Text, joining: Joining): Text {
  const most = joining.byExpansion ? MAX_ALIGNED_OUTPUT : MAX_ALIGNED_VALUE;
  if (a.length > most || b.length > most || a.length + b.length <= 2) return cover(a, b, joining);
  const pieces: Piece[] = [];
  let [left, right] = [0, 0];
  a.forEach((piece, at) => {
    const end = piece.origin || piece.via ? Math.min(b.length, right + LOOK_AHEAD) : right;
    let match = right;
    while (match < end && !fromSamePlace(piece, b[match] ?? piece)) match++;
    if (match === end) return;
    if (at > left || match > right) pieces.push(...cover(a.slice(left, at), b.slice(right, match), joining));
    pieces.push(piece);
    [left, right] = [at + 1, match + 1];
  });
  return pieces.concat(cover(a.slice(left), b.slice(right), joining));
}

function same(left: Piece | undefined, right: Piece | undefined): boolean {
  return left === right || (left !== undefined && right !== undefined && samePiece(left, right));
}

/** A text that is true of both: what they share, with gaps where they differ. */
export function joinTexts(a: Text, b: Text, joining: Joining): Text {
  if (a === b) return a;
  const shortest = Math.min(a.length, b.length);

  let head = 0;
  while (head < shortest && same(a[head], b[head])) head++;
  if (head === a.length && head === b.length) return a;
  let tail = 0;
  while (head + tail < shortest && same(a[a.length - 1 - tail], b[b.length - 1 - tail])) tail++;
  if (head === 0 && tail === 0) return align(a, b, joining);
  const middle = align(a.slice(head, a.length - tail), b.slice(head, b.length - tail), joining);
  return a.slice(0, head).concat(middle, a.slice(a.length - tail));
}

type ChoiceGap = Gap & { readonly choice: Choice };

function isChoice(piece: Piece): piece is ChoiceGap {
  return piece.kind === "gap" && piece.choice !== undefined;
}

export function hasChoice(text: Text): boolean {
  for (let index = 0; index < text.length; index++) {
    const piece = text[index];
    if (piece?.kind === "gap" && piece.choice) return true;
  }
  return false;
}

function firstChoice(texts: readonly Text[]): ChoiceGap | undefined {
  return texts.find(hasChoice)?.find(isChoice);
}

/** Adds a text's pieces, with every choice that `sides` decides replaced by its side. `chosen` is the outermost such. */
function addDecided(pieces: Piece[], text: Text, sides: ReadonlyMap<object, 0 | 1>, chosen?: Gap, via?: Span): void {
  for (let index = 0, piece = text[0]; piece; piece = text[++index]) {
    const side = isChoice(piece) ? sides.get(piece.choice.fork) : undefined;
    if (side === undefined || !isChoice(piece))
      pieces.push(chosen ? carried(piece, via ?? piece.via, chosen.name) : piece);
    else addDecided(pieces, piece.choice.sides[side], sides, chosen ?? piece, via ?? piece.via);
  }
}

function decided(text: Text, sides: ReadonlyMap<object, 0 | 1>): Text {
  if (!hasChoice(text)) return text;
  const pieces: Piece[] = [];
  addDecided(pieces, text, sides);
  return pieces;
}

type Combinations =
  readonly Text[] | { readonly gap: ChoiceGap; readonly sides: readonly [Combinations, Combinations] };

function combinations(
  texts: readonly Text[],
  sides: Map<object, 0 | 1>,
  budget: { left: number },
): Combinations | undefined {
  const gap = firstChoice(texts);
  if (!gap) return texts;
  if (--budget.left <= 0) return undefined;
  const take = (side: 0 | 1): Combinations | undefined => {
    sides.set(gap.choice.fork, side);
    const taken = combinations(
      texts.map((text) => decided(text, sides)),
      sides,
      budget,
    );
    sides.delete(gap.choice.fork);
    return taken;
  };
  const left = take(0);
  const right = left && take(1);
  return left && right && { gap, sides: [left, right] };
}

/**
 * Applies `compute` to each combination of the choices in `texts`, and joins the results. With too many
 * combinations, it is applied once, to the gaps.
 */
export function overChoices<Result>(
  texts: readonly Text[],
  compute: (texts: readonly Text[]) => Result,
  join: (a: Result, b: Result, joining: Joining) => Result,
): Result {
  if (!texts.some(hasChoice)) return compute(texts);
  const fold = (tree: Combinations): Result =>
    "gap" in tree
      ? join(fold(tree.sides[0]), fold(tree.sides[1]), {
          name: tree.gap.name,
          byExpansion: true,
          fork: tree.gap.choice.fork,
        })
      : compute(tree);
  return fold(combinations(texts, new Map(), { left: MAX_COMBINATIONS }) ?? texts);
}

/** The few texts that one with choices stands for; the text itself if it has none, or too many. */
export function alternativesOf(text: Text): Text[] {
  return overChoices(
    [text],
    (texts) => [...texts],
    (a, b) => [...a, ...b.filter((other) => !a.some((one) => sameText(one, other)))],
  );
}

/** A `case` holds one subject against many patterns, and a variable that names a command is read at every call. */
const candidatesByText = new WeakMap<Text, readonly (Bytes | undefined)[]>();

/** The bytes of each alternative; `undefined` for one with a gap. */
export function candidatesOf(text: Text): readonly (Bytes | undefined)[] {
  if (!hasChoice(text)) return [bytesOf(text)];
  let candidates = candidatesByText.get(text);
  if (!candidates) {
    candidates = overChoices(
      [text],
      (texts) => [bytesOf(texts[0] ?? text)],
      (a, b) => a.concat(b),
    );
    candidatesByText.set(text, candidates);
  }
  return candidates;
}

/** Keeps a value that grows in a loop from costing more with each turn. */
export function coarse(text: Text): Text {
  const most = 200;
  if (text.length <= most) return text;
  const merged = compact(text);
  if (merged.length <= most) return merged;
  const middle = merged.slice(most / 4, -most / 4);
  return [...merged.slice(0, most / 4), ...cover(middle, [], { name: "many gaps" }), ...merged.slice(-most / 4)];
}
