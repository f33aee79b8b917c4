import { decodeUtf8 } from "../../bytes/encoding";
import { encloses, labelOf, type Span, textOf } from "../../bytes/source";
import { bytesOf, gap, known, type Piece, sameText, type Text } from "../../bytes/text";
import type { Script } from "../../syntax/tree";
import { type Decoder, decoder, type Mapped, type Writer } from "../mapped";
import { inDoubleQuotes, inVariable, unquoted, writerAt } from "./quoting";
import type { Code, Typed } from "./typed";

/** The two shells, as a sentence names them. */
export interface Sides {
  readonly outer: string;
  readonly inner: string;
}

interface Decoding {
  readonly script: Script;
  readonly sides: Sides;
  readonly result: Decoder;
  /** For the string that the last piece stood in. */
  write: Writer;
  /** Where that piece ended. */
  end: number;
}

/** The pieces that each expansion brought. */
function byExpansion(values: Text): Piece[][] {
  const groups: Piece[][] = [];
  for (const piece of values) {
    const last = groups.at(-1);
    if (last && last[0]?.via === piece.via) last.push(piece);
    else groups.push([piece]);
  }
  return groups;
}

function layer({ script, write }: Decoding): Decoder {
  return decoder(script.source.text, write);
}

/** An expansion that gave nothing left no piece, and a fix must not write over it. */
function addSkipped(decoding: Decoding, start: number): void {
  const between =
    decoding.end < start && start - decoding.end < 200 ? decoding.script.source.text.slice(decoding.end, start) : "";
  if (/\$(?!['"])|`/.test(between)) decoding.result.append(layer(decoding).fill(decoding.end, start, "").done());
}

function addValue(decoding: Decoding, pieces: Text, at: Span | undefined): void {
  const { outer, inner } = decoding.sides;
  const [from, to] = at ? [at.start, at.end] : [decoding.end, decoding.end];
  const note =
    at && pieces[0]?.via ? `${outer} expands ${labelOf(at)} first, and ${inner} reads the result as code.` : undefined;
  if (at) addSkipped(decoding, from);
  const part = layer(decoding);
  const bytes = bytesOf(pieces);
  for (const piece of bytes === undefined ? pieces : known(bytes)) {
    if (piece.kind === "known") part.fill(from, to, decodeUtf8(piece.bytes), note);
    // The sides of a choice would be taken for data, and may be code.
    else part.hole(from, to, gap(piece.name, { caveats: piece.caveats, integer: piece.integer }), note);
  }
  decoding.result.append(part.done());
  decoding.end = to;
}

/** `runs` are the values that stand between the same typed pieces in each run; `undefined` for runs that were not kept. */
function addValues(decoding: Decoding, runs: readonly (Text | undefined)[], isCarried: boolean): void {
  const { source } = decoding.script;
  const placeOf = ({ via, origin }: Piece): Span | undefined => {
    const at = via ?? origin;
    return !isCarried && at?.source === source ? at : undefined;
  };
  const [first = []] = runs;
  if (runs.every((run) => run && sameText(run, first))) {
    for (const group of byExpansion(first)) addValue(decoding, group, group[0] && placeOf(group[0]));
    return;
  }
  const pieces = runs.flatMap((run) => run ?? []);
  const places = pieces.flatMap((piece) => placeOf(piece) ?? []).sort((a, b) => a.start - b.start);
  const at = places[0] && { source, start: places[0].start, end: Math.max(...places.map(({ end }) => end)) };
  const named = at ?? pieces[0]?.via;
  if (pieces.length > 0) addValue(decoding, gap(named ? labelOf(named) : "differs between runs", { via: at }), at);
}

function addTyped(decoding: Decoding, { piece, origin }: Typed): void {
  const { script, sides } = decoding;
  const { start, end, made } = origin;
  const text = decodeUtf8(piece.bytes);
  const typed = textOf(origin);
  const own = writerAt(script, origin);
  decoding.write = piece.via ? inVariable : (own ?? decoding.write);
  if (made === "separator" || made === "terminator") return void decoding.result.add(text);
  addSkipped(decoding, start);
  const note =
    made === "backslashed" && /[$`\\]/.test(text)
      ? `${sides.outer} turns ${typed} into ${text}, and leaves that to ${sides.inner}.`
      : undefined;
  const part =
    own && typed === text ? layer(decoding).copy(start, end) : layer(decoding).replace(start, end, text, note);
  decoding.result.append(part.done());
  decoding.end = end;
}

/**
 * The text that the inner shell gets, true of all the `runs`, which have the same typed pieces. If they are not
 * `complete`, no value is known.
 */
export function decoded(script: Script, runs: readonly Code[], complete: boolean, sides: Sides): Mapped {
  const typed = runs[0]?.typed ?? [];
  const { start = 0, source = script.source } = typed[0]?.origin ?? {};
  const write = source.text[start - 1] === '"' ? inDoubleQuotes : unquoted;
  const decoding: Decoding = { script, sides, result: decoder(source.text), write, end: start };
  for (let index = 0; index <= typed.length; index++) {
    const values = runs.map((run) => run.values[index]);
    const carriers = [typed[index - 1], typed[index]].flatMap((each) => each?.piece.via ?? []);
    const isCarried = values
      .flat()
      .some((piece) => piece?.via && carriers.some((via) => piece.via && encloses(via, piece.via)));
    addValues(decoding, complete ? values : [...values, undefined], isCarried);
    const next = typed[index];
    if (next) addTyped(decoding, next);
  }
  return decoding.result.done();
}
