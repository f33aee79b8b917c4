import { decodeUtf8 } from "../bytes/encoding";
import { type Piece, type Text } from "../bytes/text";
import type { PrintfFacts } from "../dialects/printing/facts";
import { newDraft } from "./draft";
import { type Flat, GAP_MARK, sliceFlat } from "./flat";
import { type Reading, unescapeFrom } from "./unescape";

export interface Directive {
  readonly kind: "directive";
  readonly typed: Text;
  /** For a person: `%5d`. */
  readonly name: string;
  readonly flags: string;
  /** Digits, `*`, or nothing. */
  readonly width: string;
  readonly precision: string | undefined;
  readonly length: string;
  /** `T` for `%(…)T`. */
  readonly letter: string;
  /** What stands between the brackets of `%(…)T`. */
  readonly timeFormat?: string;
  /** A gap stands where its width or precision would. */
  readonly hasGap: boolean;
}

export type FormatPart =
  | { readonly kind: "text"; readonly pieces: readonly Piece[] }
  | Directive
  /** Each of these three is the last segment. */
  | { readonly kind: "cut" }
  | { readonly kind: "bad"; readonly typed: Text; readonly why: "unfinished" | "conversion" }
  | { readonly kind: "unmodelled"; readonly typed: Text; readonly name: string };

const AMOUNT = `\\*|[\\d${GAP_MARK}]*`;
const DIRECTIVE = new RegExp(`%([-+ #0']*)(${AMOUNT})(?:\\.(${AMOUNT}))?([hjlLtz]*)([^]?)`, "y");
/** Longer ones are of no use, and would make the dialects' patterns slow. */
const MAX_DIRECTIVE = 64;
const TIME_FORMAT = new RegExp(`([^()${GAP_MARK}]{0,256})\\)T`, "y");

/** The directive at `at`, and the offset after it. */
function readDirective(flat: Flat, at: number, facts: PrintfFacts): [FormatPart, number] {
  DIRECTIVE.lastIndex = at;
  const [spelled = "%", flags = "", width = "", precision, length = "", letter = ""] = DIRECTIVE.exec(flat.chars) ?? [];
  const end = at + spelled.length;
  const typed = sliceFlat(flat, at, end);
  const name = decodeUtf8(spelled.slice(0, MAX_DIRECTIVE).replaceAll(GAP_MARK, "*"));
  const unmodelled: [FormatPart, number] = [{ kind: "unmodelled", typed, name }, end];
  if (spelled === "%%") return [{ kind: "text", pieces: sliceFlat(flat, at + 1, end) }, end];
  if (spelled === "%" && facts.finalPercentIsText) return [{ kind: "text", pieces: typed }, end];
  if (spelled.length > MAX_DIRECTIVE || letter === GAP_MARK) return unmodelled;
  const hasGap = spelled.includes(GAP_MARK);
  if (!facts.directive.test(spelled.replaceAll(GAP_MARK, "1"))) {
    if (hasGap || !facts.badDirective?.test(spelled)) return unmodelled;
    return [{ kind: "bad", typed, why: letter === "" ? "unfinished" : "conversion" }, end];
  }
  const directive: Directive = { kind: "directive", typed, name, flags, width, precision, length, letter, hasGap };
  if (letter !== "(") return [directive, end];
  TIME_FORMAT.lastIndex = end;
  const [rest, timeFormat = ""] = TIME_FORMAT.exec(flat.chars) ?? [];
  if (rest === undefined) return unmodelled;
  const whole = sliceFlat(flat, at, end + rest.length);
  return [{ ...directive, typed: whole, name: name + decodeUtf8(rest), letter: "T", timeFormat }, end + rest.length];
}

/** Splits a format into text, with its escapes expanded, and directives. */
export function parseFormat(flat: Flat, facts: PrintfFacts, reading: Reading): FormatPart[] {
  const segments: FormatPart[] = [];
  for (let at = 0; ;) {
    const draft = newDraft();
    const stop = unescapeFrom(flat, at, reading, draft);
    if (draft.pieces.length > 0) segments.push({ kind: "text", pieces: draft.pieces });
    if (stop === "end") return segments;
    if (stop === "cut") return [...segments, { kind: "cut" }];
    if (stop === "lost") return [...segments, { kind: "unmodelled", typed: [], name: "" }];
    const [segment, end] = readDirective(flat, stop, facts);
    segments.push(segment);
    if (segment.kind === "bad" || segment.kind === "unmodelled") return segments;
    at = end;
  }
}
