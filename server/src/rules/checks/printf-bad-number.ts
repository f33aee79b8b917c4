import { textOf } from "../../bytes/source";
import { blameField, makerOf, shown } from "../evidence/blame";
import { isRuledOut } from "../evidence/conditions";
import { flat } from "../evidence/flat";
import { type EventOf, eventsOf, type SiteRun, type View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

const PADDED_DATE = /^(\$\(|`) *date [^|]{0,80}\+["']?%[mdHMSjIUVW]["']? *[)`]$/;

function invalid(siteRun: SiteRun, view: View): Report | undefined {
  const { run } = siteRun;
  // A carriage return from the script's own line end is carriage-return's finding.
  const event = eventsOf(run, "bad-number").find(({ field }) => !/^[-\d.]+\r+$/.test(flat(field.text)));
  if (!event || isRuledOut(event.field.text, siteRun, view)) return undefined;
  const { field, letter, why, output } = event;
  // A variable that is empty on one path is, as a rule, tested or set on the way here.
  const isOfEmptiness = /^(?:0x)?$/.test(flat(field.text)) || !field.text.some(({ via }) => via);
  const isOnePath = eventsOf(run, "bad-number").length < eventsOf(run, "format").length;
  if (isOfEmptiness && (isOnePath || (run.reach !== "certain" && textOf(field.word).includes("$")))) return undefined;
  const reason = /^[-+]?0\d+$/.test(flat(field.text))
    ? "is read as octal for its leading zero, and is not valid"
    : `is ${why === "range" ? "out of range" : "not a number"} for %${letter}`;
  return {
    ...blameField(field, run.call),
    message: (who) => `${shown(field.text)} ${reason}: ${who("print")} ${shown(output)}.`,
  };
}

function isOctalOnPurpose({ field: { text }, letter }: EventOf<"octal-number">): boolean {
  const isPrefixed = text.length > 1 && !text[0]?.via && flat(text.slice(0, 1)) === "0";
  const isFileMode = /^0(7[0-7][0-7]|6[0-6][04]|4[04][04])$/.test(flat(text));
  return letter === "o" || isPrefixed || isFileMode;
}

function octal({ run }: SiteRun): Report | undefined {
  const event = eventsOf(run, "octal-number").find(
    (each) => Math.abs(Number(flat(each.field.text))) > 7 && !isOctalOnPurpose(each),
  );
  if (!event) return undefined;
  const { field, output } = event;
  return {
    ...blameField(field, run.call),
    message: (who) => `The leading zero makes ${shown(field.text)} octal, so ${who("print")} ${shown(output)}.`,
  };
}

function paddedDate({ run }: SiteRun, { trace }: View): Report | undefined {
  const field = eventsOf(run, "conversion").find(({ field, letter }) => {
    const [only, more] = field?.text ?? [];
    return /^[diu]$/.test(letter) && only?.kind === "gap" && !more && PADDED_DATE.test(makerOf(only));
  })?.field;
  if (!field || trace.dialect.printing.printf.numbers.syntax !== "c") return undefined;
  return {
    ...blameField(field, run.call),
    message: (who) => `date pads this number with a zero, and ${who("reject")} "08" and "09" as bad octal.`,
  };
}

function check(siteRun: SiteRun, view: View): Report | undefined {
  // `printf %d "$x" >/dev/null` asks whether x is a number.
  if (siteRun.run.destination.kind === "discarded") return undefined;
  return invalid(siteRun, view) ?? octal(siteRun) ?? paddedDate(siteRun, view);
}

export const printfBadNumber = {
  id: "printf-bad-number",
  summary: "A value for printf is not a number, or a leading zero changes it.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  yieldsTo: ["printf-data-in-format", "printf-argument-count"],
  check: inEachRun(["printf"], check),
} as const satisfies Rule;
