import { bytesOf, gap, knownPrefix } from "../bytes/text";
import type { Field } from "../bytes/field";
import { type Log, mayHold, note } from "./draft";
import { printFormatted } from "./formatted";
import { joinOperands } from "./operands";
import type { Printed, Printer } from "./printed";

interface Options {
  count: number;
  letters: string;
  /** The first operand could have been an option. */
  open: boolean;
  descriptor?: number;
  format?: Field | undefined;
}

const OPTION = /^-(?:([a-zA-Z]*?)u(\d?)|([a-zA-Z]+))$/;

/** `undefined`: there is an option that cannot be read. */
function readOptions(args: readonly Field[]): Options | undefined {
  const options: Options = { count: 0, letters: "", open: false };
  for (let field = args[0]; field; field = args[options.count]) {
    const prefix = knownPrefix(field.text);
    const word = bytesOf(field.text);
    if (!prefix.startsWith("-")) return { ...options, open: prefix === "" && mayHold(field.text, /-/) };
    options.count++;
    if (word === "-" || word === "--") break;
    const match = OPTION.exec(word ?? "");
    if (!match) return undefined;
    const [, beforeDescriptor, attached, flags] = match;
    options.letters += beforeDescriptor ?? flags ?? "";
    if (attached !== undefined) {
      const descriptor = attached || (bytesOf(args[options.count++]?.text ?? []) ?? "");
      if (!/^[1-9]$/.test(descriptor)) return undefined;
      options.descriptor = Number(descriptor);
    } else if (word === "-f") {
      options.format = args[options.count++];
      if (!options.format) return undefined;
    }
  }
  return options;
}

function unmodelled(isHarmless: boolean, descriptor?: number): Printed {
  const doubt = isHarmless ? undefined : "this option of print is not modelled";
  return { output: gap("print"), status: "unknown", events: [], complains: true, descriptor, doubt };
}

function allAmong(letters: string, allowed: string): boolean {
  return letters.split("").every((letter) => allowed.includes(letter));
}

function terminatorOf(letters: string): string {
  if (letters.includes("n")) return "";
  return letters.includes("N") ? "\0" : "\n";
}

function separatorOf(letters: string): string {
  if (letters.includes("l")) return "\n";
  return letters.includes("N") ? "\0" : " ";
}

export const print: Printer = (args, context) => {
  const { printing } = context.dialect;
  const facts = printing.print;
  const options = readOptions(args);
  if (!facts || !options) return unmodelled(false);
  const { count, letters, open, descriptor, format } = options;
  const operands = args.slice(count);
  const log: Log = { events: [] };
  for (const field of args.slice(0, count)) if (field !== format) note(log, { kind: "option", field });
  if (format) {
    if (letters !== "f" || open) return unmodelled(false);
    return { ...printFormatted({ facts: printing.printf, context, log }, format, operands), descriptor };
  }
  if (!allAmong(letters, facts.flags)) return unmodelled(allAmong(letters, facts.flags + facts.harmless), descriptor);
  const escapes = !letters.includes("r");
  const terminator = terminatorOf(letters);
  log.events.push({ kind: "mode", escapes, newline: terminator === "\n", operands });
  const { output, stop } = joinOperands(operands, {
    separator: separatorOf(letters),
    terminator,
    reading: escapes ? { rules: facts.escapes, context: "echo", locale: context.locale, log } : undefined,
    cutKeepsSeparator: printing.echo.cutKeepsSeparator,
    assumedOfFirst: open ? "does not start with -" : undefined,
    name: context.name,
  });
  const status = open || stop === "lost" ? "unknown" : 0;
  return { output, status, events: log.events, complains: log.complains, descriptor };
};
