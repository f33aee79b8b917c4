import { decodeUtf8, encodeUtf8 } from "../../bytes/encoding";
import { caveatsOf, type Text } from "../../bytes/text";
import type { Trace, WrittenFile } from "../../evaluate/interpreter";
import { counted } from "../explanation";
import { printable } from "../glyphs";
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

const MAX_UNSEEN = 20;

/** All that a text of the whole script rests on. */
export function scriptCaveats(trace: Trace, text: Text): string[] {
  const unseen = trace.caveats.slice(0, MAX_UNSEEN).map((caveat) => caveat.text);
  const more = trace.caveats.length - unseen.length;
  if (more > 0) unseen.push(`the code that is not followed at ${counted(more, "more place")} leaves this script alone`);
  return [...new Set([...caveatsOf(text), ...unseen])];
}

function writtenFile(trace: Trace, { key, path, ifWritten, caveats }: WrittenFile): Written {
  const title = printable(decodeUtf8(withNamedGaps(path)));
  return { stream: { file: key }, title, text: ifWritten, caveats: [...caveats, ...scriptCaveats(trace, ifWritten)] };
}

export function allWritten(trace: Trace): Written[] {
  const { stdout, stderr, files } = trace;
  const errors = ["no program adds a message of its own", ...scriptCaveats(trace, stderr)];
  return [
    { stream: "stdout", title: "Standard output", text: stdout, caveats: scriptCaveats(trace, stdout) },
    { stream: "stderr", title: "Standard error", text: stderr, caveats: errors },
    ...files.map((file) => writtenFile(trace, file)),
  ];
}

/** As a person may type it: `$HOME/a` or `~/a` for `‹$HOME›/a`. */
function bare(path: string): string {
  return path.replace(/[‹›{}"]|^\.\//g, "").replace(/^~(?=\/)/, "$HOME");
}

/** A file is found by its whole path, or by the end of it if no other file shares that. */
export function writtenTo(trace: Trace, stream: Stream): Written | undefined {
  const all = allWritten(trace);
  if (typeof stream === "string") return all.find((each) => each.stream === stream);
  const wanted = bare(stream.file);
  const files = all.slice(2);
  const [only, other] = files.filter(({ title }) => bare(title).endsWith(`/${wanted}`));
  return (
    files[trace.files.findIndex(({ key }) => key === stream.file)] ??
    files.find(({ title }) => bare(title) === wanted) ??
    (other ? undefined : only)
  );
}
