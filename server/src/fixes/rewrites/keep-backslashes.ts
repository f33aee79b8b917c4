import type { Evaluation } from "../../evaluate/interpreter";
import type { Field } from "../../bytes/field";
import type { Finding } from "../../rules/finding";
import type { Site } from "../../syntax/tree";
import { type EchoCall, echoCallOf } from "../echo/call";
import { isColour, isColourField, meaningOf, mixesMeanings, typesColour, UNCLEAR } from "../echo/meaning";
import { messageOf, operandsOf } from "../echo/message";
import { isSettled } from "../proof/certainty";
import { refuse } from "../refusal";
import { intentOf, isDisputed, rewriteEcho } from "../echo/rewrite";
import { replace } from "../edits";
import type { Edit } from "../fix";
import type { Proposal, SiteFixer } from "../fixer";
import { type EditedCommand, formatWordOf, printfCallOf, retyped, trialsOf } from "../writing/call";
import { eventsOf, holdsKnownBackslash, isOpen, leavesOf, valuesOf } from "../proof/runs";
import { excerpt, listed, titled } from "../titles";
import { type Chunk, chunksOf, isInteger, type ValueChunk, valuesIn } from "../writing/chunks";
import { quoted } from "../writing/quoting";

const TITLE = "Print backslashes as they are";

/** What an echo is given that may hold a backslash, short of colour codes. */
function dataOf(call: EchoCall, message: readonly Chunk[]): ValueChunk[] {
  const mayHoldOne = (value: ValueChunk): boolean =>
    valuesOf(call.runs, value.word, value.part).backslash || !isSettled(call, value);
  return valuesIn(message).filter((value) => !isInteger(value.part) && !isColour(call, value) && mayHoldOne(value));
}

function inEcho(evaluation: Evaluation, site: Site, findings: readonly Finding[]): Proposal | undefined {
  const call = echoCallOf(evaluation, site);
  if (!call) return undefined;
  const isExpanded = [...eventsOf(call.runs, "escape"), ...eventsOf(call.runs, "cut")].some(
    ({ context }) => context === "echo",
  );
  // Where only some targets expand a gap, echo-to-printf already prints it as it is.
  const mayBeExpanded =
    eventsOf(call.runs, "gap-unescaped").length > 0 && (call.flag === "e" || call.leaving.length === 0);
  if (findings.length === 0 && !isExpanded && !mayBeExpanded) return undefined;

  const message = messageOf(operandsOf(call));
  const typed = message.map((chunk) => (chunk.kind === "text" ? chunk.text : " ")).join("");
  const data = dataOf(call, message);
  const meaning = meaningOf(call);
  // Where colour codes are data too, as in a prompt that is written to a file, all is printed as it is.
  const isColoured =
    (typesColour(call) || valuesIn(message).some((value) => isColour(call, value))) &&
    !(meaning === "unclear" && isDisputed(call));
  const isMangled = findings.some(({ rule }) => rule === "echo-mangles-data");
  const expands = meaning !== "unclear" && (isColoured || (isMangled && meaning === "escapes" && data.length > 0));
  if (expands && data.length === 0)
    refuse("its backslashes are colour codes and other escapes, which are meant to work");
  const rewrite = rewriteEcho(
    call,
    {
      newline: call.newline,
      expands,
      respells: (isColoured || expands) && intentOf(call).respells === true,
      keepsColours: isColoured,
      // In a format, `\\n` shows that the backslash is meant.
      needsFormat:
        isColoured || (meaning !== "backslashes" && /\\[nt]/.test(typed) && !site.source.text.includes("\r")),
      letterOf: (value) => (isColoured && isColour(call, value) ? "b" : "s"),
    },
    { takes: ["left", "reread", "expanded"], isMet: () => true },
  );
  const action = expands ? `Print backslashes in ${listed(data.map(({ part }) => excerpt(part)))} as they are` : TITLE;
  const changes = [...(isColoured ? ["the colours stay"] : []), ...rewrite.changes];
  const unclear = isMangled && mixesMeanings(call) ? UNCLEAR : rewrite.unclear;
  return { title: titled(action, changes), keepsBytes: false, edits: rewrite.edits, unclear };
}

function mayHoldBackslash(field: Field): boolean {
  return holdsKnownBackslash(field) || leavesOf(field.text).some(isOpen);
}

/** A Windows path, short of the `\n` that ends its line. */
const WINDOWS_PATH = /\b[A-Za-z]:\\\S*?(?=(?:\\n)?(?:\s|$))/g;

/** In a format, only the backslashes of a path are plainly not meant as escapes. */
function inPathsOfFormat(call: EditedCommand): Edit[] {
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
    if (!call) return inEcho(evaluation, site, findings);
    const plain = retyped(
      call,
      "b",
      "s",
      (fields) => fields.some(mayHoldBackslash) && !fields.some((field) => isColourField(call, field)),
    );
    const edits = plain.length > 0 ? plain : inPathsOfFormat(call);
    const answersNothing = retyped(call, "b", "s", (fields) => fields.some(holdsKnownBackslash)).some(({ start }) =>
      edits.some((edit) => edit.start === start),
    );
    return trialsOf(call, edits) && { title: TITLE, keepsBytes: false, edits, answersNothing };
  },
};
