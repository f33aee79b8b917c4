import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import {
  type Analysis,
  applyEdits,
  type Batch,
  counted,
  encodeUtf8,
  type Left,
  MAX_FIX_PASSES,
  type Preset,
  printable,
  Refusal,
  type Source,
  whyNotFixed,
} from "../analysis";
import { whyOneLine } from "../files/unseen";
import { analyseInput, forEachInput, noteUnread, readShell } from "./batch";
import { tuneForFiles } from "./engine";
import { type Input, STANDARD_INPUT } from "./input";
import { placeOf } from "./location";
import { patchNamesFor, patchOf } from "./patch";
import { replaceFile } from "./replace";
import { projectOf } from "./settings";
import { FOUND, raiseStatus, toTheEnd } from "./status";
import { note, write, writeBytes } from "./terminal";
import { inputsOf, type Listed, type PathOptions } from "./walk";

// What `fix` and `convert` share: files are changed in rounds, and then written, printed or shown as a patch.

export interface RewriteOptions extends PathOptions {
  readonly diff?: boolean;
  readonly unsafe?: boolean;
  readonly preset?: Preset;
  readonly shell?: string;
}

export interface Rewritten {
  readonly input: Input;
  /** How many fixes were made. */
  readonly applied: number;
  /** Of the result. */
  readonly analysis: Analysis;
}

/** One fix can uncover or block another, so it goes round until none is left. A second run then changes nothing. */
async function untilStable(
  input: Input,
  original: Source,
  { preset, shell }: RewriteOptions,
  round: (analysis: Analysis) => Batch,
): Promise<Rewritten> {
  let source = original;
  let applied = 0;
  for (let pass = 0; pass <= MAX_FIX_PASSES; pass++) {
    const analysis = await analyseInput(input, source, { preset, shell });
    const { fixes, edits } = round(analysis);
    if (edits.length === 0) return { input, applied, analysis };
    source = { ...source, text: applyEdits(source.text, edits) };
    applied += fixes.length;
  }
  throw new Refusal(`its fixes do not settle in ${MAX_FIX_PASSES} rounds, so it is left as it is`);
}

/** The first signal lets the file in hand be finished. A second one ends the run at once. */
function holdSignals(): () => NodeJS.Signals | undefined {
  let caught: NodeJS.Signals | undefined;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.once(signal, () => (caught = signal));
  return () => caught;
}

/** `done` hears of each file once it stands. The result is how many did not get that far. */
export async function rewriteFiles(
  paths: readonly string[],
  options: RewriteOptions,
  round: (analysis: Analysis) => Batch,
  done: (rewritten: Rewritten) => void,
): Promise<number> {
  const inputs = await inputsOf(paths, options);
  const writes = !options.diff && !paths.includes(STANDARD_INPUT);
  const signal = writes ? holdSignals() : (): undefined => undefined;
  const nameInPatch = options.diff ? patchNamesFor(inputs) : undefined;
  let [untouched, finished] = [0, 0];

  async function rewriteOne(input: Listed): Promise<void> {
    // A signal arrives only between turns of the event loop.
    await setImmediate();
    if (signal()) return void untouched++;
    if (input.leftOut) {
      note(`${input.name}: skipped, since ${input.leftOut}`);
      // An editor puts what is printed in place of the text that it piped.
      return input.isPiped && !options.diff ? writeBytes(encodeUtf8((await input.read()).text)) : undefined;
    }
    const cause = whyNotFixed(projectOf(input.folder));
    if (cause) throw new Refusal(`not fixed, since ${cause}`);
    const source = await readShell(input);
    const rewritten = await untilStable(input, source, options, round);
    const oneLine = whyOneLine(rewritten.analysis.source);
    if (oneLine) throw new Refusal(oneLine);
    const [before, after] = [encodeUtf8(source.text), encodeUtf8(rewritten.analysis.source.text)];
    noteUnread(input, rewritten.analysis);
    if (nameInPatch && after !== before) {
      raiseStatus(FOUND);
      await writeBytes(patchOf(nameInPatch(input), before, after));
    } else if (!options.diff && input.isPiped) await writeBytes(after);
    else if (after !== before) replaceFile(input.name, before, after);
    finished++;
    done(rewritten);
  }

  tuneForFiles(inputs.length);
  await toTheEnd(() => forEachInput(inputs, rewriteOne));
  await setImmediate();
  const caught = signal();
  if (caught) {
    note(`stopped by ${caught}, with ${counted(untouched, "file")} not looked at`);
    process.exitCode = 128 + constants.signals[caught];
  }
  return inputs.length - finished;
}

/** Where standard output holds a patch or a script, the report goes to standard error. */
export function reporterFor(
  paths: readonly string[],
  { diff }: RewriteOptions,
): (lines: readonly string[]) => Promise<void> | void {
  if (diff ?? paths.includes(STANDARD_INPUT)) return (lines) => lines.forEach(note);
  return (lines) => write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function leftLine(
  { input, analysis: { source } }: Rewritten,
  { start, end, reason }: Left,
  what: string,
): string {
  return `${placeOf(input.name, { source, start, end })}: ${what}: ${reason}`;
}
