import { encodeUtf8 } from "../../bytes/encoding";
import { caveatsOf, type Text } from "../../bytes/text";
import type { Trace } from "../../evaluate/interpreter";
import { gapToken } from "../visible";
import type { Stream } from "./request";

/** Standard output, standard error, or a file that the script writes. */
export interface Written {
  readonly stream: Stream;
  readonly title: string;
  readonly text: Text;
  readonly caveats: readonly string[];
}

/** The bytes, with each gap as `‹name›` in UTF-8. */
export function withNamedGaps(text: Text): string {
  return text.map((piece) => (piece.kind === "gap" ? encodeUtf8(gapToken(piece).text) : piece.bytes)).join("");
}

/** All that a text of the whole script rests on. */
export function scriptCaveats(trace: Trace, text: Text): string[] {
  return [...new Set([...caveatsOf(text), ...trace.caveats.map((caveat) => caveat.text)])];
}

export function allWritten(trace: Trace): Written[] {
  const text = trace.stdout;
  return [{ stream: "stdout", title: "Standard output", text, caveats: scriptCaveats(trace, text) }];
}

export function writtenTo(trace: Trace, stream: Stream): Written | undefined {
  return allWritten(trace).find((each) => each.stream === stream);
}
