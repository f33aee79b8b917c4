import { encloses, textOf } from "../../bytes/source";
import { gapsOf } from "../../bytes/text";
import { blameIn, shown } from "../evidence/blame";
import { flat, hasByte, slicerOf } from "../evidence/flat";
import { type Formatting, formattingsOf, unfilledIn } from "../evidence/formats";
import { isData } from "../evidence/gaps";
import type { SiteRun } from "../review";
import { firstOf, inEachRun, type Report, type Rule } from "../rule";

/** `printf "$format" "$@"`: the arguments are for conversions that the value is meant to bring. */
function isFormatPassedOn({ format: { field, operands } }: Formatting): boolean {
  if (operands.length === 0) return Boolean(field.spread) && textOf(field.word).includes("@");
  const hasOwnConversion = field.text.some((piece) => !piece.via && hasByte([piece], "%"));
  return !hasOwnConversion || operands.some(({ spread, word }) => spread && textOf(word).includes("@"));
}

function percentInValue(formatting: Formatting, siteRun: SiteRun): Report | undefined {
  const { format, conversions, fault } = formatting;
  if (isFormatPassedOn(formatting)) return undefined;
  const invalid = fault && fault.why !== "option" ? [fault] : [];
  const suspects = unfilledIn(formatting).length > 0 ? [...conversions, ...invalid] : invalid;
  const typed = suspects.find(
    ({ typed: [percent] }) => percent?.via && !(percent.origin && encloses(format.field.word, percent.origin)),
  )?.typed;
  if (!typed) return undefined;
  const { output } = siteRun.run;
  return {
    ...blameIn(format.field.word, typed, siteRun.run.call),
    message: (who) =>
      `This value puts ${shown(typed)} in the format, so ${who("print")} ${shown(output)}. Pass it as an argument for %s.`,
  };
}

function gapInFormat(formatting: Formatting, { run }: SiteRun): Report | undefined {
  const format = formatting.format.field;
  if (isFormatPassedOn(formatting)) return undefined;
  const bytes = flat(format.text);
  const cut = slicerOf(format.text);
  for (const { index } of bytes.matchAll(/\u0100/g)) {
    // A gap that completes a conversion or an escape is part of the format: `%-${width}s`, `\x$hex`, `\033[${n}m`.
    if (
      /(%[-+ #\d.\u0100]*|\\[0xuU]?|(033|\\[eE]|x1[bB])\[[\d;\u0100]*)$/.test(
        bytes.slice(Math.max(index - 24, 0), index),
      )
    )
      continue;
    const [gap] = gapsOf(cut(index, index + 1));
    if (!gap || !isData(gap)) continue;
    return {
      ...blameIn(format.word, [gap], run.call),
      doubtful: true,
      message: (who) =>
        `${who("read")} any % or backslash in ${shown([gap])} as part of the format. Pass it as an argument for %s.`,
    };
  }
  return undefined;
}

function check(siteRun: SiteRun): Report | undefined {
  const formattings = formattingsOf(siteRun.run);
  return (
    firstOf(formattings, (formatting) => percentInValue(formatting, siteRun)) ??
    firstOf(formattings, (formatting) => gapInFormat(formatting, siteRun))
  );
}

export const printfDataInFormat = {
  id: "printf-data-in-format",
  summary: "A value in a printf format holds %, or may.",
  level: "warning",
  preset: "default",
  shellcheck: [2059],
  check: inEachRun(["printf"], check),
} as const satisfies Rule;
