import { bytesOf, type Text } from "../bytes/text";
import type { Field, Status } from "../bytes/field";
import { convert, type Converted, gapsInDirective } from "./conversion";
import { assuming, type Draft, finish, gapFrom, isFull, newDraft, note, settle, transformed, write } from "./draft";
import { flatten } from "./flat";
import { type Directive, parseFormat, type FormatPart } from "./format";
import { type Job, markEscapedGap, markUnknownNumber, markUnsure } from "./job";
import { isConstant } from "./number";
import { isIntegerGap } from "./numeric";
import { mayVanish } from "./operands";
import type { Printed } from "./printed";
import type { Stop } from "./unescape";

interface Progress {
  readonly job: Job;
  readonly segments: readonly FormatPart[];
  readonly operands: readonly Field[];
  readonly draft: Draft;
  /** The index of the next argument. */
  next: number;
  pass: number;
  /** A field of unknown count has been reached: from here on, which argument fills what is not known. */
  spread?: Field | undefined;
}

type Ending = Stop | "bad";

const STORES_COUNT = /%[^a-zA-Z%]*[hjlLtz]*n/;
const MAY_READ_NUMBER = /%(?![-\d.]*[sbcq])/;

function take(progress: Progress): Field | undefined {
  if (progress.spread) return undefined;
  const field = progress.operands[progress.next];
  if (field) progress.next++;
  if (field?.spread) progress.spread = field;
  return field;
}

function readsNumber(segment: FormatPart): boolean {
  if (segment.kind !== "directive") return false;
  return !"sbcqQ".includes(segment.letter) || segment.width === "*" || segment.precision === "*";
}

/** A gap for what arguments of unknown count make. It takes in any further passes. */
function spreadGap({ job, segments, operands }: Progress, spread: Field): Text {
  const result = gapFrom(spread.text, "the arguments");
  if (segments.some(readsNumber)) markUnknownNumber(job);
  if (!segments.some((segment) => segment.kind === "directive" && segment.letter === "b")) return [result];
  markEscapedGap(job);
  const subject = spread === operands.at(-1) ? result.name : `what is given from ${result.name} on`;
  return [assuming(result, `${subject} has no ${job.facts.argumentEscapes.strict ? "backslash" : "\\c"}`)];
}

function convertSpread({ job }: Progress, directive: Directive, unknown: Text): Converted {
  const result = gapFrom([...unknown, ...gapsInDirective(job, directive)], directive.name);
  if (directive.letter === "b") note(job.log, { kind: "gap-unescaped", context: "%b", gap: transformed(result) });
  return { pieces: [result], stop: "end" };
}

function fill(progress: Progress, directive: Directive, afterSpread: (spread: Field) => Text): Stop {
  const { job, draft, pass } = progress;
  const { typed, name, letter, width, precision } = directive;
  const stars = [width, precision].filter((amount) => amount === "*").map(() => take(progress));
  const field = take(progress) ?? progress.spread;
  const { spread } = progress;
  let converted = spread
    ? convertSpread(progress, directive, afterSpread(spread))
    : convert(job, directive, stars, field);
  if ((spread ?? !field) && job.facts.needsArguments?.test(name)) {
    converted = { pieces: [gapFrom(converted.pieces, name)], stop: "lost" };
  }
  const given = stars.filter((star) => star !== undefined);
  note(job.log, { kind: "conversion", typed, letter, field, stars: given, pass, output: settle(converted.pieces) });
  write(draft, converted.pieces);
  return converted.stop;
}

function runPass(progress: Progress): Ending {
  const { job, draft } = progress;
  let unknown: Text | undefined;
  const afterSpread = (spread: Field): Text => (unknown ??= spreadGap(progress, spread));
  for (const segment of progress.segments) {
    if (isFull(draft)) return "lost";
    switch (segment.kind) {
      case "text":
        write(draft, segment.pieces);
        break;
      case "directive": {
        const stop = fill(progress, segment, afterSpread);
        if (stop !== "end") return stop;
        break;
      }
      case "cut":
        return "cut";
      case "bad":
        note(job.log, { kind: "bad-format", typed: segment.typed, why: segment.why });
        return "bad";
      case "unmodelled":
        if (segment.typed.length > 0) write(draft, [gapFrom(segment.typed, `the output from ${segment.name} on`)]);
        return "lost";
    }
  }
  return "end";
}

/** The format is used again for as long as it takes arguments and some are left. */
function runPasses(progress: Progress): Ending {
  const { operands, draft } = progress;
  const lastSure = operands.findLastIndex((field) => !mayVanish(field));
  for (;;) {
    const ending = runPass(progress);
    progress.pass++;
    const following = operands[progress.next];
    if (ending !== "end" || progress.spread || progress.next === 0 || !following) return ending;
    if (progress.next > lastSure) {
      write(draft, spreadGap(progress, following));
      return ending;
    }
  }
}

/** What the part that was not followed may do, besides print. */
function doubtOfRest({ facts }: Job, format: string, operands: readonly Field[]): string | undefined {
  if (operands.length > 0 && facts.assigns && STORES_COUNT.test(format)) return "printf's %n assigns a variable";
  if (facts.numbers.syntax !== "arithmetic" || !MAY_READ_NUMBER.test(format)) return undefined;
  const isSafe = ({ text }: Field): boolean => isIntegerGap(text) || isConstant(bytesOf(text) ?? "?");
  return operands.every(isSafe) ? undefined : "printf may evaluate an argument as arithmetic";
}

function statusOf(job: Job, ending: Ending): Status {
  if (job.unsure || ending === "lost") return "unknown";
  if (ending !== "bad" && !job.failed) return 0;
  // Shells differ on whether \c forgets an earlier fault.
  if (job.mayHaveCut || ending === "cut") return "unknown";
  return ending === "bad" ? job.facts.badDirectiveStatus : 1;
}

/** printf after its options. `text` is the format's text, with what is assumed of it. */
export function printFormatted(job: Job, field: Field, operands: readonly Field[], text = field.text): Printed {
  const { facts, context, log } = job;
  const flat = flatten(field.spread ? [gapFrom(text, "the format")] : text);
  const segments = parseFormat(flat, facts, {
    rules: facts.formatEscapes,
    context: "format",
    locale: context.locale,
    log,
  });
  const isOpen = log.events.some(({ kind }) => kind === "gap-unescaped");
  if (isOpen) job.unsure = true;
  const progress: Progress = { job, segments, operands, draft: newDraft(), next: 0, pass: 0 };
  const ending = runPasses(progress);
  const unused = ending === "end" && progress.next === 0 && !isOpen ? operands : [];
  log.events.push({ kind: "format", field, operands, passes: progress.pass, unused });
  const isSpoiled = facts.errorsSpoilOutput && (ending === "lost" || segments.at(-1)?.kind === "unmodelled");
  if (ending === "lost" || isSpoiled) markUnsure(job);
  if (ending === "bad" || (unused.length > 0 && facts.warnsOfUnused)) log.complains = true;
  const output = finish(progress.draft);
  return {
    output: isSpoiled && !isFull(progress.draft) ? [gapFrom(output, "printf")] : output,
    status: statusOf(job, ending),
    events: log.events,
    complains: log.complains,
    doubt: job.doubt ?? (ending === "lost" ? doubtOfRest(job, flat.chars, operands) : undefined),
  };
}
