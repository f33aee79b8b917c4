import type { Evaluation } from "../../evaluate/evaluation";
import type { Field } from "../../evaluate/field";
import type { Site } from "../../syntax/tree";
import { echoCallOf } from "../echo/call";
import { rewriteEcho, splitsKnownValue } from "../echo/rewrite";
import { inOrder } from "../edits";
import type { Proposal, SiteFixer } from "../fixer";
import { printfCallOf, retyped, trialsOf } from "../printf/call";
import { eventsOf, isOpen, leavesOf } from "../proof/runs";
import { titled } from "../titles";

const TITLE = "Print backslashes as they are";

function inEcho(evaluation: Evaluation, site: Site, isAsked: boolean): Proposal | undefined {
  const call = echoCallOf(evaluation, site);
  if (!call) return undefined;
  const isExpanded = [...eventsOf(call.runs, "escape"), ...eventsOf(call.runs, "cut")].some(
    ({ context }) => context === "echo",
  );
  // Where only some targets expand a gap, echo-to-printf already prints it as it is.
  const mayBeExpanded =
    eventsOf(call.runs, "gap-unescaped").length > 0 && (call.flag === "e" || call.leaving.length === 0);
  if (!isAsked && !isExpanded && !mayBeExpanded) return undefined;
  const rewrite = rewriteEcho(
    call,
    { newline: call.newline, expands: false, letterOf: () => "s", keepsSplitting: splitsKnownValue(call) },
    { takes: ["left"], isMet: () => true },
  );
  return rewrite && { title: titled(TITLE, rewrite.changes), keepsBytes: false, edits: rewrite.edits };
}

function mayHoldBackslash({ text }: Field): boolean {
  return leavesOf(text).some((piece) => (piece.kind === "known" ? piece.bytes.includes("\\") : isOpen(piece)));
}

export const keepBackslashes: SiteFixer = {
  kind: "site",
  id: "keep-backslashes",
  answers: ["echo-mangles-data", "echo-not-portable", "unsafe-terminal-output"],
  propose(evaluation, site, findings) {
    const call = printfCallOf(evaluation, site);
    if (!call) return inEcho(evaluation, site, findings.length > 0);
    const edits = inOrder(retyped(call, "b", "s", (fields) => fields.some(mayHoldBackslash)));
    return trialsOf(call, edits) && { title: TITLE, keepsBytes: false, edits };
  },
};
