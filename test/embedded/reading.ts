import { type Analysis, applyEdits, type Fix, renderText, type Segment, textOf } from "../../server/src/analysis";

export function spelled(segments: readonly Segment[]): string {
  return segments
    .map((each) => ("hex" in each ? Buffer.from(each.hex, "hex").toString("latin1") : `‹${each.unknown}›`))
    .join("");
}

/** The last output command of the file. */
export function lastSite({ previews }: Analysis) {
  const site = previews.shown().sites.at(-1);
  return site && { ...site, output: spelled(site.output) };
}

/** Each finding as its rule and the text that it points at. */
export function found({ findings }: Analysis): string[] {
  return findings().map(({ rule, span }) => `${rule} ${textOf(span)}`);
}

export function hoverOn({ source, previews }: Analysis, text: string): string {
  const explanation = previews.explainAt(source.text.lastIndexOf(text));
  return explanation ? renderText(explanation) : "";
}

export function cursorOn({ source }: Analysis, text: string) {
  const start = source.text.lastIndexOf(text);
  return { start, end: start };
}

export function fixOn(analysis: Analysis, text: string, id: string): Fix | undefined {
  return analysis.fixes.at(cursorOn(analysis, text)).find((fix) => fix.id === id);
}

export function after({ source }: Analysis, fix: Pick<Fix, "edits"> | undefined): string | undefined {
  return fix && applyEdits(source.text, fix.edits);
}
