import assert from "node:assert/strict";
import { applyEdits, type Edit, renderMarkdown, renderText } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";

const CONTROL = /[\0-\x08\x0b-\x1f\x7f-\x9f\p{Bidi_Control}]/u;
/** Of a large script, only so many sites and findings are rendered. */
const SAMPLE = 40;

function assertInert(text: string): void {
  assert.doesNotMatch(text, CONTROL, "a control character is shown as it is");
}

function assertInOrder(ranges: readonly Omit<Edit, "text">[], length: number, what: string): void {
  let at = 0;
  for (const { start, end } of ranges) {
    assert.ok(at <= start && start <= end && end <= length, `${what} ${start}..${end} is out of order or range`);
    at = end;
  }
}

/** Asks all that an editor would, with the cursor at each of `cursors`. Throws on an exception or a logged fault. */
export async function exercise(text: string, cursors: readonly number[], shell?: string): Promise<void> {
  const { previews, findings, fixes, problems } = await analyseScript(text, { shell, preset: "strict" });
  const inText = (range: Omit<Edit, "text">, what: string) => assertInOrder([range], text.length, what);

  for (const problem of problems) inText(problem, "a syntax problem");
  previews.shown();
  for (const form of ["text", "hex"] as const) assertInert(previews.output({ form })?.text ?? "");
  for (const hint of previews.hints("all")) assertInert(hint.label);
  assertInOrder(previews.escapes(), text.length, "an escape");

  const hovers = cursors.flatMap((cursor) => previews.explainAt(cursor, { compare: true }) ?? []);
  for (const explanation of [...hovers, ...previews.explainSites().slice(0, SAMPLE)]) {
    inText(explanation, "a hover");
    assertInert(renderText(explanation, {}));
    assertInert(renderMarkdown(explanation, { html: true }));
    previews.copy(explanation.place, "printf");
  }

  for (const finding of findings()) {
    inText(finding.span, `a finding of ${finding.rule}`);
    assertInert(finding.message);
  }

  const offered = [
    ...cursors.flatMap((cursor) => fixes.at({ start: cursor, end: cursor })),
    ...findings().slice(0, SAMPLE).flatMap(fixes.answering),
  ];
  for (const { id, title, edits } of offered) {
    assertInOrder(edits, text.length, `an edit of ${id}`);
    assertInert(title);
  }
  for (const { edits, fixes: taken } of [fixes.all({ unsafe: true }), fixes.convertEchoes()]) {
    assertInOrder(edits, text.length, "an edit of a batch");
    if (problems.length > 0 || edits.length === 0) continue;
    // Closing a here-doc turns the lines below it from text into code, which may be broken.
    if (taken.some(({ id }) => id === "heredoc-close")) continue;
    const fixed = await analyseScript(applyEdits(text, edits), { shell });
    assert.equal(fixed.problems[0]?.message, undefined, "the fixed script does not parse");
  }
}
