import { existsSync } from "node:fs";
import { counted, type Preset, Refusal } from "../analysis";
import { causeOf } from "../files/cause";
import { type Baseline, keyIn, readBaseline, writeBaseline } from "./baseline";
import { forEachInput } from "./batch";
import { checkFile, type Terms } from "./checking";
import { type FormatName, FORMATS } from "./formats/formats";
import type { Input } from "./input";
import { settingsFor } from "./settings";
import { FOUND, raiseStatus, toTheEnd } from "./status";
import { complain, note } from "./terminal";
import { shareOut } from "./threads";
import { inputsOf, type Listed, type PathOptions } from "./walk";

export interface CheckOptions extends PathOptions {
  readonly format: FormatName;
  readonly preset?: Preset;
  readonly shell?: string;
  readonly baseline?: string;
  readonly writeBaseline?: string;
}

/** One that is being written keeps what it says of the files that this run does not look at. */
function baselineFor({ baseline, writeBaseline }: CheckOptions): Baseline | undefined {
  const path = baseline ?? writeBaseline;
  try {
    return path === undefined || (writeBaseline && !existsSync(path)) ? new Map() : readBaseline(path);
  } catch (error) {
    return void complain(`${path}: ${causeOf(error)}`);
  }
}

function save(path: string, baseline: Baseline): void {
  try {
    writeBaseline(path, baseline);
    note(`${path}: ${counted([...readBaseline(path).values()].flat().length, "finding")} written`);
  } catch (error) {
    complain(`${path}: ${causeOf(error)}`);
  }
}

export async function check(paths: readonly string[], options: CheckOptions): Promise<void> {
  const { format, preset, shell, baseline: read, writeBaseline: written } = options;
  const baseline = baselineFor(options);
  if (!baseline) return;
  const report = FORMATS[format]();
  const inputs = await inputsOf(paths, options);
  const termsOf = (input: Input): Terms => ({
    settings: settingsFor(input, { preset, shell, findingsOnly: true }),
    known: written ? "all" : read === undefined ? undefined : baseline.get(keyIn(read, input)),
  });
  const threads = shareOut(
    inputs.filter(({ leftOut }) => !leftOut),
    termsOf,
    format,
  );
  let excused = 0;

  async function checkOne(input: Listed): Promise<void> {
    if (input.leftOut) {
      note(`${input.name}: skipped, since ${input.leftOut}`);
      return report.excluded?.(input.name);
    }
    const checked = (await threads.resultOf(input)) ?? (await checkFile(input, termsOf(input), report));
    if ("cause" in checked) throw new Refusal(checked.cause);
    for (const message of checked.notes) note(message);
    if (checked.fails) raiseStatus(FOUND);
    excused += checked.excused.length;
    if (written) baseline?.set(keyIn(written, input), checked.excused);
    else await report.add(checked.entry);
  }

  await toTheEnd(() =>
    forEachInput(inputs, checkOne, ({ name }, cause) => (written ? undefined : report.failed?.(name, cause))),
  );
  threads.stop();
  if (written) return save(written, baseline);
  const flags = [...(preset ? ["--preset", preset] : []), ...(shell ? ["--shell", shell.replaceAll(" ", "")] : [])];
  await report.end?.({ known: excused, flags });
  if (excused > 0) note(`${read}: ${counted(excused, "known finding")} not shown`);
}
