import type { Finding, Preset } from "../analysis";
import { analyseInput, forEachInput, noteUnread } from "./batch";
import { gccFormat } from "./formats/gcc";
import { jsonFormat } from "./formats/json";
import { sarifFormat } from "./formats/sarif";
import { textFormat } from "./formats/text";
import type { Input } from "./input";
import { skipsExcluded } from "./settings";
import { FOUND, raiseStatus } from "./status";
import { inputsOf } from "./walk";

export const FORMATS = { text: textFormat, json: jsonFormat, gcc: gccFormat, sarif: sarifFormat } as const;

export interface CheckOptions {
  readonly format: keyof typeof FORMATS;
  readonly preset?: Preset;
  readonly shell?: string;
}

const failsCheck = ({ severity }: Finding): boolean => severity === "error" || severity === "warning";

export async function check(paths: readonly string[], { format, preset, shell }: CheckOptions): Promise<void> {
  const report = FORMATS[format]();

  async function checkOne(input: Input): Promise<void> {
    if (skipsExcluded(input)) return report.excluded?.(input.name);
    const analysis = await analyseInput(input, await input.read(), { preset, shell, findingsOnly: true });
    noteUnread(input, analysis);
    if (analysis.findings().some(failsCheck)) raiseStatus(FOUND);
    await report.checked(input.name, analysis);
  }

  await forEachInput(inputsOf(paths), checkOne, ({ name }, cause) => report.failed?.(name, cause));
  await report.end?.();
}
