import { alternativesOf } from "../../bytes/join";
import { lineOf, type Source } from "../../bytes/source";
import { gapPiece, knownLength, originAt, type Text } from "../../bytes/text";
import { SHELL_NAMES, type ShellName } from "../../dialects/dialect";
import type { Evaluation, Trace } from "../../evaluate/interpreter";
import { conflict } from "../compare";
import type { Place } from "../explanation";
import { caveatLines, triedLines } from "../footing";
import { callsOf, endingOf, hasGap, keyOf, sizeOf } from "../outcome";
import { placeOf, type Subject, subjectOf } from "../places";
import { plainLine } from "../plain";
import { nameOf, outcomeOf } from "../subjects";
import { branchedLinesIn, linesIn, type OutputLine } from "./lines";
import { pageOf } from "./page";
import type { Content, OutputRequest, OutputView, Stream, Verdict } from "./request";
import { type Side, sideOf } from "./sides";
import { allWritten, withNamedGaps, writtenTo } from "./streams";

/** What a view shows, in one shell. */
interface Viewed {
  readonly title: string;
  /** `undefined` if it has several values. */
  readonly text: Text | undefined;
  readonly lines: () => Iterable<OutputLine>;
  readonly remarks: readonly string[];
  readonly offset: number;
  readonly place?: Place | undefined;
}

function remarksOn({ world }: Evaluation, caveats: readonly string[]): string[] {
  return [...triedLines(world), ...caveatLines(caveats, true)].map(plainLine);
}

function* subjectLines(evaluation: Evaluation, trace: Trace, subject: Subject, source: Source): Generator<OutputLine> {
  const { summary, distinct } = outcomeOf(evaluation, trace, subject);
  if (summary && distinct.length <= 1) {
    const texts = alternativesOf(summary);
    for (const [at, text] of texts.entries()) {
      if (texts.length > 1) yield { heading: `alternative ${at + 1}`, text: [] };
      yield* linesIn(text);
    }
    return;
  }
  for (const [at, { text, call }] of distinct.entries()) {
    const heading = `result ${at + 1}${call ? `, called from ${callsOf(call, source)}` : ""}`;
    yield { heading, text: call ? [gapPiece(call.name, { origin: originAt(call.at, "computed") })] : [] };
    yield* linesIn(text);
  }
}

function viewed(evaluation: Evaluation, shell: ShellName, request: OutputRequest): Viewed | undefined {
  const { script } = evaluation;
  const trace = evaluation.trace(shell);
  if (!request.place || request.stream) {
    const written = writtenTo(trace, request.stream ?? "stdout");
    if (!written) return undefined;
    const { title, text } = written;
    return {
      title,
      text,
      lines: () => (request.form === "hex" ? linesIn(text) : branchedLinesIn(text)),
      remarks: remarksOn(evaluation, written.caveats),
      offset: 0,
    };
  }
  const subject = subjectOf(script, trace, request.place);
  if (!subject) return undefined;
  const place = placeOf(subject);
  return {
    title: `${nameOf(subject)} on line ${lineOf({ source: script.source, ...place })}`,
    text: outcomeOf(evaluation, trace, subject).summary,
    lines: () => subjectLines(evaluation, trace, subject, script.source),
    remarks: remarksOn(evaluation, subject.kind === "site" ? trace.caveatsOf(subject.site) : []),
    offset: place.start,
    place,
  };
}

function summaryOf(text: Text | undefined): string[] {
  return text ? [sizeOf(text), endingOf(text) ?? []].flat() : ["several values"];
}

/** Past this many bytes and gaps, or lines, lines are not paired up, as that holds both outputs line by line. */
const MAX_PAIRED = { size: 200_000, lines: 20_000 };

function isTooLongToPair(text: Text): boolean {
  if (text.length + knownLength(text) > MAX_PAIRED.size) return true;
  const newlines = text.map((piece) => (piece.kind === "known" ? piece.bytes.split("\n").length - 1 : 0));
  return newlines.reduce((sum, count) => sum + count, 0) > MAX_PAIRED.lines;
}

