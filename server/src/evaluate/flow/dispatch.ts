import type { Field, Status } from "../../bytes/field";
import { labelOf } from "../../bytes/source";
import { gap } from "../../bytes/text";
import { BUILTINS } from "../commands/builtins";
import { runBehindGap, runProgram } from "../commands/program";
import { runTput } from "../commands/terminal";
import { runOpaque, runUnseen } from "../machine/doubts";
import { branch } from "../machine/jumps";
import { hasQuirk, type Machine } from "../machine/machine";
import { emit, recordHappening, recordRun } from "../machine/recording";
import { observe, writtenTo } from "../machine/subshell";
import { definitionsOf } from "../state/functions";
import { bytesOfField, DECLARERS, type Invocation, type Pending } from "../state/invocation";
import { copyState, type Definition } from "../state/state";
import { destinationOf, followStream, mayComplain } from "../state/streams";
import { mayCallNamed } from "../summaries/unseen-calls";
import { runUnmodelled } from "../words/lookup";
import { callFunction } from "./calls";

// From a command's name to the function, builtin or program that it stands for.

const NO_FUNCTION = [undefined];

/** Runs a builtin or a program, as `command` does. */
export function runCommand(m: Machine, call: Invocation): Status {
  if (!m.dialect.language.builtins.has(call.name) || m.world.withoutBuiltins)
    return (call.name === "tput" ? runTput(m, call) : undefined) ?? runProgram(m, call);
  const builtin = BUILTINS.get(call.name);
  // It may object to an argument that is not known.
  if (
    !builtin?.lenient &&
    call.args.some((field) => bytesOfField(field) === undefined && !call.declared.has(field.word))
  )
    mayComplain(m.state);
  return builtin ? builtin.run(m, call) : runUnmodelled(m, call);
}

/** Runs each thing that the name may stand for, from the one at `index` on. */
function runEach(m: Machine, call: Invocation, definitions: readonly (Definition | undefined)[], index: number): void {
  const definition = definitions[index];
  if (index + 1 < definitions.length) {
    branch(
      m,
      () => runEach(m, call, [definition], 0),
      () => runEach(m, call, definitions, index + 1),
    );
  } else if (definition) callFunction(m, definition, call);
  else {
    const status = runCommand(m, call);
    m.state.status = status;
  }
}

/** What a function or an alias named echo prints is seen from outside, so that it is one run whatever that runs. */
function runObserved(
  m: Machine,
  call: Invocation,
  pending: Pending,
  definitions: readonly (Definition | undefined)[],
): void {
  if (pending.provider !== "alias") pending.provider = "function";
  followStream(m.state, 1);
  const observed = observe(m, () => runEach(m, { ...call, pending: undefined }, definitions, 0));
  recordPending(m, pending, call.args, writtenTo(observed, 1));
}

export function runNamed(m: Machine, call: Invocation, fields: readonly Field[]): void {
  const { node, name, pending } = call;
  const definitions = definitionsOf(m.state, name);
  if (definitions || !pending) {
    const runs = definitions ? "function" : m.dialect.language.builtins.has(name) ? "builtin" : "program";
    // Only a site's run keeps its events.
    (pending ? emit : recordHappening)(m, {
      kind: "command",
      at: node,
      fields,
      runs,
      destination: destinationOf(m.state, 1),
      entry: copyState(m.state),
    });
  }
  // zsh reads these as reserved words, which no function hides.
  if (definitions && hasQuirk(m, "declarations-set") && DECLARERS.has(name)) runUnmodelled(m, call);
  if (pending && (definitions ?? pending.provider === "alias"))
    runObserved(m, call, pending, definitions ?? NO_FUNCTION);
  else runEach(m, call, definitions ?? NO_FUNCTION, 0);
}

export function recordPending(
  m: Machine,
  pending: Pending,
  fields: readonly Field[],
  output = gap(labelOf(pending.site)),
): void {
  const { site, entry, provider } = pending;
  recordRun(m, site, {
    output,
    status: m.state.status,
    provider,
    fields,
    events: m.control.events,
    destination: destinationOf(m.state, 1),
    entry,
  });
  pending.recorded = true;
}

/** A name that is a gap may be anything; with a slash, it is a program. */
export function runUnknown(m: Machine, call: Invocation, { text, spread }: Field, fields: readonly Field[]): Status {
  const { node } = call;
  const status = runBehindGap(m, call, fields);
  if (status !== undefined) return status;
  const isPath = !spread && text.some((piece) => piece.kind === "known" && piece.bytes.includes("/"));
  if (isPath) return runOpaque(m, node);
  mayCallNamed(m, text);
  return runUnseen(m, node);
}
