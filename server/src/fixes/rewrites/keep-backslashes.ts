import type { Evaluation } from "../../evaluate/interpreter";
import type { Field } from "../../bytes/field";
import type { Site } from "../../syntax/tree";
import { echoCallOf } from "../echo/call";
import { rewriteEcho } from "../echo/rewrite";
import { replace } from "../edits";
import type { Edit } from "../fix";
import type { Proposal, SiteFixer } from "../fixer";
import { type Call, formatWordOf, printfCallOf, retyped, trialsOf } from "../writing/call";
import { eventsOf, holdsKnownBackslash, isOpen, leavesOf } from "../proof/runs";
import { titled } from "../titles";
import { chunksOf } from "../writing/chunks";
import { quoted } from "../writing/quoting";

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
    { newline: call.newline, expands: false, letterOf: () => "s" },
    { takes: ["left"], isMet: () => true },
  );
  return rewrite && { title: titled(TITLE, rewrite.changes), keepsBytes: false, edits: rewrite.edits };
}

function mayHoldBackslash(field: Field): boolean {
  return holdsKnownBackslash(field) || leavesOf(field.text).some(isOpen);
}

/** A Windows path, short of the `\n` that ends its line. */
const WINDOWS_PATH = /\b[A-Za-z]:\\\S*?(?=(?:\\n)?(?:\s|$))/g;

/** In a format, only the backslashes of a path are plainly not meant as escapes. */
function inPathsOfFormat(call: Call): Edit[] {
  const word = formatWordOf(call);
  const [chunk, ...more] = (word && chunksOf(word, "unquoted", call.place)) ?? [];
  if (!word || chunk?.kind !== "text" || more.length > 0 || word.text.endsWith("\r")) return [];
  const doubled = chunk.text.replace(WINDOWS_PATH, (path) => path.replace(/\\{1,2}/g, "\\\\"));
  return doubled === chunk.text ? [] : [replace(word, call.place.write(quoted(doubled)))];
}

export const keepBackslashes: SiteFixer = {
  kind: "site",
  id: "keep-backslashes",
  action: "Print backslashes as they are",
  answers: ["echo-mangles-data", "echo-not-portable", "unsafe-terminal-output"],
  propose(evaluation, site, findings) {
    const call = printfCallOf(evaluation, site);
    if (!call) return inEcho(evaluation, site, findings.length > 0);
    const plain = retyped(call, "b", "s", (fields) => fields.some(mayHoldBackslash));
    const edits = plain.length > 0 ? plain : inPathsOfFormat(call);
    const answersNothing = retyped(call, "b", "s", (fields) => fields.some(holdsKnownBackslash)).length > 0;
    return trialsOf(call, edits) && { title: TITLE, keepsBytes: false, edits, answersNothing };
  },
};
