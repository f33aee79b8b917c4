import { analyse, type Finding, type Settings } from "../analysis";
import { causeFor, hostFor, readShell, unreadNotes } from "./batch";
import type { Format } from "./formats/format";
import type { Input } from "./input";

/** All that the check of one file has to say, as data that can pass between threads. */
export type Checked =
  { readonly notes: readonly string[]; readonly fails: boolean; readonly entry: unknown } | { readonly cause: string };

const failsCheck = ({ severity }: Finding): boolean => severity === "error" || severity === "warning";

/** Writes nothing, so any thread can do it. */
export async function checkFile(input: Input, settings: Settings, format: Format): Promise<Checked> {
  const notes: string[] = [];
  const host = hostFor(input, (line) => notes.push(line));
  try {
    const analysis = await analyse(await readShell(input), settings, host);
    notes.push(...unreadNotes(input, analysis));
    return { notes, fails: analysis.findings().some(failsCheck), entry: format.describe(input.name, analysis) };
  } catch (error) {
    return { cause: causeFor(input, error) };
  }
}
