import {
  applyEdits,
  counted,
  encodeUtf8,
  MAX_FIX_PASSES,
  type Preset,
  printable,
  Refusal,
  type Source,
} from "../analysis";
import { analyseInput, forEachInput, noteUnread, readShell } from "./batch";
import { tuneForFiles } from "./engine";
import type { Input } from "./input";
import { patchOf } from "./patch";
import { replaceFile } from "./replace";
import { projectOf } from "./settings";
import { FOUND, raiseStatus } from "./status";
import { note, write, writeBytes } from "./terminal";
import { inputsOf, type Listed, type PathOptions } from "./walk";

export interface FixOptions extends PathOptions {
  readonly diff?: boolean;
  readonly unsafe?: boolean;
  readonly rule?: readonly string[];
  readonly preset?: Preset;
  readonly shell?: string;
}

interface Fixed {
  readonly text: string;
  readonly applied: number;
  /** How many findings are left that `--unsafe` would answer. */
  readonly withheld: number;
}

/** One fix can uncover or block another, so it goes round until none is left. A second run then changes nothing. */
async function fixUntilStable(input: Input, original: Source, options: FixOptions): Promise<Fixed> {
  const { unsafe, rule: rules, preset, shell } = options;
  let source = original;
  let applied = 0;
  for (let pass = 0; pass <= MAX_FIX_PASSES; pass++) {
    const analysis = await analyseInput(input, source, { preset, shell });
    const { fixes, edits } = analysis.fixes.all({ unsafe, rules });
    if (edits.length === 0) {
      noteUnread(input, analysis);
      const withheld = unsafe ? 0 : analysis.fixes.all({ unsafe: true, rules }).fixes.length;
      return { text: source.text, applied, withheld };
    }
    source = { ...source, text: applyEdits(source.text, edits) };
    applied += fixes.length;
  }
  throw new Refusal(`its fixes do not settle in ${MAX_FIX_PASSES} rounds, so it is left as it is`);
}

const fixesIn = (count: number): string => `${count} ${count === 1 ? "fix" : "fixes"}`;

export async function fix(paths: readonly string[], options: FixOptions): Promise<void> {
  const inputs = await inputsOf(paths, options);
  const total = { files: 0, withheld: 0 };
  const report: string[] = [];

  async function fixOne(input: Listed): Promise<void> {
    if (input.leftOut) {
      note(`${input.name}: skipped, since ${input.leftOut}`);
      // An editor puts what is printed in place of the text that it piped.
      return input.isPiped && !options.diff ? writeBytes(encodeUtf8((await input.read()).text)) : undefined;
    }
    // The mistake may be in the very key that protects this file.
    if (projectOf(input.folder)?.problems.length) throw new Refusal("not fixed, since its project file has a mistake");
    const source = await readShell(input);
    const { text, applied, withheld } = await fixUntilStable(input, source, options);
    const [before, after] = [encodeUtf8(source.text), encodeUtf8(text)];
    if (options.diff) {
      if (after === before) return;
      raiseStatus(FOUND);
      return writeBytes(patchOf(input.name, before, after));
    }
    if (input.isPiped) return writeBytes(after);
    if (after !== before) {
      replaceFile(input.name, before, after);
      report.push(`${printable(input.name)}: ${fixesIn(applied)}\n`);
    }
    total.files++;
    total.withheld += withheld;
  }

  tuneForFiles(inputs.length);
  await forEachInput(inputs, fixOne);
  if (total.files === 0) return;
  // The report comes last, so that a reader that goes away cannot stop the work half way.
  const more = total.withheld > 0 ? ` --unsafe has ${fixesIn(total.withheld)} that may change the bytes.` : "";
  await write(`${report.join("")}Changed ${report.length} of ${counted(total.files, "file")}.${more}\n`);
}
