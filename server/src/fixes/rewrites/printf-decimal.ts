import { encloses } from "../../bytes/source";
import type { Word } from "../../syntax/tree";
import { replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { printfCallOf, runsAfter, trialsOf } from "../writing/call";
import { eventsOf } from "../proof/runs";
import { excerpt } from "../titles";

/** The ways to write a number without its leading zeros, the most readable first. */
function decimalsOf({ plain, text }: Word): string[] {
  if (plain !== undefined) return /^[-+]?0\d+$/.test(plain) ? [plain.replace(/0+(?=\d)/, "")] : [];
  const name = /^"?\$(?:(\w+)|\{(\w+)\})"?$/.exec(text)?.slice(1).join("");
  return name
    ? [`"$((10#$${name.length > 1 && /^\d/.test(name) ? `{${name}}` : name}))"`, `"\${${name}#"\${${name}%%[!0]*}"}"`]
    : [];
}

export const printfDecimal: FindingFixer = {
  kind: "finding",
  id: "printf-decimal",
  action: "Drop the leading zeros",
  answers: ["printf-bad-number"],
  propose(evaluation, { site, span }) {
    const call = printfCallOf(evaluation, site);
    const word = call?.args.find((each) => encloses(each, span));
    if (!call || !word) return undefined;
    const faults = (runs: Parameters<typeof eventsOf>[0]): number =>
      eventsOf(runs, "bad-number").length + eventsOf(runs, "octal-number").length;
    const isPadded = call.runs.some(({ run }) =>
      run.fields.some(
        ({ word: from, text: [piece] }) =>
          encloses(word, from) && piece?.kind === "known" && /^[-+]?0\d+$/.test(piece.bytes),
      ),
    );
    const edit = (isPadded ? decimalsOf(word) : [])
      .map((text) => replace(word, call.place.write(text)))
      .find((each) => {
        const trials = trialsOf(call, [each]);
        return trials && faults(runsAfter(trials)) < faults(call.runs);
      });
    return (
      edit && { title: `Read ${excerpt(word)} as decimal (drops its leading zeros)`, keepsBytes: false, edits: [edit] }
    );
  },
};
