import { encloses } from "../../bytes/source";
import { insert } from "../edits";
import type { Edit } from "../fix";
import type { FindingFixer } from "../fixer";
import { printfCallOf, trialsOf } from "../writing/call";
import { eventsOf } from "../proof/runs";

export const printfEscapePercent: FindingFixer = {
  kind: "finding",
  id: "printf-escape-percent",
  action: "Write % as %%",
  answers: ["printf-bad-format"],
  propose(evaluation, { site }) {
    const call = printfCallOf(evaluation, site);
    const fault = call && eventsOf(call.runs, "bad-format").find(({ why }) => why !== "option");
    const origin = fault?.typed[0]?.origin;
    if (!call || !origin || !encloses(call.site, origin) || origin.source.text[origin.start] !== "%") return undefined;
    const edits: Edit[] = [insert(origin.start, "%")];
    return (
      trialsOf(call, edits) && {
        title: "Write %% (prints a percent sign, and the text after it)",
        keepsBytes: false,
        edits,
      }
    );
  },
};
