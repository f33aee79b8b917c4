import { bytesOf } from "../bytes/text";
import type { ShellName } from "../dialects/dialect";
import type { Evaluation, Trace } from "../evaluate/interpreter";
import { copied } from "./copy";
import { type EscapeSpan, escapesOf } from "./escapes";
import { explain, type ExplainOptions } from "./explain";
import type { CopyForm, Explanation, Place } from "./explanation";
import { type Hint, type HintMode, hintsIn } from "./hints";
import { placeOf, siteSubject, type Subject, subjectAt, subjectOf } from "./places";
import { type Shown, shownOf } from "./shown";
import { type Range, sitesIn } from "./site-index";
import { outcomeOf } from "./subjects";
import { contentOf, outputView } from "./view/output";
import type { Content, OutputRequest, OutputView, Stream } from "./view/request";

export { columnsOf } from "./layout";
export type { EscapeSpan } from "./escapes";
export type { ExplainOptions } from "./explain";
export { type Action, type CopyForm, counted, type Explanation, type Place } from "./explanation";
export { printable } from "./glyphs";
export type { Hint, HintMode } from "./hints";
export { type CommandLink, type MarkdownOptions, renderMarkdown, sentenceAsMarkdown } from "./markdown";
export { renderText, type TextOptions } from "./plain";
export type { Segment, Shown, ShownSite } from "./shown";
export type * from "./view/request";
export { visibleLine } from "./visible";

/** All that a person reads about a script's bytes. Offsets are in UTF-16 units; a missing range is the whole script. */
export interface Previews {
  /** The data of `show --json`, for the shown shell. */
  readonly shown: (range?: Range) => Shown;
  /** The hover. Render it with `renderMarkdown` or `renderText`. */
  readonly explainAt: (offset: number, options?: ExplainOptions) => Explanation | undefined;
  readonly explain: (place: Place, options?: ExplainOptions) => Explanation | undefined;
  /** Each site that touches the range, also by a here-doc's body, in source order. */
  readonly explainSites: (range?: Range, options?: ExplainOptions) => Explanation[];
  /** The text for the clipboard; `undefined` if the place is gone or its bytes have a gap. */
  readonly copy: (place: Place, form: CopyForm) => string | undefined;
  /** The "Show Output" view; `undefined` if the request's place is gone. */
  readonly output: (request: OutputRequest) => OutputView | undefined;
  /** The bytes of a stream as they are written; `undefined` if the script writes no such file. */
  readonly content: (stream: Stream, shell?: ShellName) => Content | undefined;
  readonly hints: (mode: HintMode, range?: Range) => Hint[];
  /** In order, with no overlap, each within one line. */
  readonly escapes: (range?: Range) => EscapeSpan[];
}

const MAX_REMEMBERED = 100;

/** Remembers the latest hovers, as a pointer that moves along a word asks for the same one again and again. */
function rememberingExplainer(): (
  evaluation: Evaluation,
  subject?: Subject,
  options?: ExplainOptions,
) => Explanation | undefined {
  const remembered = new Map<string, Explanation>();
  return (evaluation, subject, options = {}) => {
    if (!subject) return undefined;
    const { range, cursor } = subject.kind === "site" ? subject : {};
    const focus = [
      range?.start,
      cursor?.word.start,
      cursor?.probe?.kind,
      cursor?.probe?.at.start,
      cursor?.probe?.at.end,
    ];
    const key = JSON.stringify([placeOf(subject), focus, options]);
    const explanation = remembered.get(key) ?? explain(evaluation, subject, options);
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(key, explanation);
    return explanation;
  };
}

export function previewsOf(evaluation: Evaluation): Previews {
  const { script, targets } = evaluation;
  const whole: Range = { start: 0, end: script.source.text.length };
  const trace = (): Trace => evaluation.trace(targets.shown);
  const hover = rememberingExplainer();
  let escapes: readonly EscapeSpan[] | undefined;
  return {
    shown: (range = whole) => shownOf(script, trace(), sitesIn(script, range)),
    explainAt(offset: number, options?: ExplainOptions): Explanation | undefined {
      const near = evaluation.around(offset);
      const seen = near.trace(targets.shown);
      const subject = subjectAt(script, seen, offset);
      return seen.provisional && subject ? explain(near, subject, options ?? {}) : hover(near, subject, options);
    },
    explain: (place, options) => hover(evaluation, subjectOf(script, trace(), place), options),
    explainSites: (range = whole, options = {}) =>
      sitesIn(script, range).map((site) => explain(evaluation, siteSubject({ site, range: site }), options)),
    copy(place: Place, form: CopyForm): string | undefined {
      const subject = subjectOf(script, trace(), place);
      const text = subject && outcomeOf(evaluation, trace(), subject).summary;
      const bytes = text && bytesOf(text);
      return bytes === undefined ? undefined : copied(bytes, form);
    },
    output: (request) => outputView(evaluation, request),
    content: (stream, shell = targets.shown) => contentOf(evaluation, stream, shell),
    hints: (mode, range = whole) => hintsIn(evaluation, mode, range),
    escapes: ({ start, end } = whole) =>
      (escapes ??= escapesOf(trace(), script.source)).filter((span) => span.start < end && start < span.end),
  };
}
