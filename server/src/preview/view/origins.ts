import { encodeUtf8 } from "../../bytes/encoding";
import { encloses, type Source, type Span } from "../../bytes/source";
import { bytesOf, type Piece, type Text } from "../../bytes/text";
import type { Call, Trace } from "../../evaluate/interpreter";

/** The command that wrote a line. */
export interface Writer {
  /** In the script: the command itself, or the call, `.` or `eval` that ran it. */
  readonly offset: number | undefined;
  /** The command, where it stands in a sourced file. */
  readonly sourced?: Span | undefined;
}

function spanOf(piece: Piece): Span | undefined {
  const own = piece.via ?? piece.origin;
  return own ?? (piece.kind === "gap" ? piece.choice?.sides.map(writerOf).find(Boolean) : undefined);
}

/** Another program's gap may stand before a line's first known byte, and is most often empty. */
function writerOf(line: Text): Span | undefined {
  for (const piece of line) if (piece.kind === "known" && spanOf(piece)) return spanOf(piece);
  for (const piece of line) if (spanOf(piece)) return spanOf(piece);
  return undefined;
}

function callIn(source: Source, call: Call | undefined): Span | undefined {
  return !call || call.at.source === source ? call?.at : callIn(source, call.caller);
}

/** For each piece that a sourced file printed, the script's calls that made it do so. */
function callsByPiece({ sites }: Trace, source: Source): Map<Piece, Set<Span>> {
  const calls = new Map<Piece, Set<Span>>();
  for (const [site, { runs }] of sites) {
    for (const { call, output } of site.source === source ? [] : runs) {
      const at = callIn(source, call);
      if (at) for (const piece of output) calls.set(piece, (calls.get(piece) ?? new Set<Span>()).add(at));
    }
  }
  return calls;
}

/** Finds the writers of lines, which must be asked for in order. */
export function writersIn(trace: Trace, source: Source): (line: Text) => Writer {
  let byPiece: Map<Piece, Set<Span>> | undefined;
  let calls: Span[] | undefined;
  const traps = new Map<Source, Span | undefined>();

  /** A trap's code runs far from where it was typed. */
  function trapOf(code: Source): Span | undefined {
    if (code.path !== undefined || traps.has(code)) return traps.get(code);
    const bytes = encodeUtf8(code.text);
    const found = trace.happenings.find(
      ({ event }) =>
        event.kind === "command" &&
        bytesOf(event.fields[0]?.text ?? []) === "trap" &&
        event.fields.some(({ text }) => bytesOf(text) === bytes),
    );
    return traps.set(code, found?.event.at).get(code);
  }

  function callerOf(line: Text): Span | undefined {
    byPiece ??= callsByPiece(trace, source);
    const known = line.flatMap((piece) => byPiece?.get(piece) ?? []);
    const candidates = [...(known[0] ?? [])].filter((call) => known.every((others) => others.has(call)));
    if (candidates.length === 1) return candidates[0];
    calls ??= trace.happenings.flatMap(({ event }) =>
      event.kind === "command" && event.runs === "function" ? event.at : [],
    );
    const typed = line.flatMap(({ origin }) => (origin?.source === source ? origin : []));
    return calls.find((call) => typed.some((span) => encloses(call, span))) ?? candidates[0];
  }

  return (line) => {
    const chain: Span[] = [];
    let span = writerOf(line);
    for (; span && span.source !== source && !chain.includes(span);) {
      chain.push(span);
      span = trapOf(span.source) ?? trace.enteredAt(span.source);
    }
    const sourced = chain.find((each) => each.source.path !== undefined);
    const here = (sourced && callerOf(line)) ?? span;
    return { offset: here?.source === source ? here.start : undefined, sourced };
  };
}
