import { type Preset, Refusal, type Settings } from "../analysis";
import { forEachInput } from "./batch";
import { checkFile } from "./checking";
import { type FormatName, FORMATS } from "./formats/formats";
import type { Input } from "./input";
import { isExcluded, settingsFor, skipsExcluded } from "./settings";
import { FOUND, raiseStatus } from "./status";
import { note } from "./terminal";
import { shareOut } from "./threads";
import { inputsOf } from "./walk";

export interface CheckOptions {
  readonly format: FormatName;
  readonly preset?: Preset;
  readonly shell?: string;
}

export async function check(paths: readonly string[], { format, preset, shell }: CheckOptions): Promise<void> {
  const report = FORMATS[format]();
  const inputs = inputsOf(paths);
  const settingsOf = (input: Input): Settings => settingsFor(input, { preset, shell, findingsOnly: true });
  const threads = shareOut(
    inputs.filter((input) => !isExcluded(input)),
    settingsOf,
    format,
  );

  async function checkOne(input: Input): Promise<void> {
    if (skipsExcluded(input)) return report.excluded?.(input.name);
    const checked = (await threads.resultOf(input)) ?? (await checkFile(input, settingsOf(input), report));
    if ("cause" in checked) throw new Refusal(checked.cause);
    for (const message of checked.notes) note(message);
    if (checked.fails) raiseStatus(FOUND);
    await report.add(checked.entry);
  }

  await forEachInput(inputs, checkOne, ({ name }, cause) => report.failed?.(name, cause));
  threads.stop();
  await report.end?.();
}
