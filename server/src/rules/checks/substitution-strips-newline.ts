import { encloses, textOf } from "../../bytes/source";
import { counted } from "../../preview/explanation";
import { shownAt } from "../evidence/blame";
import { flat, slicerOf } from "../evidence/flat";
import type { Outline } from "../evidence/outline";
import type { EventOf, View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

type Stripping = EventOf<"newlines-stripped">;

const HOLDS_NEWLINE = /^(IFS|_*(nl|newline|new_line|lf|crlf|eol)_*)$/i;

/** The newlines that the substitution's own code spells out: not echo's, and not a value's. */
function writtenNewlines({ at, before, count }: Stripping): number {
  const { length } = flat(before);
  const stripped = slicerOf(before)(length - count, length);
  if (stripped.some(({ via }) => via)) return 0;
  // The newline that ends a format is how a line ends, as echo's is.
  if (count === 1 && stripped.some(({ origin }) => origin && !encloses(at, origin))) return 0;
  return flat(stripped.filter(({ origin }) => origin && !/^(terminator|computed)$/.test(origin.made))).length;
}

/** Whether a blank line was typed at the end. One that an empty value leaves, or that pads both ends, was not. */
function endsInBlankLine({ at, before, count }: Stripping): boolean {
  const chars = flat(before);
  if (chars.startsWith("\n") && chars.length > count && textOf(at).includes("<<")) return false;
  const stripped = slicerOf(before)(chars.length - count, chars.length);
  return stripped.some(({ origin }, index) => {
    const next = stripped[index + 1]?.origin;
    const between = origin && next && origin.source.text.slice(origin.end, next.start);
    return flat(stripped.slice(index, index + 1)).length > 1 || (between !== undefined && !/[$%`]/.test(between));
  });
}

function wasMeantToStay(event: Stripping, outline: Outline): boolean {
  const { at, before, count } = event;
  // Those of a file were written for the file.
  if (/^(?:\$\(|`)\s*(?:cat\s+[^<\s]|<[^<])/.test(textOf(at))) return false;
  const written = writtenNewlines(event);
  // A function that prints an empty value ends its line as it always does.
  const isSpelled = before.every(({ origin }) => origin && encloses(at, origin));
  const isBlank = isSpelled && /^[ \t\r\n]*$/.test(flat(before)) && !/[$`]/.test(textOf(at).slice(1, -1));
  if (written === 0 && !isBlank) return false;
  const ancestors = outline.ancestorsOf(at);
  const holder = ancestors.find(({ kind }) => kind !== "word" && kind !== "double");
  const assignment = holder?.kind === "assignment" ? holder : undefined;
  if (assignment && (HOLDS_NEWLINE.test(assignment.name) || /^(\$\(|`)echo[)`]$/.test(textOf(at)))) return true;
  // Punctuation straight after it continues the line.
  if (!isBlank && /^[),.]/.test(at.source.text.charAt(at.end)) && ancestors[0]?.kind === "double") return false;
  // Splitting would drop them anyway.
  if (written === 0 || (!assignment && ancestors[0]?.kind !== "double")) return false;
  if (isBlank && at.body[0]?.kind === "simple") return true;
  if (count > 1) return endsInBlankLine(event);
  // One final newline is how any line ends, unless lines are being gathered.
  if (at.body.length !== 1 || at.body[0]?.kind !== "simple") return false;
  if (/^(\$\(|[A-Za-z])/.test(at.source.text.slice(at.end, at.end + 2))) return true;
  if (!assignment) return false;
  const head = at.source.text.slice(assignment.value.start, Math.min(at.start, assignment.value.start + 200));
  return assignment.append || head.replace(/["${}]/g, "") === assignment.name;
}

function* check(view: View): Iterable<Report> {
  for (const { event, command } of view.happenings("newlines-stripped")) {
    if (!wasMeantToStay(event, view.outline)) continue;
    const { at, before, count } = event;
    const { length } = flat(before);
    const rest = length > count ? shownAt(slicerOf(before)(0, length - count), length) : "nothing";
    yield {
      span: at,
      command,
      message: (who) =>
        `${who("remove")} ${counted(count, "newline")} from the end of ${shownAt(before, length)}, which leaves ${rest}.`,
    };
  }
}

export const substitutionStripsNewline = {
  id: "substitution-strips-newline",
  summary: "$(\u2026) removes newlines that were written to be kept.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: inEachShell(check),
} as const satisfies Rule;
