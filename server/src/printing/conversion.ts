import { bytesOf, type Gap, gapsOf, known, knownPrefix, originAt, type Piece, slice, type Text } from "../bytes/text";
import type { Field } from "../bytes/field";
import { assuming, gapFrom, mayHold, newDraft, note } from "./draft";
import { originOver } from "./flat";
import type { Directive } from "./format";
import { type Job, markEscapedGap, markUnknownNumber, markUnsure } from "./job";
import { readInteger } from "./number";
import { account, convertNumber, isIntegerGap } from "./numeric";
import { fitText, type Shape } from "./padding";
import { quoteForReuse } from "./quote";
import { type Stop, unescape } from "./unescape";

export interface Converted {
  readonly pieces: readonly Piece[];
  readonly stop: Stop;
}

/** One use of a directive. `shape` is absent where its width or precision is not known. */
interface Use {
  readonly job: Job;
  readonly directive: Directive;
  readonly shape: Shape | undefined;
  readonly field: Field | undefined;
  readonly text: Text;
}

const PLAIN_DECIMAL = /^(0|-?[1-9]\d*)$/;
const MAX_INT = 2 ** 31 - 1;
/** bash formats a time in a buffer of 128 bytes. */
const MAX_TIME_LENGTH = 127;
const LATEST_TIME = 2n ** 40n;

function starValue(job: Job, field: Field | undefined): number | undefined {
  const text = field?.text ?? [];
  const bytes = field ? bytesOf(text) : "0";
  if (bytes === undefined) {
    if (!isIntegerGap(text)) markUnknownNumber(job);
    return undefined;
  }
  const read = readInteger(bytes, true, job.facts.numbers, job.context.locale);
  account(job, read);
  if (job.facts.plainStarsOnly && !PLAIN_DECIMAL.test(bytes)) {
    markUnsure(job);
    return undefined;
  }
  if (field && read.fault) note(job.log, { kind: "bad-number", field, letter: "*", why: read.fault, output: [] });
  return read.kind === "value" ? Number(read.value) : undefined;
}

function shapeOf(job: Job, directive: Directive, stars: readonly (Field | undefined)[]): Shape | undefined {
  const amounts = stars.map((field) => starValue(job, field));
  const amount = (typed: string): number => (typed === "*" ? (amounts.shift() ?? NaN) : Number(typed));
  const width = amount(directive.width);
  const precision = directive.precision === undefined ? -1 : amount(directive.precision);
  if (Number.isNaN(width) || Number.isNaN(precision)) return undefined;
  return {
    flags: width < 0 ? `${directive.flags}-` : directive.flags,
    width: Math.abs(width),
    precision: precision < 0 && precision >= -MAX_INT ? undefined : Math.abs(precision),
    origin: originOver(directive.typed, "computed"),
  };
}

function unknownResult({ directive, text }: Use): Gap {
  return gapsOf(text).length > 0 ? gapFrom(text, directive.name) : gapFrom(directive.typed, directive.name);
}

function fitted(use: Use, text: readonly Piece[] | undefined, shape = use.shape): readonly Piece[] {
  if (!text) return [unknownResult(use)];
  if (!shape) return [gapFrom(text, use.directive.name)];
  return fitText(text, shape, use.job.facts.counts, use.job.context.locale);
}

function computed({ field, shape, text }: Use, bytes: string): Text {
  return known(bytes, field ? originAt(field.word, "computed") : shape?.origin, text[0]?.via);
}

function convertCharacter(use: Use): readonly Piece[] {
  const { job, shape, text } = use;
  if (!shape || text[0]?.kind === "gap") return [unknownResult(use)];
  const empty = job.facts.emptyCharacter === "nul" ? "\0" : "";
  const character = text.length === 0 ? computed(use, empty) : slice(text.slice(0, 1), 0, 1);
  return fitText(character, { ...shape, precision: undefined }, "bytes", job.context.locale);
}

function convertEscapes(use: Use): Converted {
  const { facts, context, log } = use.job;
  const draft = newDraft();
  const stop = unescape(use.text, { rules: facts.argumentEscapes, context: "%b", locale: context.locale, log }, draft);
  const gaps = gapsOf(use.text).filter((piece) => mayHold([piece], /\\/));
  const pieces = fitted(use, draft.pieces);
  if (gaps.length > 0) markEscapedGap(use.job);
  // A precision can drop a gap, and with it the caveat that no \c in it ends the output.
  const isDropped = (gaps.length > 0 || stop === "lost") && gapsOf(pieces).length === 0;
  return { pieces: isDropped ? [...pieces, gapFrom(draft.pieces, use.directive.name)] : pieces, stop };
}

