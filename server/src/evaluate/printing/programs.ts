import { gap } from "../../bytes/text";
import type { Field } from "../field";
import { echoWith } from "./echo";
import { flatten, GAP_MARK } from "./flat";
import type { Printed, Printer } from "./printed";
import { printfWith } from "./printf";

function unmodelled(name: string): Printed {
  return { output: gap(name), status: "unknown", events: [], complains: true };
}

function spelled(args: readonly Field[]): string {
  return args.map(({ text }) => flatten(text).chars).join(" ");
}

// A zsh value can hold a NUL, at which a program's argument ends.

/** `/bin/echo`. */
export const echoProgram: Printer = (args, context) => {
  const { echo, echoUnmodelled, echoNeedsKnownArguments } = context.dialect.printing.programs;
  const all = spelled(args);
  const mayBeLongOption = args.length === 1 && all.startsWith("-") && all.includes(GAP_MARK);
  if (all.includes("\0") || echoUnmodelled.test(all) || mayBeLongOption) return unmodelled("echo");
  return echoNeedsKnownArguments && all.includes(GAP_MARK) ? unmodelled("echo") : echoWith(echo, args, context);
};

/** `/usr/bin/printf`. */
export const printfProgram: Printer = (args, context) =>
  spelled(args).includes("\0")
    ? unmodelled("printf")
    : printfWith(context.dialect.printing.programs.printf, args, context);
