import type { ShellName } from "../dialects/dialect";
import type { Evaluation } from "../evaluate/evaluation";
import { copied } from "./copy";
import { type EscapeSpan, escapesIn } from "./escapes";
import { explainAt, type ExplainOptions, explainPlace, explainSites } from "./explain";
import type { CopyForm, Explanation, Place } from "./explanation";
import { type Hint, type HintMode, hintsIn } from "./hints";
import { type OutputRequest, type OutputView, outputView } from "./output";
import type { Range } from "./places";
import { type Shown, shownOf } from "./shown";

export type { EscapeSpan } from "./escapes";
export type { ExplainOptions } from "./explain";
export type { Action, CopyForm, Explanation, Place } from "./explanation";
export { printable } from "./glyphs";
export type { Hint, HintMode } from "./hints";
export { type CommandLink, type MarkdownOptions, renderMarkdown } from "./markdown";
export type { OutputRequest, OutputView } from "./output";
export { renderText, type TextOptions } from "./plain";
export type { Segment, Shown, ShownSite } from "./shown";
export { visibleLine } from "./visible";

/** All that a person reads about a script's bytes. Offsets are in UTF-16 units; a missing range is the whole script. */
export interface Previews {
  /** The data of `show --json`, for the shown shell. */
  readonly shown: () => Shown;
  /** The hover. Render it with `renderMarkdown` or `renderText`. */
  readonly explainAt: (offset: number, options?: ExplainOptions) => Explanation | undefined;
  readonly explain: (place: Place, options?: ExplainOptions) => Explanation | undefined;
  /** Each site that touches the range, also by a here-doc's body, in source order. */
  readonly explainSites: (range?: Range, options?: ExplainOptions) => Explanation[];
  /** The text for the clipboard; `undefined` if the place is gone or its bytes have a gap. */
  readonly copy: (place: Place, form: CopyForm) => string | undefined;
  /** The "Show Output" view; `undefined` if the request's place is gone. */
  readonly output: (request: OutputRequest) => OutputView | undefined;
  readonly hints: (mode: HintMode, range?: Range) => Hint[];
  /** In order, with no overlap, each within one line. */
  readonly escapes: (range?: Range) => EscapeSpan[];
}

export function previewsOf(evaluation: Evaluation): Previews {
  const whole: Range = { start: 0, end: evaluation.script.source.text.length };
  const shell: ShellName = evaluation.targets.shown;
  return {
    shown: () => shownOf(evaluation.script, evaluation.trace(shell)),
    explainAt: (offset, options = {}) => explainAt(evaluation, offset, options),
    explain: (place, options = {}) => explainPlace(evaluation, place, options),
    explainSites: (range = whole, options = {}) => explainSites(evaluation, range, options),
    copy: (place, form) => copied(evaluation, place, form),
    output: (request) => outputView(evaluation, request),
    hints: (mode, range = whole) => hintsIn(evaluation, mode, range),
    escapes: (range = whole) => escapesIn(evaluation, range),
  };
}
