import { bytesOf } from "../../bytes/text";
import { insert } from "../edits";
import type { FindingFixer } from "../fixer";
import { formatWordOf, printfCallOf, runsAfter, trialsOf } from "../writing/call";
import { eventsOf } from "../proof/runs";

export const printfEndOptions: FindingFixer = {
  kind: "finding",
  id: "printf-end-options",
  action: "Put -- before the format",
  answers: ["printf-bad-format"],
  propose(evaluation, { site }) {
    const call = printfCallOf(evaluation, site);
    const format = call && formatWordOf(call);
    if (!format) return undefined;
    // A real option that a target lacks is no format.
    const faults = eventsOf(call.runs, "bad-format").filter(
      ({ why, typed }) => why === "option" && bytesOf(typed) !== "-v",
    );
    const edits = [insert(format.start, "-- ")];
    const trials = faults.length > 0 ? trialsOf(call, edits) : undefined;
    if (!trials || eventsOf(runsAfter(trials), "bad-format").some(({ why }) => why === "option")) return undefined;
    return { title: "Put -- before the format (it is printed, not taken for an option)", keepsBytes: false, edits };
  },
};
