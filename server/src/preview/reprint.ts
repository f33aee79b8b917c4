import { joinTexts, overChoices } from "../bytes/join";
import { knownLength, type Text } from "../bytes/text";
import type { Dialect } from "../dialects/dialect";
import { optionOf, printContext, type Run } from "../evaluate/interpreter";
import { echo } from "../printing/echo";
import { print } from "../printing/print";
import type { PrintContext, Printer } from "../printing/printed";
import { printf } from "../printing/printf";
import type { CommandSite } from "../syntax/tree";
import { keyOf } from "./outcome";

/** Past this, in bytes of arguments and output, eight more printings would make a hover lag. */
const MAX_SIZE = 16_384;

const PRINTERS: Readonly<Record<CommandSite["kind"], Printer>> = { echo, printf, print };

function printed({ kind, name }: CommandSite, { fields, entry }: Run, from: Dialect, dialect: Dialect): Text {
  // An option that the script changed stays changed; the others start as they do in that shell.
  const option: PrintContext["option"] = (option) => {
    const on = optionOf(entry, option) === true;
    return on === from.language.options.includes(option) ? dialect.language.options.includes(option) : on;
  };
  const context: PrintContext = { ...printContext({ dialect, state: entry }, name), option };
  const run = (texts: readonly Text[]): Text =>
    PRINTERS[kind](
      fields.map((field, at) => ({ ...field, text: texts[at] ?? field.text })),
      context,
    ).output;
  return overChoices(
    fields.map(({ text }) => text),
    run,
    joinTexts,
  );
}

/** What other shells print for a run's arguments; nothing, unless the arguments alone account for the run's output. */
export function reprinted(site: CommandSite, run: Run, from: Dialect, others: readonly Dialect[]): Text[] {
  const size = run.fields.reduce((sum, { text }) => sum + text.length + knownLength(text), knownLength(run.output));
  if (size > MAX_SIZE || run.provider !== "builtin" || keyOf(printed(site, run, from, from)) !== keyOf(run.output))
    return [];
  return others.map((dialect) => printed(site, run, from, dialect));
}