function convertQuoted(use: Use): readonly Piece[] {
  const { job, directive, shape, text } = use;
  let bytes = bytesOf(text);
  if (bytes === undefined || !shape) return [unknownResult(use)];
  // %Q shortens the value, where %q shortens its quoted form.
  const shortensValue = directive.letter === "Q" && directive.precision !== undefined;
  if (shortensValue && !/^\d+$/.test(directive.precision)) return [unknownResult(use)];
  if (shortensValue) bytes = bytes.slice(0, shape.precision);
  const quoted = quoteForReuse(bytes, job.context);
  if (quoted === undefined) return [unknownResult(use)];
  return fitted(use, computed(use, quoted), shortensValue ? { ...shape, precision: undefined } : shape);
}

/** Only what depends on neither the clock nor the time zone is known. */
function convertTime(use: Use): readonly Piece[] {
  const { job, directive, field, text } = use;
  const bytes = bytesOf(text);
  const read = bytes === undefined ? undefined : readInteger(bytes, true, job.facts.numbers, job.context.locale);
  if (read) account(job, read);
  else if (!isIntegerGap(text)) markUnsure(job);
  const seconds = field && read?.kind === "value" && read.value >= 0n && read.value < LATEST_TIME ? read.value : "%";
  const parts = new Map(Object.entries({ "%%": "%", "%n": "\n", "%t": "\t", "%s": String(seconds) }));
  const format = directive.timeFormat ?? "";
  const isKnown = (part: string): boolean => parts.has(part) && (part !== "%s" || seconds !== "%");
  const result = format.replace(/%[^]?/g, (part) => parts.get(part) ?? "");
  const isKnowable = format !== "" && (format.match(/%[^]?/g) ?? []).every(isKnown) && result.length <= MAX_TIME_LENGTH;
  return isKnowable ? fitted(use, computed(use, result)) : [gapFrom(directive.typed, directive.name)];
}

function convertUse(use: Use): Converted {
  const done = (pieces: readonly Piece[]): Converted => ({ pieces, stop: "end" });
  switch (use.directive.letter) {
    case "s":
      return done(fitted(use, use.text));
    case "b":
      return convertEscapes(use);
    case "c":
      return done(convertCharacter(use));
    case "q":
    case "Q":
      return done(convertQuoted(use));
    case "T":
      return done(convertTime(use));
    default:
      return done(convertNumber(use.job, use.directive, use.shape, use.field));
  }
}

function isUnmodelled({ job, directive, shape, text }: Use): boolean {
  if (!shape) return false;
  if (Math.max(shape.width, shape.precision ?? 0) >= MAX_INT) return true;
  if (!job.facts.unmodelled) return false;
  const precision = directive.precision === undefined ? "" : `.${String(shape.precision ?? -1)}`;
  const filled = `%${shape.flags.replaceAll(" ", "_")}${String(shape.width || "")}${precision}${directive.letter}`;
  const argument = knownPrefix(text).slice(0, 64) + (bytesOf(text) === undefined ? "?" : "");
  return job.facts.unmodelled.test(`${filled} ${argument}`);
}

/** What the format after a directive rests on, where a gap stands for the directive's width or precision. */
export function gapsInDirective(job: Job, { typed, hasGap }: Directive): Gap[] {
  if (!hasGap) return [];
  // Straight after the %, a minus sign is a flag.
  const isSafe = typed[0]?.kind === "known" && typed[0].bytes === "%" && isIntegerGap(typed.slice(1, 2));
  return gapsOf(typed)
    .slice(isSafe ? 1 : 0)
    .map((piece) => {
      job.unsure = true;
      return assuming(piece, `${piece.name} is ${piece.integer ? "not negative" : "a number"}`);
    });
}

/** Fills a directive with its arguments, which are absent where they have run out. */
export function convert(
  job: Job,
  directive: Directive,
  stars: readonly (Field | undefined)[],
  field: Field | undefined,
): Converted {
  const use: Use = { job, directive, shape: shapeOf(job, directive, stars), field, text: field?.text ?? [] };
  if (isUnmodelled(use)) return { pieces: [unknownResult(use)], stop: "lost" };
  const { pieces, stop } = convertUse(use);
  const gaps = gapsInDirective(job, directive);
  return { pieces: gaps.length > 0 ? [gapFrom([...pieces, ...gaps], directive.name)] : pieces, stop };
}
