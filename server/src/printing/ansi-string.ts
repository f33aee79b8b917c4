import { gap, known, type Piece, slice, type Text } from "../bytes/text";
import { finish, gapFrom, type Log, newDraft } from "./draft";
import type { PrintContext, PrintEvent } from "./printed";
import { unescape } from "./unescape";

export interface AnsiString {
  readonly text: Text;
  readonly events: PrintEvent[];
  /** `cut`: what followed the NUL went too. */
  readonly droppedNul: "cut" | "dropped" | undefined;
}

function withoutNuls(piece: Piece): Text {
  return piece.kind === "gap" ? [piece] : known(piece.bytes.replaceAll("\0", ""), piece.origin, piece.via);
}

/** The value of `$'…'`, from what stands between its quotes. `${name@E}` reads a value in the same way. */
export function decodeAnsiString(body: Text, { dialect, locale }: PrintContext): AnsiString {
  const facts = dialect.printing.ansiString;
  if (!facts) return { text: gap("$'…'"), events: [], droppedNul: undefined };
  const log: Log = { events: [] };
  const draft = newDraft();
  const stop = unescape(body, { rules: facts.escapes, context: "$'", locale, log }, draft);
  const { events } = log;
  if (stop === "lost") return { text: [gapFrom(body, "$'…'")], events, droppedNul: undefined };
  const text = finish(draft);
  const nul = text
    .flatMap((piece) => (piece.kind === "known" ? [piece.bytes] : []))
    .join("")
    .indexOf("\0");
  if (nul < 0 || facts.nul === "kept") return { text, events, droppedNul: undefined };
  if (facts.nul === "dropped") return { text: text.flatMap(withoutNuls), events, droppedNul: "dropped" };
  return { text: slice(text, 0, nul), events, droppedNul: "cut" };
}
