import type { PrintfFacts } from "../dialects/printing/facts";
import type { Log } from "./draft";
import type { PrintContext } from "./printed";

/** One run of printf. */
export interface Job {
  readonly facts: PrintfFacts;
  readonly context: PrintContext;
  readonly log: Log;
  /** An argument was not a valid number. */
  failed?: boolean;
  /** The status rests on something that is not known. */
  unsure?: boolean;
  /** A gap went through `%b`, and a \c in it would have ended the run. */
  mayHaveCut?: boolean;
  doubt?: string;
}

export function markUnsure(job: Job): void {
  job.unsure = true;
  job.log.complains = true;
}

/** An argument that is not known goes through `%b`. */
export function markEscapedGap(job: Job): void {
  job.mayHaveCut = true;
  job.log.complains = true;
  if (job.facts.argumentEscapes.strict) job.unsure = true;
}

/** A number is read from an argument that is not known to be one. */
export function markUnknownNumber(job: Job): void {
  markUnsure(job);
  if (job.facts.numbers.syntax === "arithmetic") job.doubt = "printf evaluates this argument as arithmetic";
}
