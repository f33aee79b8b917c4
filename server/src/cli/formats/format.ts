import type { Analysis } from "../../analysis";

export interface Run {
  /** How many findings a baseline has kept out of the report. */
  readonly known: number;
  /** The flags that `fix` needs in order to meet the same findings. */
  readonly flags: readonly string[];
}

/** One run's report, which hears of each file in order. Standard error has named a failed or excluded one already. */
export interface Format<Entry = unknown> {
  /** What there is to say of one file, as data that can pass between threads. */
  describe(name: string, analysis: Analysis): Entry;
  add(entry: Entry): Promise<void> | void;
  readonly failed?: (name: string, cause: string) => Promise<void> | void;
  readonly excluded?: (name: string) => Promise<void> | void;
  readonly end?: (run: Run) => Promise<void>;
}
