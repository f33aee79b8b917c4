import { lineOf } from "../bytes/source";
import { counted, type OutputRequest, type OutputView } from "../preview/previews";
import type { Container, Section } from "./container";
import { outerStart, outward } from "./positions";

/** `request` is in the part's offsets, and the view in its container's. */
export function outputOfPart({ script, answers }: Section, request: OutputRequest): OutputView | undefined {
  const view = answers().previews.output(request);
  return (
    view && {
      ...view,
      place: view.place && outward(script, view.place),
      offsets: view.offsets.map((at) => (at === undefined ? at : outerStart(script, at))),
    }
  );
}

/** A host file has no output of its own, so its view is that of each script in turn. */
export function outputOfHost({ source, own, parts }: Container, request: OutputRequest): OutputView | undefined {
  const empty = own.previews.output(request);
  if (!empty) return undefined;
  let comparison: OutputView["comparison"];
  let text = "";
  const offsets: OutputView["offsets"][number][] = [];
  const marks: OutputView["marks"][number][] = [];
  for (const part of parts()) {
    const view = outputOfPart(part, request);
    // A script that prints nothing in this shell may print something in the other.
    if (view?.comparison && comparison?.verdict !== "differs" && (!comparison || view.comparison.verdict !== "same"))
      comparison = view.comparison;
    if (!view?.text) continue;
    const start = outerStart(part.script, 0);
    const heading = `── line ${lineOf({ source, start, end: start })} ──`;
    marks.push({ line: offsets.length, start: 0, end: heading.length, kind: "remark" });
    offsets.push(start);
    for (const mark of view.marks) marks.push({ ...mark, line: mark.line + offsets.length });
    for (const offset of view.offsets) offsets.push(offset);
    text += `${heading}\n${view.text}`;
  }
  const outputs = empty.outputs.map((each) => ({ ...each, summary: "" }));
  return { ...empty, text, offsets, marks, outputs, comparison, summary: counted(parts().length, "script") };
}
