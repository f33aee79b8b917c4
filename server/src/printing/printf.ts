import { bytesOf, gap, knownPrefix, slice, type Text, withCaveat } from "../bytes/text";
import type { PrintfFacts } from "../dialects/printing/facts";
import type { Field, Status } from "../bytes/field";
import { assuming, gapFrom, mayHold, note, transformed } from "./draft";
import { printFormatted } from "./formatted";
import type { Job } from "./job";
import type { PrintContext, Printed, Printer } from "./printed";

interface Options {
  /** How many arguments they take up. */
  readonly count: number;
  readonly variable: Text | undefined;
  /** `--` was given. */
  readonly ended: boolean;
}

const USAGE_STATUS = 2;

function readOptions({ facts, log }: Job, args: readonly Field[]): Options {
  let variable: Text | undefined;
  for (let count = 0; ;) {
    const field = args[count];
    const prefix = field && !field.spread ? knownPrefix(field.text) : "";
    if (!field || !prefix.startsWith("-")) return { count, variable, ended: false };
    const word = bytesOf(field.text);
    const name = args[count + 1];
    if (word === "--") {
      note(log, { kind: "option", field });
      return { count: count + 1, variable, ended: true };
    }
    const isApart = word === "-v" && name !== undefined && !name.spread;
    const isAttached = facts.attachesName === true && prefix.length > 2 && prefix.startsWith("-v");
    if (!facts.assigns || !(isApart || isAttached)) return { count, variable, ended: false };
    note(log, { kind: "option", field });
    variable = isApart ? name.text : slice(field.text, 2);
    count += isApart ? 2 : 1;
  }
}

function refused({ log }: Job, status: Status): Printed {
  return { output: [], status, events: log.events, complains: true };
}

function unmodelled({ facts, log }: Job, { text }: Field): Printed {
  const mayAssign = facts.assigns && /^-(v|$)/.test(knownPrefix(text));
  const doubt = mayAssign ? "printf may take this argument for -v" : undefined;
  return { output: [gapFrom(text, "printf")], status: "unknown", events: log.events, complains: true, doubt };
}

/** printf where the format starts with a dash, unless this shell takes it as any other format. */
function dashed(job: Job, format: Field): Printed | undefined {
  const { badOption, dashedFormat } = job.facts;
  const prefix = knownPrefix(format.text);
  // A gap could complete `--`, `-v` or a long option.
  const isUndecided = bytesOf(format.text) === undefined && /^-(v|-[a-z]*)?$/.test(prefix);
  if (isUndecided) return unmodelled(job, format);
  if (dashedFormat?.test(prefix)) return undefined;
  if (!badOption?.test(prefix)) return unmodelled(job, format);
  note(job.log, { kind: "bad-format", typed: format.text, why: "option" });
  return refused(job, USAGE_STATUS);
}

/** The format's text, with the assumption that a gap at its start does not make it an option. */
function assumedNoOption(job: Job, { text }: Field, mayAssign: boolean): Text {
  const [first, ...rest] = text;
  if (first?.kind !== "gap") return text;
  const next = rest.findIndex((piece) => piece.kind === "known");
  const start = next < 0 ? text : text.slice(0, next + 1);
  const dashFollows = knownPrefix(text.slice(start.length)).startsWith("-");
  if (!dashFollows && !mayHold(start, /-/)) return text;
  job.unsure = true;
  const subject = start.length === 1 && !dashFollows ? first.name : "the format";
  const caveat = `${subject} does not start with -`;
  // As -v it would change a variable, so that the rest of the script rests on this too.
  return [mayAssign ? withCaveat(transformed(first), caveat) : assuming(first, caveat), ...rest];
}

/** The builtin or the program, by its facts. */
export function printfWith(facts: PrintfFacts, args: readonly Field[], context: PrintContext): Printed {
  const job: Job = { facts, context, log: { events: [] } };
  const { count, variable, ended } = readOptions(job, args);
  const format = args[count];
  if (!format)
    return facts.badOption ? refused(job, USAGE_STATUS) : { ...refused(job, "unknown"), output: gap("printf") };
  const stopped = !ended && knownPrefix(format.text).startsWith("-") ? dashed(job, format) : undefined;
  if (stopped) return stopped.status === "unknown" ? { ...stopped, variable } : stopped;
  const text = ended ? format.text : assumedNoOption(job, format, facts.assigns && args.length > count + 1);
  return { ...printFormatted(job, format, args.slice(count + 1), text), variable };
}

export const printf: Printer = (args, context) => printfWith(context.dialect.printing.printf, args, context);
