import { applyEdits, type Fix, type Settings, type Undecided } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";

/** Marks the cursor in a fixture. */
export const CURSOR = "¦";

export interface Fixed extends Fix {
  readonly before: string;
  readonly after: string;
}

export async function fixesAt(marked: string, settings?: Settings): Promise<Fixed[]> {
  const start = marked.indexOf(CURSOR);
  if (start < 0) throw new Error("the fixture has no cursor");
  const before = marked.replace(CURSOR, "");
  const { fixes } = await analyseScript(before, settings);
  return fixes.at({ start, end: start }).map((fix) => ({ ...fix, before, after: applyEdits(before, fix.edits) }));
}

export async function fixAt(marked: string, id: string, settings?: Settings): Promise<Fixed | undefined> {
  return (await fixesAt(marked, settings)).find((fix) => fix.id === id);
}

/** Why a fix is refused at the cursor. */
export async function refusalAt(marked: string, id: string, settings?: Settings): Promise<string | undefined> {
  const start = marked.indexOf(CURSOR);
  const { fixes } = await analyseScript(marked.replace(CURSOR, ""), settings);
  return fixes.refusedAt({ start, end: start }).find((refused) => refused.id === id)?.reason;
}

/** One round of `fix`. */
export async function repaired(
  script: string,
  settings: Settings,
  unsafe = true,
): Promise<{ text: string; undecided: readonly Undecided[] }> {
  const { edits, undecided } = (await analyseScript(script, settings)).fixes.all({ unsafe });
  return { text: applyEdits(script, edits), undecided };
}
