import { analyse, type Finding, type Settings } from "../analysis";
import { fingerprintOf, newFindings } from "./baseline";
import { causeFor, hostFor, readShell, unreadNotes } from "./batch";
import type { Format } from "./formats/format";
import type { Input } from "./input";

/** How one file is checked, as data that can pass between threads. */
export interface Terms {
  readonly settings: Settings;
  /** The fingerprints of the findings that a baseline excuses. */
  readonly known: readonly string[] | "all" | undefined;
}

/** All that the check of one file has to say, likewise. */
export type Checked =
  | {
      readonly notes: readonly string[];
      readonly fails: boolean;
      readonly excused: readonly string[];
      readonly entry: unknown;
    }
  | { readonly cause: string };

const failsCheck = ({ severity }: Finding): boolean => severity === "error" || severity === "warning";

/** Writes nothing, so any thread can do it. */
export async function checkFile(input: Input, { settings, known }: Terms, format: Format): Promise<Checked> {
  const notes: string[] = [];
  const host = hostFor(input, (line) => notes.push(line));
  try {
    const analysis = await analyse(await readShell(input), settings, host);
    notes.push(...unreadNotes(input, analysis));
    const all = analysis.findings();
    const findings = known === "all" ? [] : known ? newFindings(all, known) : all;
    const shown = new Set(findings);
    return {
      notes,
      fails: findings.some(failsCheck),
      excused: all.filter((each) => !shown.has(each)).map(fingerprintOf),
      entry: format.describe(input.name, { ...analysis, findings: () => findings }),
    };
  } catch (error) {
    return { cause: causeFor(input, error) };
  }
}
