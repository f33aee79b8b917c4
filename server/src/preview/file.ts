import { caveatsOf } from "../bytes/text";
import { pathToken } from "./destination";
import { sentence, token } from "./explanation";
import { remark } from "./notes";
import { endingOf, type Outcome, outcomeOfAll, sizeOf } from "./outcome";
import type { FileSubject } from "./places";
import type { Telling } from "./telling";

// A file that the script writes, as it stands after one command.

export function fileOutcome({ writings }: FileSubject): Outcome {
  return outcomeOfAll(
    writings.map(({ event, call, reach }) => ({ text: event.after(), call, reach })),
    false,
  );
}

export function tellFile(subject: FileSubject, outcome: Outcome): Telling {
  const [first, ...others] = subject.writings.map(({ event }) => event);
  const isOne = others.every(({ file }) => file.file?.key === first?.file.file?.key);
  const { summary } = outcome;
  return {
    outcome,
    title: sentence`${isOne && first ? pathToken(first.file.path) : token("strong", "Each file")} after this command`,
    size: summary ? sizeOf(summary) : "several values",
    facts: [summary && endingOf(summary)],
    runsCaption: "The first few times",
    focus: [],
    details: [],
    notes: first?.repeats ? [remark(sentence`The command may run again. This is the file after its first run.`)] : [],
    caveats: [...new Set(outcome.instances.flatMap(({ text }) => caveatsOf(text)))],
  };
}
