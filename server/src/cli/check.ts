import { type Preset, Refusal, type Settings } from "../analysis";
import { forEachInput } from "./batch";
import { checkFile } from "./checking";
import { type FormatName, FORMATS } from "./formats/formats";
import type { Input } from "./input";
import { settingsFor } from "./settings";
import { FOUND, raiseStatus } from "./status";
import { note } from "./terminal";
import { shareOut } from "./threads";
import { inputsOf, type Listed, type PathOptions } from "./walk";

export interface CheckOptions extends PathOptions {
  readonly format: FormatName;
  readonly preset?: Preset;
  readonly shell?: string;
}

export async function check(paths: readonly string[], options: CheckOptions): Promise<void> {
  const { format, preset, shell } = options;
  const report = FORMATS[format]();
  const inputs = await inputsOf(paths, options);
  const settingsOf = (input: Input): Settings => settingsFor(input, { preset, shell, findingsOnly: true });
  const threads = shareOut(
    inputs.filter(({ leftOut }) => !leftOut),
    settingsOf,
    format,
  );

  async function checkOne(input: Listed): Promise<void> {
    if (input.leftOut) {
      note(`${input.name}: skipped, since ${input.leftOut}`);
      return report.excluded?.(input.name);
    }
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
