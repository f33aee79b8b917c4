import { decodeUtf8, encodeUtf8, isAscii } from "../../bytes/encoding";
import { encloses, lineOf, type Source, type Span, textOf } from "../../bytes/source";
import { gapPiece, knownPiece, type Made, type Piece, type Text } from "../../bytes/text";
import { DIALECTS } from "../../dialects/shells";
import { replace } from "../edits";
import type { Edit } from "../fix";
import { leavesOf } from "../proof/runs";
import { listed } from "../titles";
import type { EditedCommand } from "../writing/call";
import { SOURCE_OF_OPTIONS } from "./call";
import { expandedBytes, isVisible } from "./escapes";

// dash knows no \x1b, and bash's echo no \33. These are spelled again so that every shell reads what was meant.

const RARE_ESCAPE =
  /\\\\|(\\(?:x1[bB]|u001[bB]|33|E)(?=[[\](])|\\x1[bB](?!\d))|(?:\\x\p{AHex}{2})+|\\u\p{AHex}{4}|\\U\p{AHex}{8}/gu;

/** `inOctal` also spells the other bytes, as echo and `%b` read them, and a printf format does not. */
export function respelled(text: string, source: Source, inOctal = false): string {
  return text.replace(RARE_ESCAPE, (escape, starter: string | undefined) => {
    if (starter) return "\\033";
    const bytes = escape === "\\\\" ? undefined : expandedBytes(escape, SOURCE_OF_OPTIONS);
    if (bytes === undefined) return escape;
    const characters = [...decodeUtf8(bytes)];
    if (!source.encode && characters.every((each) => !isAscii(each) && isVisible(each))) return characters.join("");
    return inOctal ? bytes.replace(/[^]/g, (byte) => `\\0${byte.charCodeAt(0).toString(8).padStart(3, "0")}`) : escape;
  });
}

/** New spellings for the values that a command is given, where the script types them. */
export interface Respelling {
  readonly edits: readonly Edit[];
  /** What the edits make of a value. */
  readonly revise: (text: Text) => Text;
  readonly change: string;
}

const TYPED: ReadonlySet<Made> = new Set(["single-quoted", "double-quoted", "unquoted"]);

/** Where a piece stands in the script as it is. */
function typedAt({ origin, ...piece }: Piece, source: Source): Span | undefined {
  if (origin?.source !== source || piece.kind !== "known" || !TYPED.has(origin.made)) return undefined;
  return encodeUtf8(textOf(origin)) === piece.bytes ? origin : undefined;
}

/** `RED="\\x1b[31m"` has its backslash in a piece of its own. */
function respelledAfter(previous: Piece | undefined, span: Span): string {
  const typed = textOf(span);
  const isEscaped = previous?.origin?.made === "backslashed" && previous.origin.end === span.start;
  const whole = isEscaped && textOf(previous.origin) === "\\\\" ? respelled(`\\${typed}`, span.source) : undefined;
  return whole?.startsWith("\\") ? whole.slice(1) : respelled(typed, span.source);
}

/** The `$'…'` that gives a command a value, where some target reads that as a `$` and plain quotes. */
export function lackedAnsiIn({ runs, site }: EditedCommand): Span | undefined {
  const lacking = runs.filter(({ shell }) => !DIALECTS[shell].printing.ansiString);
  return lacking
    .flatMap(({ run }) => run.fields.flatMap(({ text }) => leavesOf(text)))
    .flatMap(({ origin, via }) => (via && origin?.source === site.source ? origin : []))
    .find(({ source, start, end }) => source.text.startsWith("$'", start) && end > start);
}

export function respellingOf({ runs, site }: EditedCommand): Respelling | undefined {
  const { source } = site;
  const edits = new Map<number, Edit>();
  for (const pieces of runs.flatMap(({ run }) => run.fields.map(({ text }) => leavesOf(text)))) {
    for (const [index, piece] of pieces.entries()) {
      const span = typedAt(piece, source);
      if (!span || encloses(site, span)) continue;
      const text = respelledAfter(pieces[index - 1], span);
      if (text !== textOf(span)) edits.set(span.start, replace(span, text));
    }
  }
  const revisePiece = (piece: Piece): Piece => {
    if (piece.kind === "gap") {
      const { choice } = piece;
      if (!choice) return piece;
      return gapPiece(piece.name, {
        ...piece,
        choice: { ...choice, sides: [revise(choice.sides[0]), revise(choice.sides[1])] },
      });
    }
    const edit = edits.get(typedAt(piece, source)?.start ?? -1);
    return edit ? knownPiece(encodeUtf8(edit.text), piece.origin, piece.via) : piece;
  };
  const revise = (text: Text): Text => text.map(revisePiece);
  const lines = new Set([...edits.keys()].sort((a, b) => a - b).map((start) => lineOf({ source, start, end: start })));
  const change = `spells the escapes on line${lines.size > 1 ? "s" : ""} ${listed([...lines].map(String))} for every shell`;
  return edits.size > 0 ? { edits: [...edits.values()], revise, change } : undefined;
}
