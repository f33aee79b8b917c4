import { bytesOf, knownPrefix } from "../bytes/text";
import type { EchoFacts } from "../dialects/printing/facts";
import type { Field } from "../bytes/field";
import { type Log, mayHold, note } from "./draft";
import { flatten, GAP_MARK } from "./flat";
import { joinOperands } from "./operands";
import type { PrintContext, Printed, Printer } from "./printed";

interface Options {
  /** How many arguments they take up. */
  readonly count: number;
  readonly letters: string;
  /** The argument after them could have been one too. */
  readonly open: boolean;
}

const ANY_ECHO_OPTION = /^-[neE]+$/;
const START_OF_OPTION = /^(-[neE]*)?$/;
const OPTION_WITH_GAPS = new RegExp(`^(${GAP_MARK}+-|-|${GAP_MARK})[neE${GAP_MARK}]*$`);

function optionText({ text }: Field): string | undefined {
  const [first] = text;
  return first?.kind === "known" && first.bytes.startsWith("-") ? bytesOf(text) : undefined;
}

function mayBeOption({ text, spread }: Field): boolean {
  if (bytesOf(text) !== undefined || !mayHold(text, /-/)) return false;
  const [first] = text;
  if (first?.kind === "gap" && first.integer) return false;
  // Splitting can end the first argument anywhere in a gap.
  if (spread) return START_OF_OPTION.test(knownPrefix(text));
  return !text.some((piece) => piece.kind === "gap" && piece.integer) && OPTION_WITH_GAPS.test(flatten(text).chars);
}

function readOptions(args: readonly Field[], facts: EchoFacts): Options {
  let letters = "";
  for (const [count, field] of args.entries()) {
    if (count > 0 && !facts.manyOptions) return { count, letters, open: false };
    const option = optionText(field);
    if (option === "-" && facts.dashEndsOptions) return { count: count + 1, letters, open: false };
    if (option === undefined || !facts.option.test(option)) return { count, letters, open: mayBeOption(field) };
    letters += option;
  }
  return { count: args.length, letters, open: false };
}

function readsEscapes(letters: string, facts: EchoFacts, switched: boolean): boolean {
  const on = letters.lastIndexOf("e");
  const off = letters.lastIndexOf("E");
  if (on < 0 && off < 0) return facts.escapesByDefault !== switched;
  return facts.conflict === "last" ? on > off : on >= 0;
}

/** The builtin or the program, by its facts. */
export function echoWith(facts: EchoFacts, args: readonly Field[], context: PrintContext): Printed {
  const switched = facts.switchedBy !== undefined && context.option(facts.switchedBy);
  const takesOptions = !(switched && facts.switchedBy === "xpg_echo" && context.option("posix"));
  const { count, letters, open } = takesOptions ? readOptions(args, facts) : { count: 0, letters: "", open: false };
  const operands = count === 0 ? args : args.slice(count);
  const log: Log = { events: [] };
  for (const field of args.slice(0, count)) note(log, { kind: "option", field });
  for (const field of operands) {
    if (!ANY_ECHO_OPTION.test(optionText(field) ?? "")) break;
    note(log, { kind: "option-printed", field });
  }
  const escapes = readsEscapes(letters, facts, switched);
  const newline = !letters.includes("n");
  log.events.push({ kind: "mode", escapes, newline, operands });
  const { output, stop } = joinOperands(operands, {
    separator: " ",
    terminator: newline ? "\n" : "",
    reading: escapes ? { rules: facts.escapes, context: "echo", locale: context.locale, log } : undefined,
    cutKeepsSeparator: facts.cutKeepsSeparator,
    assumedOfFirst: open ? "is not an option such as -n" : undefined,
    name: context.name,
  });
  return { output, status: stop === "lost" ? "unknown" : 0, events: log.events, complains: log.complains };
}

export const echo: Printer = (args, context) => echoWith(context.dialect.printing.echo, args, context);
