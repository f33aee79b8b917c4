import { type Analysis, applyEdits, type Edit, MAX_FIX_PASSES, type Selection } from "../analysis";
import { isVisible } from "./edits";
import type { Pause } from "./idle";
import type { OpenScript } from "./open-script";

// Proving thousands of fixes takes seconds. The analysis keeps each proof, so they are made first, between pauses.

async function evaluateTargets({ targets, prepare }: Analysis, pause: Pause): Promise<void> {
  for (const shell of targets.shells) while (!prepare(shell)) await pause();
}

async function safeEditsOf(analysis: Analysis, pause: Pause): Promise<readonly Edit[]> {
  await evaluateTargets(analysis, pause);
  for (const finding of analysis.findings()) {
    await pause();
    analysis.fixes.answering(finding);
  }
  return analysis.fixes.all().edits;
}

/** One edit of whole lines, so that it splits no surrogate pair and no CRLF. */
function differenceOf(before: string, after: string, from: number): Edit {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  const start = Math.max(from, before.slice(0, head).lastIndexOf("\n") + 1);
  let same = 0;
  while (same < shorter - start && before.at(-1 - same) === after.at(-1 - same)) same++;
  const end = before.indexOf("\n", before.length - same) + 1 || before.length;
  return { start, end, text: after.slice(start, after.length - (before.length - end)) };
}

/** Every fix that keeps the bytes. Fixes that collide take a further pass. */
export async function fixAllEdits(script: OpenScript, pause: Pause): Promise<readonly Edit[]> {
  const passes: Edit[][] = [];
  let { analysis } = script;
  while (passes.length < MAX_FIX_PASSES) {
    const edits = (await safeEditsOf(analysis, pause)).filter((edit) => isVisible(script, [edit]));
    if (edits.length === 0) break;
    passes.push(edits);
    analysis = await script.analyseInstead(applyEdits(analysis.source.text, edits));
  }
  if (passes.length <= 1) return passes.flat();
  return [differenceOf(script.analysis.source.text, analysis.source.text, script.saved.hidden)];
}

export async function prepareEchoes(
  { analysis }: OpenScript,
  selection: Selection | undefined,
  pause: Pause,
): Promise<void> {
  await evaluateTargets(analysis, pause);
  const steps = analysis.fixes.prepareEchoes(selection);
  while (!steps.next().done) await pause();
}
