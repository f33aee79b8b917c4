import type { Evaluation } from "../../evaluate/interpreter";
import type { Site } from "../../syntax/tree";
import { withBlanksBefore } from "../documents/feed";
import { echoCallOf } from "../echo/call";
import { insert, replace } from "../edits";
import type { Edit } from "../fix";
import type { FindingFixer } from "../fixer";
import { turnsInto } from "../proof/bench";
import { refuse, UNPROVEN } from "../refusal";
import { type EditedCommand, formatWordOf, printfCallOf, trialsOf } from "../writing/call";

function withoutOption(evaluation: Evaluation, site: Site): [EditedCommand, Edit[]] | undefined {
  const call = echoCallOf(evaluation, site);
  const options = call?.words.slice(1, call.words.length - call.operands.length) ?? [];
  const edits = options.flatMap((option): Edit[] => {
    const rest = option.plain?.replaceAll("n", "") ?? "";
    if (rest === option.plain) return [];
    return [replace(option, rest === "-" ? "" : rest)];
  });
  return call && [call, edits];
}

function withNewline(evaluation: Evaluation, site: Site): [EditedCommand, Edit[]] | undefined {
  const call = printfCallOf(evaluation, site);
  const format = call && formatWordOf(call);
  const last = format?.parts.at(-1);
  if (!format || !last) return undefined;
  if (last.kind === "double" || last.kind === "ansi" || (last.kind === "literal" && last.made === "single-quoted"))
    return [call, [insert(format.end - 1, call.place.write("\\n"))]];
  const isBare = /^[\w%]+$/.test(format.text);
  return [call, [isBare ? replace(format, `'${format.text}\\n'`) : insert(format.end, "'\\n'")]];
}

export const endTheLine: FindingFixer = {
  kind: "finding",
  id: "end-the-line",
  action: "End the line with a newline",
  answers: ["append-joins-lines"],
  propose(evaluation, { site }) {
    const [call, edits] = (site && (withoutOption(evaluation, site) ?? withNewline(evaluation, site))) ?? [];
    if (!call || !edits) return undefined;
    // Where a target prints -n, it has had its newline all along.
    const trials = trialsOf(call, edits)?.filter(({ shell }) => shell === evaluation.targets.shown);
    if (!trials?.every((trial) => turnsInto(trial, (old) => `${old}\n`))) refuse(UNPROVEN);
    const { source } = call.site;
    return {
      title: "End the line with a newline (each record gets a line of its own)",
      keepsBytes: false,
      edits: edits.map((edit) => (edit.text === "" ? replace(withBlanksBefore({ ...edit, source }), "") : edit)),
    };
  },
};
