import { gapsOf } from "../../bytes/text";
import type { Run } from "../../evaluate/interpreter";
import { counted } from "../../preview/explanation";
import { asTyped, blameIn, calledFrom, shown } from "../evidence/blame";
import { flat } from "../evidence/flat";
import { type Formatting, formattingsOf, unfilledIn } from "../evidence/formats";
import { isData } from "../evidence/gaps";
import { eventsOf, type SiteRun } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

function splitNote(run: Run): string {
  const split = eventsOf(run, "split").find(({ fields }) => fields > 1);
  return split ? ` Without quotes, ${asTyped(split.at)} gives ${counted(split.fields, "argument")}.` : "";
}

function ignored({ format }: Formatting, { run }: SiteRun): Report | undefined {
  const [first] = format.unused;
  if (!first) return undefined;
  return {
    span: first.word,
    related: calledFrom(run.call),
    message: (who) => `The format has no conversion, so ${who("ignore")} ${shown(first.text)}.${splitNote(run)}`,
  };
}

function unfilled(formatting: Formatting, siteRun: SiteRun, isOneOfSeveral: boolean): Report | undefined {
  const { site, run } = siteRun;
  const { field, operands } = formatting.format;
  const [missing] = unfilledIn(formatting);
  if (!missing) return undefined;
  // `printf '%s\n' "${list[@]}"` with an empty list lacks nothing.
  // Nor does a last argument that is empty in only some alternatives.
  const lastWord = site.command.kind === "simple" ? site.command.words.at(-1) : undefined;
  const hasVanished = lastWord?.start !== (operands.at(-1) ?? field).word.start;
  if (hasVanished && (operands.length === 0 || isOneOfSeveral)) return undefined;
  return {
    ...blameIn(field.word, missing.typed, run.call),
    message: (who) =>
      `No argument is left for ${shown(missing.typed)}, so ${who("print")} ${shown(run.output)}.${splitNote(run)}`,
  };
}

function check(siteRun: SiteRun): Report | undefined {
  const formattings = formattingsOf(siteRun.run);
  const reports = formattings.map((formatting) => {
    // A shell without -v takes it for the format, which printf-not-portable reports.
    if (flat(formatting.format.field.text) === "-v") return undefined;
    // A gap in the format may hold conversions of its own.
    if (formatting.fault || gapsOf(formatting.format.field.text).some(isData)) return undefined;
    return ignored(formatting, siteRun) ?? unfilled(formatting, siteRun, formattings.length > 1);
  });
  // A format that a branch has picked may be meant for another call than this.
  const isPicked = new Set(formattings.map(({ format }) => flat(format.field.text).replace(/[^%]/g, ""))).size > 1;
  return isPicked && reports.includes(undefined) ? undefined : reports.find(Boolean);
}

export const printfArgumentCount = {
  id: "printf-argument-count",
  summary: "After splitting, the arguments of printf do not fill the format, or are ignored.",
  level: "warning",
  preset: "default",
  shellcheck: [2182, 2183],
  yieldsTo: ["printf-data-in-format", "printf-bad-format", "printf-not-portable"],
  check: inEachRun(["printf"], check),
} as const satisfies Rule;
