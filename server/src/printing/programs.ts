import { bytesOf, gap } from "../bytes/text";
import type { Field } from "../bytes/field";
import { echoWith } from "./echo";
import { mayVanish } from "./operands";
import type { Printed, Printer } from "./printed";
import { printfWith } from "./printf";

function unmodelled(name: string): Printed {
  return { output: gap(name), status: "unknown", events: [], complains: true };
}

/** A zsh value can hold a NUL, at which a program's argument ends. */
function hasNul(args: readonly Field[]): boolean {
  return args.some(({ text }) => text.some((piece) => piece.kind === "known" && piece.bytes.includes("\0")));
}

/** An argument that is all gaps is left to echo, which assumes that it is no option. */
function mayBeOnly(option: string, args: readonly Field[]): boolean {
  const [only, second] = args.filter((field) => !mayVanish(field));
  if (!only || second) return false;
  const parts = only.text.filter((piece) => piece.kind === "known");
  const whole = bytesOf(only.text);
  return whole === undefined
    ? parts.length > 0 && parts.every(({ bytes }) => option.includes(bytes))
    : whole === option;
}

function mayMatch(corner: RegExp, args: readonly Field[]): boolean {
  const words = args.map(({ text }) => bytesOf(text));
  return words.includes(undefined) || corner.test(words.join(" "));
}

/** `/bin/echo`. */
export const echoProgram: Printer = (args, context) => {
  const { echo, echoLongOptions, echoUnmodelled } = context.dialect.printing.programs;
  if (hasNul(args) || echoLongOptions.some((option) => mayBeOnly(option, args))) return unmodelled("echo");
  return echoUnmodelled && mayMatch(echoUnmodelled, args) ? unmodelled("echo") : echoWith(echo, args, context);
};

/** `/usr/bin/printf`. */
export const printfProgram: Printer = (args, context) =>
  hasNul(args) ? unmodelled("printf") : printfWith(context.dialect.printing.programs.printf, args, context);
