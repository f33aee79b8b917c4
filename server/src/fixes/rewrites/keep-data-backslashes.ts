import type { Evaluation } from "../../evaluate/interpreter";
import type { Field } from "../../bytes/field";
import type { Site } from "../../syntax/tree";
import { echoCallOf } from "../echo/call";
import { doubtOfConstants } from "../echo/constants";
import { messageOf, operandsOf } from "../echo/message";
import { holdsEscapes, isColourField } from "../echo/meaning";
import { intentOf, rewriteEcho } from "../echo/rewrite";
import { inOrder } from "../edits";
import type { FindingFixer, Proposal } from "../fixer";
import { printfCallOf, retyped, trialsOf } from "../writing/call";
import { valuesIn } from "../writing/chunks";
import { sameOutcome } from "../proof/bench";
import { holdsKnownBackslash, isOpen, leavesOf } from "../proof/runs";
import { titled } from "../titles";

const TITLE = "Print backslashes in unknown values as they are";

function inEcho(evaluation: Evaluation, site: Site): Proposal | undefined {
  const call = echoCallOf(evaluation, site);
  const rewrite =
    call &&
    rewriteEcho(
      call,
      {
        ...intentOf(call),
        letterOf: (value) => (holdsEscapes(call, value) ? "b" : "s"),
        needsFormat: true,
      },
      { takes: ["left", "reread"], isMet: sameOutcome },
    );
  return (
    rewrite && {
      title: titled(TITLE, rewrite.changes),
      keepsBytes: false,
      edits: rewrite.edits,
      unclear: rewrite.unclear ?? doubtOfConstants(call, valuesIn(messageOf(operandsOf(call)))),
    }
  );
}

function isOnlyData(fields: readonly Field[]): boolean {
  return fields.some(({ text }) => leavesOf(text).some(isOpen)) && !fields.some(holdsKnownBackslash);
}

export const keepDataBackslashes: FindingFixer = {
  kind: "finding",
  id: "keep-data-backslashes",
  action: "Print backslashes in unknown values as they are",
  answers: ["unsafe-terminal-output"],
  propose(evaluation, { site }) {
    const call = printfCallOf(evaluation, site);
    if (!call) return site && inEcho(evaluation, site);
    const edits = inOrder(
      retyped(call, "b", "s", (fields) => isOnlyData(fields) && !fields.some((field) => isColourField(call, field))),
    );
    return trialsOf(call, edits) && { title: TITLE, keepsBytes: false, edits };
  },
};
