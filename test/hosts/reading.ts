import { applyEdits, type Segment, type Settings } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";

export const spelled = (segments: readonly Segment[]) =>
  segments.map((each) => ("hex" in each ? Buffer.from(each.hex, "hex").toString() : `‹${each.unknown}›`)).join("");

export const analyseFile = (name: string, text: string, settings?: Settings) =>
  analyseScript({ text, path: `/project/${name}` }, settings);

/** What each output command of a file prints. */
export async function outputsOf(name: string, text: string, settings?: Settings) {
  const { previews } = await analyseFile(name, text, settings);
  return previews.shown().sites.map(({ output }) => spelled(output));
}

/** As `fix --unsafe` leaves a file. */
export async function fixed(name: string, text: string, settings?: Settings): Promise<string> {
  const { edits } = (await analyseFile(name, text, settings)).fixes.all({ unsafe: true });
  return edits.length === 0 ? text : fixed(name, applyEdits(text, edits), settings);
}

export const workflow = (step: string) =>
  `on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - ${step}\n`;
export const WORKFLOW = ".github/workflows/a.yml";