function compared(evaluation: Evaluation, request: OutputRequest, shells: readonly [ShellName, ShellName]): Side {
  const [own, other] = shells.map((shell) => viewed(evaluation, shell, request));
  if (own?.text && other?.text && [own.text, other.text].some(isTooLongToPair)) {
    const unlike = conflict(own.text, other.text) ? "differs" : "undecided";
    return { lines: own.lines(), verdict: keyOf(own.text) === keyOf(other.text) ? "same" : unlike };
  }
  const [ours, theirs] = [[...(own?.lines() ?? [])], [...(other?.lines() ?? [])]];
  const isLeft = SHELL_NAMES.indexOf(shells[0]) <= SHELL_NAMES.indexOf(shells[1]);
  return isLeft ? sideOf(ours, theirs, 0) : sideOf(theirs, ours, 1);
}

/** The other outputs in which two shells certainly differ. */
function othersDiffering(evaluation: Evaluation, shells: readonly [ShellName, ShellName]): string[] {
  const ofBoth = shells.flatMap((shell) => allWritten(evaluation.trace(shell)).slice(1));
  return [...new Map(ofBoth.map((each) => [each.title, each])).values()]
    .filter(({ stream }) => compared(evaluation, { form: "text", stream }, shells).verdict === "differs")
    .map(({ stream, title }) => (stream === "stderr" ? "standard error" : title));
}

/** Beside other outputs that differ, it names the one that does not. */
function sameness(text: Text | undefined, both: string, namesOutput: boolean): string {
  if (text && !hasGap(text)) return `${namesOutput ? "Standard output is the" : "The"} same in ${both}.`;
  const of = namesOutput ? " of standard output" : "";
  return text && knownLength(text) === 0
    ? `No byte${of} is known in ${both}, so they may or may not be the same.`
    : `All known bytes${of} are the same in ${both}.`;
}

function messageFor(
  evaluation: Evaluation,
  { place, stream = "stdout" }: OutputRequest,
  shells: readonly [ShellName, ShellName],
  { verdict, text }: Pick<Verdict, "verdict"> & Pick<Viewed, "text">,
): string {
  const both = SHELL_NAMES.filter((shell) => shells.includes(shell)).join(" and ");
  if (verdict === "differs") return `The bytes differ in ${both}.`;
  if (verdict === "undecided") return `Where ${both} are not alike, one of them has a gap: they may or may not differ.`;
  const isWhole = !place && stream === "stdout";
  // The view of a host file gives one script's message for all of them.
  const own = isWhole && evaluation.script.source.within ? undefined : text;
  const others = isWhole && own && knownLength(own) === 0 ? allWritten(evaluation.trace(shells[0])).slice(1) : [];
  const used = others.filter((each) => knownLength(each.text) > 0);
  const places = new Set(used.map((each) => (each.stream === "stderr" ? "standard error" : "files")));
  const elsewhere = places.size > 0 ? `All that is known to be written goes to ${[...places].join(" and ")}.` : [];
  const differing = isWhole ? othersDiffering(evaluation, shells) : [];
  const same = sameness(own, both, differing.length > 0);
  return [same, elsewhere, differing.length > 0 ? `They differ in ${differing.join(", ")}.` : []].flat().join(" ");
}

export function outputView(evaluation: Evaluation, request: OutputRequest): OutputView | undefined {
  const { form, shell = evaluation.targets.shown, against } = request;
  const view = viewed(evaluation, shell, request);
  if (!view) return undefined;
  const { title, text, remarks, offset, place } = view;
  const trace = evaluation.trace(shell);
  const side = against && compared(evaluation, request, [shell, against]);
  const layout = { form, offset, remarks: side || form === "plain" ? [] : remarks };
  const written = place ? [] : allWritten(trace);
  return {
    title,
    ...pageOf(side?.lines ?? view.lines(), trace, evaluation.script.source, layout),
    summary: [...summaryOf(text), shell].join(" · "),
    remarks,
    outputs: written.map((each) => ({
      stream: each.stream,
      title: each.title,
      summary: summaryOf(each.text).join(" · "),
    })),
    place,
    comparison: side && {
      verdict: side.verdict,
      message: messageFor(evaluation, request, [shell, against], { verdict: side.verdict, text }),
    },
  };
}

export function contentOf(evaluation: Evaluation, stream: Stream, shell: ShellName): Content | undefined {
  const trace = evaluation.trace(shell);
  const written = writtenTo(trace, stream);
  if (!written) return undefined;
  const remarks = remarksOn(evaluation, written.caveats);
  return { bytes: withNamedGaps(written.text), exact: !hasGap(written.text), remarks };
}
