import { textOf } from "../../bytes/source";
import { bytesOf, type Text } from "../../bytes/text";
import type { Event, Run } from "../../evaluate/interpreter";
import { type Audience, audienceOf, isCaptured } from "../evidence/audience";
import { blameIn, shown, shownAt } from "../evidence/blame";
import { flat, GAP, hasByte, slicerOf } from "../evidence/flat";
import { formattingsOf } from "../evidence/formats";
import { hasOption } from "../evidence/invocations";
import { type EventOf, eventsOf, type SiteRun, type View } from "../review";
import { firstOf, inEachRun, type Report, type Rule } from "../rule";

type Split = EventOf<"split">;

/** Programs that are handed squeezed words on purpose. */
const TAKES_WORDS = /^(xargs|tr|fmt|fold|bc)$/;
const TAKES_FIELDS = /^(cut|[gm]?awk|sed|read|e?grep)$/;
/** Each costs a reading of the whole command. */
const MAX_SPLITS = 32;
const NAMES_A_LIST = /(list|[^su]s|[@*]\]?)\}?$/i;

/** The blanks or separators that the author put in the value, and that splitting takes out. */
function lostBytes({ at, value, fields }: Split): Text | undefined {
  // `echo $(seq 3)` is how numbers are put on one line.
  if (/^(\$\(|`)seq /.test(textOf(at))) return undefined;
  const bytes = flat(value);
  const cut = slicerOf(value);
  // A list that is built with "$list $item" has spare blanks, but never two that were typed together.
  for (const { 0: blanks, index } of bytes.matchAll(/[\t\n]| {2}/g)) {
    const lost = cut(index, index + blanks.length);
    if (lost.length === 1) return lost;
  }
  if (value.length === 1 && bytes.length > 2 && bytes.startsWith(" ") && bytes.endsWith(" ")) return value;
  const words = bytes.split(/[ \t\n]+/).filter((word) => word !== "");
  // A leading blank ends the word before it; any further word comes from a separator in IFS.
  return fields > words.length + Number(/^\s/.test(bytes)) ? value : undefined;
}

function isSqueezedOnPurpose({ at, value }: Split, lost: Text, audience: Audience): boolean {
  const [reader] = audience.readers;
  if (!reader) return isCaptured(audience) || audience.end.kind === "discarded";
  if (isCaptured(audience) && (reader.name.includes(GAP) || NAMES_A_LIST.test(textOf(at)))) return true;
  if (TAKES_WORDS.test(reader.name) || (reader.name === "wc" && hasOption(reader, "w"))) return true;
  if (reader.name === "cut" && hasByte(lost, "\t"))
    return reader.args.some((arg) => arg.startsWith("-d ")) || reader.args.includes(" ");
  if (!hasByte(lost, "\n")) return TAKES_FIELDS.test(reader.name);
  // A space does as well as a newline between the parts of JSON, in a count of bytes, and in an indented list of words.
  if (reader.name === "jq" || (reader.name === "wc" && hasOption(reader, "cm"))) return true;
  return TAKES_FIELDS.test(reader.name) && /\n[ \t]/.test(flat(value)) && !/\S \S/.test(flat(value));
}

/** `printf '%s\n' $list` is the way to print a word on each line; `printf 'Name: %s\n' $name` is not. */
function repeatsFormat(run: Run, split: Split): boolean {
  return formattingsOf(run).some(({ format, conversions }) => {
    if (format.passes < 2 || conversions.length !== format.passes) return false;
    const text = flat(format.field.text).replace(/%[-+ #\d.]{0,24}[a-zA-Z]|\\./g, (part) =>
      part[0] === "%" ? "" : " ",
    );
    const gluesWords = text === "" && /^%[sb]$/.test(flat(format.field.text));
    const breaksLines = /\S \S/.test(flat(split.value)) && /\n\S/.test(flat(split.value));
    return gluesWords || breaksLines || (/[A-Za-z]{2}/.test(text) && !NAMES_A_LIST.test(textOf(split.at)));
  });
}

function splitReport({ site, run }: SiteRun, split: Split, view: View): Report | undefined {
  const { at, value, fields } = split;
  const lost = site.kind === "printf" ? (repeatsFormat(run, split) ? value : undefined) : lostBytes(split);
  if (!lost || (site.kind === "printf" && fields < 2)) return undefined;
  if (isSqueezedOnPurpose(split, lost, audienceOf(run.destination, view))) return undefined;
  const place = flat(value).indexOf(flat(lost));
  const result = bytesOf(value) === undefined ? "into words" : `and the output is ${shownAt(run.output, place)}`;
  return {
    ...blameIn(at, lost, run.call),
    span: at,
    message: (who) => `Without quotes, ${who("split")} ${shownAt(value, place)} ${result}.`,
  };
}

/** `echo *` and `echo $dir/*.log` list files on purpose; a star in a sentence does not. */
function isStrayStar({ at, pattern, expanded }: EventOf<"glob">, { fields }: Run): boolean {
  const bytes = flat(pattern);
  if (!bytes.includes("*")) return false;
  if (expanded) return /^(\/?\*+|\*\/\d*)$/.test(bytes) || (!bytes.includes("/") && !/files|glob/i.test(textOf(at)));
  const isInside = fields[0]?.word.start !== at.start && fields.at(-1)?.word.start !== at.start;
  return /^\*{3,}$/.test(bytes) || (bytes === "*" && isInside);
}

function globReport({ site, run }: SiteRun, view: View): Report | undefined {
  const glob = eventsOf(run, "glob").find((event) => isStrayStar(event, run));
  if (!glob) return undefined;
  const isListing = site.kind === "printf" || isCaptured(audienceOf(run.destination, view));
  if (isListing && !eventsOf(run, "split").some(({ fields }) => fields > 1)) return undefined;
  return {
    ...blameIn(glob.at, glob.pattern, run.call),
    span: glob.at,
    message: (who) =>
      `Without quotes, ${who("replace")} ${shown(glob.pattern)} with the names of the files that match.`,
  };
}

const isUnquoted = ({ kind }: Event): boolean => kind === "split" || kind === "glob";

function check(siteRun: SiteRun, view: View): Report | undefined {
  if (!siteRun.run.events.some(isUnquoted)) return undefined;
  return (
    firstOf(eventsOf(siteRun.run, "split").slice(0, MAX_SPLITS), (split) => splitReport(siteRun, split, view)) ??
    globReport(siteRun, view)
  );
}

export const unquotedChangesOutput = {
  id: "unquoted-changes-output",
  summary: "Splitting or globbing alters a known value on its way out.",
  level: "warning",
  preset: "default",
  shellcheck: [2086, 2046],
  yieldsTo: ["printf-argument-count", "printf-bad-format", "printf-bad-number"],
  check: inEachRun(["echo", "printf", "print"], check),
} as const satisfies Rule;
