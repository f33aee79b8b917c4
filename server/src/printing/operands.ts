import type { Bytes } from "../bytes/encoding";
import type { Span } from "../bytes/source";
import { gap, gapPiece, gapsOf, known, originAt, type Text, withCaveat } from "../bytes/text";
import type { Field } from "../bytes/field";
import { assuming, type Draft, finish, gapFrom, isFull, newDraft, write } from "./draft";
import { type Reading, type Stop, unescape } from "./unescape";

/** How `echo` or `print` lays out its operands. */
export interface Layout {
  readonly separator: Bytes;
  readonly terminator: Bytes;
  /** Absent where backslashes are plain text. */
  readonly reading: Reading | undefined;
  readonly cutKeepsSeparator: boolean;
  /** The first operand could be taken for an option: what is assumed of it, after its name. */
  readonly assumedOfFirst: string | undefined;
  readonly name: Span;
}

/** Whether a field may stand for no argument at all. */
export function mayVanish({ spread, text }: Field): boolean {
  return spread === true && text.every((piece) => piece.kind === "gap" && !piece.integer);
}

/** An option is not printed, so known bytes before the first gap are not sure either. */
function perhapsOption(text: Text, assumed: string): Text {
  const first = text.findIndex((piece) => piece.kind === "gap");
  const name = gapsOf(text)[0]?.name ?? "";
  const subject = text.length === 1 ? name : `the argument with ${name}`;
  return text.map((piece, index) => {
    if (piece.kind === "gap") return index === first ? assuming(piece, `${subject} ${assumed}`) : piece;
    return index < first ? gapPiece(piece.bytes, { origin: piece.origin, via: piece.via }) : piece;
  });
}

function assumedPresent(text: Text): Text {
  return text.map((piece, index) =>
    index === 0 && piece.kind === "gap" ? withCaveat(piece, `${piece.name} is not empty`) : piece,
  );
}

function writeOperand(draft: Draft, text: Text, { reading }: Layout): Stop {
  if (reading) return unescape(text, reading, draft);
  write(draft, text);
  return "end";
}

export function joinOperands(operands: readonly Field[], layout: Layout): { output: Text; stop: Stop } {
  const draft = newDraft();
  const separator = operands.length > 1 ? known(layout.separator, originAt(layout.name, "separator")) : [];
  const lastSure = operands.findLastIndex((field) => !mayVanish(field));
  let stop: Stop = "end";
  for (const [index, field] of operands.entries()) {
    let { text } = field;
    // The spaces in a spread field stand for separators.
    if (field.spread && layout.separator !== " ") text = [gapFrom(text, "the arguments")];
    if (index === 0 && layout.assumedOfFirst) text = perhapsOption(text, layout.assumedOfFirst);
    // What precedes every gap must hold without a caveat, and a separator goes if no argument follows it.
    const isUnsure = index > 0 && index === lastSure + 1 && draft.pieces.every((piece) => piece.kind === "known");
    if (isUnsure) write(draft, gap("space", { origin: separator[0]?.origin }));
    else if (index > 0) write(draft, separator);
    if (!isUnsure && operands.length > 1 && mayVanish(field)) text = assumedPresent(text);
    stop = writeOperand(draft, text, layout);
    if (stop === "cut" && layout.cutKeepsSeparator && index < operands.length - 1) {
      write(draft, index < lastSure ? separator : gap("space"));
    }
    if (stop !== "end" || isFull(draft)) break;
  }
  if (stop === "end") write(draft, known(layout.terminator, originAt(layout.name, "terminator")));
  return { output: finish(draft), stop };
}
