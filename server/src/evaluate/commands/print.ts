import type { Field, Status } from "../../bytes/field";
import { type Joining, joinTexts } from "../../bytes/join";
import { labelOf, type Span } from "../../bytes/source";
import { bytesOf, gap, knownLength, slice, type Text } from "../../bytes/text";
import type { Dialect } from "../../dialects/dialect";
import type { Printed, Printer } from "../../printing/printed";
import type { Simple, Word } from "../../syntax/tree";
import { doubt, doubtCharacters, mayFail } from "../machine/doubts";
import { charge, hasQuirk, type Machine } from "../machine/machine";
import { PRINT_OPTIONS, printContext } from "../machine/print-context";
import { emit, recordRun } from "../machine/recording";
import type { Destination } from "../state/destination";
import { type Effects, note } from "../state/effects";
import type { Invocation } from "../state/invocation";
import { joinStatuses } from "../state/join";
import { optionOf, setOption, type State } from "../state/state";
import { descriptorOf, destinationOf, mayComplain, mayComplainOfWrite, write } from "../state/streams";
import { localeOf, NAME } from "../state/variables";
import { fieldsOf, hasChoice, overWordChoices } from "../words/fields";
import { assignTarget, forgetTargets } from "../words/target";
import { noteName } from "./options";

function joinPrinted(a: Printed, b: Printed, joining: Joining): Printed {
  const sameTarget =
    a.descriptor === b.descriptor && (a.variable && bytesOf(a.variable)) === (b.variable && bytesOf(b.variable));
  return {
    variable: a.variable,
    descriptor: a.descriptor,
    output: sameTarget ? joinTexts(a.output, b.output, joining) : gap(joining.name),
    status: joinStatuses(a.status, b.status),
    events: a.events.concat(b.events),
    complains: a.complains ?? b.complains,
    doubt: sameTarget ? (a.doubt ?? b.doubt) : "where the output goes is not known",
  };
}

/** Tries both settings of an option that may be on or off. */
function printWith(
  printer: Printer,
  args: readonly Field[],
  dialect: Dialect,
  state: State,
  name: Span,
  exported: boolean,
): Printed {
  const unknown = PRINT_OPTIONS.find((option) => optionOf(state, option) === undefined);
  if (!unknown) {
    const context = printContext({ dialect, state }, name);
    return printer(args, exported ? { ...context, locale: localeOf(state, true) } : context);
  }
  const [on, off] = [true, false].map((setting) => {
    const chosen = { ...state };
    setOption(chosen, unknown, setting);
    return printWith(printer, args, dialect, chosen, name, exported);
  }) as [Printed, Printed];
  return joinPrinted(on, off, { name: `depends on ${unknown}`, fork: {} });
}

/** A variable ends at its first NUL, in every shell but zsh. */
function storable(m: Machine, text: Text, call: Invocation): Text {
  if (m.dialect.language.nul === "kept") return text;
  const index = text.findIndex((piece) => piece.kind === "known" && piece.bytes.includes("\0"));
  const piece = text[index];
  if (piece?.kind !== "known") return text;
  emit(m, { kind: "nul-dropped", at: piece.origin ?? call.node, by: "variable", cut: true });
  return [...text.slice(0, index), ...slice([piece], 0, piece.bytes.indexOf("\0"))];
}

/** Where error messages go to the same place, buffering decides between which bytes they land. */
function asWritten({ state }: Machine, call: Invocation, { output, descriptor = 1, status, complains }: Printed): Text {
  if (status === 0 && !complains) return output;
  const [target, errors] = [descriptorOf(state, descriptor), descriptorOf(state, 2)];
  const shared = errors.kind === "output" && target.kind === "output" && errors.stream === target.stream;
  return shared || errors.kind === "unknown" ? gap(labelOf(call.node)) : output;
}

function deliver(
  m: Machine,
  call: Invocation,
  printed: Printed,
): { readonly destination: Destination; readonly status: Status } {
  const { output, variable, descriptor = 1, status } = printed;
  if (!variable)
    return {
      destination: destinationOf(m.state, descriptor),
      status: write(m.state, descriptor, asWritten(m, call, printed)) ? status : "unknown",
    };
  // After an error, shells differ on what the variable holds. bash 3.2 may leave it alone if there is no output.
  const certain = status === 0 && (output.length > 0 || !hasQuirk(m, "old-faults"));
  const assigned = assignTarget(m, variable, certain ? storable(m, output, call) : gap(labelOf(call.node)), call.node);
  return { destination: { kind: "variable", name: bytesOf(variable) ?? "?" }, status: assigned ? status : "unknown" };
}

export function runPrinter(m: Machine, call: Invocation, printer: Printer, provider: "builtin" | "program"): Status {
  const print = (args: readonly Field[]): Printed =>
    printWith(printer, args, m.dialect, m.state, call.nameWord, provider === "program");
  const printed = call.words.some(hasChoice)
    ? overWordChoices(call.words, (words) => print(fieldsOf(m, words).slice(call.skipped)), joinPrinted)
    : print(call.args);
  charge(m, knownLength(printed.output) + printed.output.length * 4);
  if (printed.complains) mayComplain(m.state);
  // An error in a number may end the shell before anything has been written.
  if (printed.doubt !== undefined && m.dialect.printing.printf.numbers.syntax === "arithmetic") mayFail(m, call.node);
  const { destination, status } = deliver(m, call, printed);
  if (status !== 0) (printed.status === 0 && destination.kind === "file" ? mayComplainOfWrite : mayComplain)(m.state);
  if (printed.status === "unknown") for (const { text } of call.args) doubtCharacters(m, text, call.node);
  if (printed.doubt !== undefined) {
    doubt(m, call.node, printed.doubt);
    forgetTargets(
      m,
      call.args.filter(({ text }) => NAME.test(bytesOf(text)?.replace(/\W.*/s, "") ?? "")),
    );
  }
  const { pending } = call;
  if (pending) {
    const events = m.control.events.length === 0 ? printed.events : [...m.control.events, ...printed.events];
    recordRun(m, pending.site, {
      output: printed.output,
      status: printed.status,
      provider,
      fields: call.args,
      events,
      destination,
      entry: pending.entry,
    });
    pending.recorded = true;
  }
  return status;
}

export function notePrintf(effects: Effects, command: Simple, _: string, args: readonly Word[]): void {
  const joined = /^-v(\w+)$/.exec(args[0]?.plain ?? "")?.[1];
  if (joined !== undefined) note(effects, joined, command, "other");
  if (args[0]?.plain === "-v" && args[1]) noteName(effects, args[1]);
}
