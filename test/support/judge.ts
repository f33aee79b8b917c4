import type { Bytes } from "../../server/src/bytes/encoding";
import { bytesOf, caveatsOf, compact, knownPrefix, knownSuffix, type Text } from "../../server/src/bytes/text";

/** `partial`: the known bytes fit around the gaps. `caveat`: they do not, and rest on a stated assumption. */
export type Verdict = "exact" | "partial" | "caveat" | "wrong";

/** Whether some filling of the gaps gives these bytes. */
export function fits(predicted: Text, real: Bytes): boolean {
  const whole = bytesOf(predicted);
  if (whole !== undefined) return whole === real;
  const head = knownPrefix(predicted);
  const tail = knownSuffix(predicted);
  if (head.length + tail.length > real.length || !real.startsWith(head) || !real.endsWith(tail)) return false;
  let rest = real.slice(head.length, real.length - tail.length);
  for (const piece of compact(predicted).slice(head ? 1 : 0, tail ? -1 : undefined)) {
    if (piece.kind === "gap") continue;
    const at = rest.indexOf(piece.bytes);
    if (at < 0) return false;
    rest = rest.slice(at + piece.bytes.length);
  }
  return true;
}

/** A run that was not `clean` may have ended at any gap, so only the bytes before the first are held against it. */
export function judge(predicted: Text, real: { readonly stdout: Bytes; readonly clean: boolean }): Verdict {
  if (bytesOf(predicted) !== undefined) return fits(predicted, real.stdout) ? "exact" : "wrong";
  if (!real.stdout.startsWith(knownPrefix(predicted))) return "wrong";
  if (!real.clean || fits(predicted, real.stdout)) return "partial";
  return caveatsOf(predicted).length > 0 ? "caveat" : "wrong";
}

/** For a failure's message, or a short expectation: known bytes as they are, and gaps as `‹name›`. */
export function spell(text: Text): string {
  return text.map((piece) => (piece.kind === "gap" ? `‹${piece.name}›` : piece.bytes)).join("");
}
